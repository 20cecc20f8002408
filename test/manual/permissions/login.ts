import { randomUUID, scryptSync, timingSafeEqual } from 'node:crypto';
import {
  Body,
  Controller,
  Get,
  Injectable,
  Module,
  Post,
  Req,
  UnauthorizedException,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { IsEmail, IsString } from 'class-validator';
import { Hal, HalModule, Returns, Self } from 'nestjs-halyard';

// #region classes
class Credentials {
  @IsEmail() email!: string;
  @IsString() password!: string;
}

class Token {
  @IsString() token!: string;
}

class Account {
  @IsEmail() email!: string;
}
// #endregion

const hashOf = (password: string, salt: string): Buffer => scryptSync(password, salt, 32);
const salt = randomUUID();
const accounts = [{ email: 'reader@example.com', salt, hash: hashOf('correct horse', salt) }];

const accountWith = ({ email, password }: Credentials): Account | undefined =>
  accounts.find((account) => account.email === email && timingSafeEqual(account.hash, hashOf(password, account.salt)));

// #region login
const sessions = new Map<string, Account>();

@Injectable()
class SessionGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest();
    request.token = request.headers.authorization?.replace('Bearer ', '');
    request.user = sessions.get(request.token);
    if (!request.user) throw new UnauthorizedException();
    return true;
  }
}

@Hal(Account)
@Controller('me')
@UseGuards(SessionGuard)
class MeController {
  @Get() @Self() me(@Req() { user }: { user: Account }): Account {
    return user;
  }

  @Post('logout') logout(@Req() { token }: { token: string }): void {
    sessions.delete(token);
  }
}

@Hal()
@Controller('login')
class LoginController {
  @Post()
  @Returns(Token, { links: ({ href }) => ({ me: href(MeController, 'me') }) })
  login(@Body() credentials: Credentials): Token {
    const account = accountWith(credentials);
    if (!account) throw new UnauthorizedException();
    const token = randomUUID();
    sessions.set(token, account);
    return { token };
  }
}

@Module({
  imports: [HalModule.forRoot({ linkGuards: [SessionGuard], warnings: { '*': 'stop' } })],
  controllers: [LoginController, MeController],
})
export class AppModule {}
// #endregion
