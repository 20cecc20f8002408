import { Controller, Get, SerializeOptions } from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, IsString } from 'class-validator';
import { Hal, Returns, schemaOf } from 'nestjs-halyard';

// #region user
class User {
  @IsInt() id!: number;
  @IsString() @Expose({ name: 'display_name' }) name!: string;
  @IsEmail() @Expose({ groups: ['staff'] }) email!: string;
  @IsOptional() @IsString() bio?: string | null;
  @Exclude() passwordHash!: string;
}

const row = { id: 1, name: 'Skipper', email: 'skipper@example.com', bio: null, passwordHash: 'x9', loginCount: 7 };

@Hal(User)
@Controller('users')
export class UsersController {
  @Get(':id') findOne() {
    return row;
  }
}
// #endregion

@Hal()
@Controller('staff')
export class StaffController {
  // #region groups
  @Get('newest-user')
  @Returns(User)
  @SerializeOptions({ groups: ['staff'] })
  newestUser() {
    return row;
  }
  // #endregion
}

// #region nested
class Line {
  @IsString() item!: string;
}

class Basket {
  @IsInt() id!: number;
  @Type(() => Line) lines!: Line[];
}
// #endregion

@Hal(Basket)
@Controller('baskets')
export class BasketsController {
  @Get(':id') findOne() {
    return { id: 1, lines: [{ item: 'Kettle', purchasePrice: 12 }] };
  }
}

// #region computed
class Card {
  @IsInt() id!: number;
  @Transform(({ value }) => `•••• ${value.slice(-4)}`) number!: string;
  @IsInt() failures!: number;

  @Expose() get blocked(): boolean {
    return this.failures >= 3;
  }
}
// #endregion

@Hal(Card)
@Controller('cards')
export class CardsController {
  @Get(':id') findOne() {
    return { id: 1, number: '4242424242424242', failures: 3 };
  }
}

// #region schema-of
export const forStaff = schemaOf(User, { direction: 'output', serialization: { groups: ['staff'] } });
// #endregion
