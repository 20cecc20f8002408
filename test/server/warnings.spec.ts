import { readFileSync } from 'node:fs';
import {
  Body,
  Controller,
  Delete,
  Get,
  Injectable,
  mixin,
  Module,
  Post,
  Put,
  RequestMethod,
  SetMetadata,
  UseGuards,
  UsePipes,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { IsInt } from 'class-validator';
import { Action, Embedded, Hal, Returns } from 'nestjs-halyard';
import passport from 'passport';
import { Strategy } from 'passport-http-bearer';
import { WARNING_CODES } from '../../libs/server/api/warning-codes.js';
import { problemsOf, warningsOf } from '../support/findings.js';
import { platforms, start } from '../support/start.js';

class User {
  @IsInt() id!: number;
}
class Team {
  @IsInt() id!: number;
  @Embedded(() => User) lead!: User;
}
class AdminGuard {
  canActivate() {
    return true;
  }
}

const all =
  (decorators: any[] = []): any =>
  (...target: unknown[]) =>
    decorators.forEach((decorate) => decorate(...target));

function users(on: { controller?: any[]; reads?: any[]; writes?: any[] } = {}) {
  @Hal(User)
  @all(on.controller)
  @Controller('users')
  class Users {
    @Get() @all(on.reads) findAll() {
      return [{ id: 1 }];
    }
    @Get(':id') @all(on.reads) findOne() {
      return { id: 1 };
    }
    @Put(':id') @all(on.writes) update() {
      return { id: 1 };
    }
    @Delete(':id') @all(on.writes) remove() {}
  }
  return Users;
}

function teams(...decorators: any[]) {
  @Hal(Team)
  @all(decorators)
  @Controller('teams')
  class Teams {
    @Get(':id') findOne() {
      return { id: 1, lead: { id: 1 } };
    }
  }
  return Teams;
}

function staff(...decorators: any[]) {
  @Hal()
  @all(decorators)
  @Controller('staff')
  class Staff {
    @Get() @Returns([User]) list() {
      return [{ id: 1 }];
    }
  }
  return Staff;
}

function binding(configure: (consumer: MiddlewareConsumer) => unknown) {
  @Module({})
  class Bindings {
    configure(consumer: MiddlewareConsumer) {
      configure(consumer);
    }
  }
  return Bindings;
}

const codesOf = (lines: string[]) => lines.map((line) => /\[([\w-]+)\]$/.exec(line)?.[1]);
const guardedWrites = (guard: any) => [users({ writes: [UseGuards(guard)] })];
const pass = (_request: unknown, _response: unknown, next: () => void) => next();
class AdminOnly {
  use(_request: unknown, _response: unknown, next: () => void) {
    next();
  }
}
const WRITES = [RequestMethod.PUT, RequestMethod.DELETE].map((method) => ({ path: 'users/:id', method }));

it('has an entry in the manual for each code, and for no other', () => {
  const entries = [...readFileSync('docs/warnings.md', 'utf8').matchAll(/^### `(.+)`\n\n\S/gm)].map(([, code]) => code);
  expect(entries.sort()).toEqual([...WARNING_CODES].sort());
});

describe('the warnings option', () => {
  class Note {
    @IsInt() id!: number;
    forgotten = 1;
  }
  @Hal(Note)
  @Controller('notes')
  class Notes {
    @Get(':id') findOne() {}
  }
  const setup = (warnings: any) => ({
    controllers: [...guardedWrites(AdminGuard), Notes],
    imports: [binding((consumer) => consumer.apply(AdminOnly).forRoutes(...WRITES))],
    hal: { warnings },
  });

  it.each([
    [{}, ['undecorated-property', 'unlisted-guard', 'route-middleware']],
    [{ 'unlisted-guard': 'off' }, ['undecorated-property', 'route-middleware']],
    [{ '*': 'off', 'unlisted-guard': 'warn' }, ['unlisted-guard']],
  ])('as %j logs %j', async (warnings, codes) => {
    expect(codesOf(await warningsOf(setup(warnings)))).toEqual(codes);
  });

  it('stops on the early and the late ones together', async () => {
    const [heading, ...lines] = (await problemsOf(setup({ '*': 'stop', 'unlisted-guard': 'off' }))).split('\n');
    expect([heading, ...codesOf(lines)]).toEqual([
      'Halyard found 2 problems:',
      'undecorated-property',
      'route-middleware',
    ]);
  });

  it('refuses an unknown code or level, and lists the known ones', async () => {
    const message = await problemsOf(setup({ 'unlisted-gaurd': 'off', '*': 'error' }));
    expect(message).toMatch(/"unlisted-gaurd"\.\n.*unlisted-guard/);
    expect(message).toMatch(/\* is 'error'\.\n.*'off' or 'warn' or 'stop'/);
  });
});

describe.each(platforms)('a Passport guard on %s', (platform) => {
  let verified = 0;
  @Injectable()
  class TokenStrategy extends PassportStrategy(Strategy, 'token') {
    validate(token: string) {
      verified++;
      return token === 'good' && { id: 1 };
    }
  }
  const providers = [TokenStrategy];

  it.each([
    ["AuthGuard('token')", AuthGuard('token')],
    ["AuthGuard(['token', 'token'])", AuthGuard(['token', 'token'])],
  ])('is named %s, once, and that works in linkGuards', async (name, guard) => {
    const controllers = guardedWrites(guard);
    verified = 0;
    const { logs } = await start(platform, { controllers, providers });
    expect(logs.warn).toEqual([
      'Users.update (offered by Users.findAll), Users.remove (offered by Users.findAll): ' +
        `its link is offered to callers whom ${name} refuses. Add ${name} to linkGuards. [unlisted-guard]`,
    ]);
    expect([verified, Object.hasOwn(passport, 'authenticate')]).toEqual([0, false]);

    const pasted = new Function('AuthGuard', `return ${/Add (.*) to linkGuards/.exec(logs.warn[0])![1]}`)(AuthGuard);
    const api = await start(platform, { controllers, providers, hal: { linkGuards: [pasted] } });
    const relsFor = async (headers: Record<string, string>) =>
      Object.keys((await api.get('/users/1', headers)).json._links);
    expect(await relsFor({})).toEqual(['self']);
    expect(await relsFor({ authorization: 'Bearer bad' })).toEqual(['self']);
    expect(await relsFor({ authorization: 'Bearer good' })).toEqual(['self', 'update', 'remove']);
    expect(api.logs.warn).toEqual([]);
  });

  it('is named in the warning of an embedded copy, and in a problem', async () => {
    const guard = UseGuards(AuthGuard('token'));
    const { logs } = await start(platform, { controllers: [users({ reads: [guard] }), teams()], providers });
    expect(logs.warn).toEqual([expect.stringMatching(/asking AuthGuard\('token'\),.*\[unguarded-embed\]/)]);
    const controllers = [users({ writes: [guard, Action({ payload: () => ({}) })] })];
    expect(await problemsOf({ controllers, providers })).toContain("Add AuthGuard('token') to linkGuards");
  });

  it('gives no warning on a login, which nobody would be offered if it were listed', async () => {
    class Local {
      name = 'local';
      authenticate() {}
    }
    @Injectable()
    class LocalStrategy extends PassportStrategy(Local, 'password') {
      validate() {}
    }
    @Hal()
    @Controller('login')
    class Login {
      @Post() @UseGuards(AuthGuard('password')) login() {}
    }
    expect((await start(platform, { controllers: [Login], providers: [LocalStrategy] })).logs.warn).toEqual([]);
  });
});

it.each([
  [/whom AuthGuard\(…\) refuses/, AuthGuard('unprovided')],
  [/whom TokenGuard refuses\. Add TokenGuard to/, class TokenGuard extends AuthGuard('unprovided') {}],
  [
    /whom the mixin RoleGuard refuses\. Keep the mixin's class in a constant/,
    mixin(class RoleGuard extends AdminGuard {}),
  ],
  [/whom a mixin of AdminGuard refuses/, mixin(class extends AdminGuard {})],
  [/whom a guard that is a plain object refuses\. Make the guard a class/, { canActivate: () => true }],
])('names a guard so: %s', async (message, guard) => {
  expect(await warningsOf({ controllers: guardedWrites(guard) })).toEqual([expect.stringMatching(message)]);
});

describe("a controller's guard", () => {
  const guard = UseGuards(AdminGuard);
  const admins = () => users({ controller: [guard] });
  const roles = (role: string) => SetMetadata('roles', [role]);
  @Hal()
  @guard
  @Controller('reindex')
  class Reindex {
    @Post() run() {}
  }
  @Hal(User)
  @guard
  @Controller('teams/:id/invitations')
  class Invitations {
    @Post() invite() {}
  }

  it.each([
    ['Users.update (offered by Staff.list), Users.remove (offered by Staff.list)', [admins(), staff()]],
    ['Users.update (offered by Teams.findOne), Users.remove (offered by Teams.findOne)', [admins(), teams()]],
    ['Reindex.run (offered by the root)', [Reindex]],
    ['Invitations.invite (offered by Teams.findOne)', [users(), teams(), Invitations]],
  ])('is warned of at %s, until it is listed', async (places, controllers) => {
    expect((await warningsOf({ controllers })).filter((line) => line.endsWith('[unlisted-guard]'))).toEqual([
      `${places}: its link is offered to callers whom AdminGuard refuses. Add AdminGuard to linkGuards. [unlisted-guard]`,
    ]);
    expect(await warningsOf({ controllers, hal: { linkGuards: [AdminGuard] } })).toEqual([]);
  });

  it('is warned of where the list has it under other metadata', async () => {
    const controllers = [users({ controller: [guard, roles('admin')] }), staff(guard, roles('user'))];
    expect(await warningsOf({ controllers })).toEqual([
      expect.stringMatching(
        /^Users\.update \(offered by Staff\.list\), Users\.remove .*\(roles\)\. If AdminGuard.*\[guard-metadata\]/,
      ),
    ]);
  });

  it('is warned of by another code beside an allow', async () => {
    const controllers = [users({ controller: [guard], writes: [Action({ allow: () => true })] }), staff()];
    expect(codesOf(await warningsOf({ controllers }))).toEqual(['guard-beside-allow']);
  });

  it('does not stop an application whose action has a payload', async () => {
    @Hal()
    @guard
    @Controller('invitations')
    class Inviting {
      @Post() @Action({ payload: () => ({ id: 1 }) }) invite(@Body() _body: User) {}
    }
    expect(codesOf(await warningsOf({ controllers: [Inviting] }))).toEqual(['unlisted-guard']);
  });

  it.each([
    ['only its own routes have the links', [admins()]],
    ['the other controllers have it too', [admins(), staff(guard), teams(guard)]],
    ['each handler has it', [users({ reads: [guard], writes: [guard] })]],
    [
      "it is Passport's, which reads no metadata",
      [users({ controller: [UseGuards(AuthGuard('any'))], writes: [roles('admin')] })],
    ],
  ])('is not warned of where %s', async (_case, controllers) => {
    expect(await warningsOf({ controllers })).toEqual([]);
  });
});

describe.each(platforms)('route middleware on %s', (platform) => {
  const Users = users();
  type Case = [string, (consumer: MiddlewareConsumer) => unknown, any[]?];
  const warningsWith = async ([, configure, controllers = [Users]]: Case) => {
    const prepare = (app: any) => app.setGlobalPrefix('api');
    return (await start(platform, { controllers, imports: [binding(configure)], prepare })).logs.warn;
  };
  const reads = ['users', 'users/:id'].map((path) => ({ path, method: RequestMethod.GET }));

  it.each<Case>([
    ['only to the writes', (consumer) => consumer.apply(AdminOnly).forRoutes(...WRITES)],
    [
      'to all but the reads',
      (consumer) =>
        consumer
          .apply(AdminOnly)
          .exclude(...reads)
          .forRoutes('*path'),
    ],
    ['to one of two controllers', (consumer) => consumer.apply(AdminOnly).forRoutes(Users), [Users, staff()]],
    [
      'to one of two paths',
      (consumer) => consumer.apply(AdminOnly).forRoutes('users', 'users/*path'),
      [Users, teams()],
    ],
    [
      'to the writes, and another to the reads',
      (consumer) =>
        consumer
          .apply(AdminOnly)
          .forRoutes(...WRITES)
          .apply(pass)
          .forRoutes(...reads),
    ],
  ])('is warned of once when bound %s', async (...given) => {
    expect(await warningsWith(given)).toEqual([
      expect.stringMatching(/^Users\.update .*, Users\.remove .* the middleware AdminOnly\..*\[route-middleware\]$/),
    ]);
  });

  it.each<Case>([
    ['to everything', (consumer) => consumer.apply(AdminOnly, pass).forRoutes('*path'), [Users, teams()]],
    ['to the only controller with the links', (consumer) => consumer.apply(AdminOnly).forRoutes(Users), [Users]],
    [
      'to reads and writes in two calls',
      (consumer) =>
        consumer
          .apply(pass)
          .forRoutes(...WRITES)
          .apply(pass)
          .forRoutes(...reads),
      [Users],
    ],
    [
      'to writes that have an allow',
      (consumer) => consumer.apply(AdminOnly).forRoutes(...WRITES),
      [users({ writes: [Action({ allow: () => true })] })],
    ],
  ])('is not warned of when bound %s', async (...given) => {
    expect(await warningsWith(given)).toEqual([]);
  });
});

it("tells an application's own ValidationPipe from Nest's", async () => {
  class ValidationPipe {
    transform(value: unknown) {
      return value;
    }
  }
  @Hal()
  @UsePipes(new ValidationPipe())
  @Controller('invitations')
  class Invitations {
    @Post() invite(@Body() _body: User) {}
  }
  expect(await warningsOf({ controllers: [Invitations] })).toEqual([
    expect.stringContaining("what your own ValidationPipe (not Nest's) accepts"),
  ]);
});

describe.each(platforms)('the log on %s', (platform) => {
  it('says of a write only what is known of its result', async () => {
    const service = { remove: async () => undefined };
    @Hal(User)
    @Controller('users')
    class Users {
      @Get(':id') findOne() {}
      @Post(':id/ban') async ban() {
        await service.remove();
      }
      @Post(':id/mute') mute() {
        return service.remove();
      }
      @Post(':id/warn') @Returns('nothing') warn() {
        return { id: 1 };
      }
      @Post(':id/promote') promote(): User {
        return { id: 1 };
      }
    }
    const { logs, call } = await start(platform, { controllers: [Users] });
    expect(logs.log.flatMap((line) => /^POST.*, returns (.*) \(/.exec(line)?.[1] ?? [])).toEqual([
      'nothing',
      'User or nothing',
      'nothing',
      'User',
    ]);
    expect((await call('POST', '/users/1/ban')).status).toBe(204);
  });

  it("has the root's path, and its URL", async () => {
    const setup = { controllers: [users()], prepare: (app: any) => app.setGlobalPrefix('api') };
    const ofRoot = (lines: string[]) => lines.filter((line) => /the root/i.test(line));
    const { logs, origin } = await start(platform, setup);
    expect(ofRoot(logs.log)).toEqual(['GET /api: the root', `The root is at ${origin}/api`]);

    const proxied = await start(platform, { ...setup, hal: { baseUrl: 'https://example.com/shop/' } });
    expect(ofRoot(proxied.logs.log)).toEqual(['GET /api: the root', 'The root is at https://example.com/shop/api']);
  });
});
