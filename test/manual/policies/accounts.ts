import { Body, Controller, Get, Param, ParseIntPipe, Patch, Post } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { IsInt, IsOptional, IsString, Min } from 'class-validator';
import { Action, Current, Hal, refuse, Self } from 'nestjs-halyard';

class Account {
  @IsInt() id!: number;
  @IsInt() balance!: number;
  @Exclude() ownerId!: number;
}

class Withdrawal {
  @IsInt() @Min(1) amount!: number;
}

class Profile {
  @IsInt() id!: number;
  @IsString() name!: string;
  @Exclude() password!: string;
}

class ProfileEdit {
  @IsOptional() @IsString() name?: string;
  @IsOptional() @IsString() password?: string;
}

@Hal(Account)
@Controller('accounts')
export class AccountsController {
  private readonly accounts: Account[] = [{ id: 1, balance: 40, ownerId: 1 }];

  // #region self
  @Get(':id')
  @Self<Account>({ allow: ({ resource, user }) => resource.ownerId === user.id })
  findOne(@Param('id', ParseIntPipe) id: number): Account | undefined {
    return this.accounts.find((account) => account.id === id);
  }
  // #endregion

  // #region refuse
  @Post(':id/close')
  @Action<Account>({ when: ({ resource }) => resource.balance === 0 || refuse('Withdraw the balance first.') })
  close(@Current() account: Account): void {
    this.accounts.splice(this.accounts.indexOf(account), 1);
  }
  // #endregion

  // #region narrow
  @Post(':id/withdraw')
  @Action<Account>({ narrow: ({ resource }) => ({ properties: { amount: { maximum: resource.balance } } }) })
  withdraw(@Current() account: Account, @Body() { amount }: Withdrawal): Account {
    return Object.assign(account, { balance: account.balance - amount });
  }
  // #endregion
}

@Hal(Profile)
@Controller('profiles')
export class ProfilesController {
  private readonly profiles: Profile[] = [{ id: 1, name: 'Skipper', password: 'stored-hash' }];

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Profile | undefined {
    return this.profiles.find((profile) => profile.id === id);
  }

  // #region payload
  @Patch(':id')
  @Action<Profile>({ payload: ({ resource }) => resource })
  update(@Current() profile: Profile, @Body() edit: ProfileEdit): Profile {
    return this.save(profile, edit);
  }
  // #endregion

  private save(profile: Profile, { name = profile.name }: ProfileEdit): Profile {
    return Object.assign(profile, { name });
  }
}
