import { ClassSerializerInterceptor, Controller, Get, HttpCode, Res, Sse, type Type } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude } from 'class-transformer';
import { IsInt } from 'class-validator';
import { Hal, Returns } from 'nestjs-halyard';
import { of } from 'rxjs';
import { platforms, start } from '../support/start.js';

class User {
  @IsInt() id = 1;
  @Exclude() password = 'SECRET';
}

@Hal(User)
@Controller('users')
class UsersController {
  @Get(':id') findOne() {
    return new User();
  }
  @Get(':id/refused') @Returns(User) refused(@Res({ passthrough: true }) response: any) {
    response.status(409);
    return new User();
  }
  @Get(':id/observed') @Returns(User) observed() {
    return of(new User(), new User());
  }
  @Get(':id/raw') @Returns('raw') raw() {
    return new User();
  }
  @Sse(':id/events') events() {
    return of({ data: new User() });
  }
}

@Hal(User)
@Controller('former')
class FormerUsersController {
  @Get(':id') @HttpCode(410) findOne() {
    return new User();
  }
}

const CASES: [string, number, Type][] = [
  ['/users/1', 200, UsersController],
  ['/users/1/refused', 409, UsersController],
  ['/users/1/observed', 200, UsersController],
  ['/users/1/raw', 200, UsersController],
  ['/users/1/events', 200, UsersController],
  ['/former/1', 410, FormerUsersController],
];

describe.each(platforms)('beside a global serializer on %s', (platform) => {
  it.each(CASES)('%s gives %i without the excluded property', async (path, status, controller) => {
    const api = await start(platform, {
      controllers: [controller],
      prepare: (app) => app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector))),
    });
    const response = await api.get(path);
    expect(response.status).toBe(status);
    expect(response.text).toContain('"id":1');
    expect(response.text).not.toContain('SECRET');
  });
});
