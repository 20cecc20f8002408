import { jest } from '@jest/globals';
import {
  Controller,
  Delete,
  Get,
  Injectable,
  Param,
  Post,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { APP_GUARD, Reflector } from '@nestjs/core';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { IsInt } from 'class-validator';
import { Action, Current, Hal, type HalModuleOptions } from 'nestjs-halyard';
import { Strategy } from 'passport-http-bearer';
import { as, USERS } from '../support/callers.js';
import { relsOf } from '../support/schemas.js';
import { surroundings, start } from '../support/start.js';
import { Throttle, ThrottlerGuard, ThrottlerModule } from '../support/throttler.js';

class Book {
  @IsInt() id!: number;
}

let verified = 0;

@Injectable()
class Bearer extends PassportStrategy(Strategy) {
  validate(token: string) {
    verified++;
    return USERS[token] ?? false;
  }
}

@Injectable()
class BearerGuard extends AuthGuard('bearer') {}

const Role = Reflector.createDecorator<string>();

@Injectable()
class RolesGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}
  canActivate(context: ExecutionContext) {
    return this.reflector.get(Role, context.getHandler()) === context.switchToHttp().getRequest().user.role;
  }
}

@Injectable()
class EvenOnly implements CanActivate {
  canActivate = (context: ExecutionContext) => context.switchToHttp().getRequest().params.id % 2 === 0;
}

/** As a guard for single sign-on does, it never settles. */
@Injectable()
class Redirecting implements CanActivate {
  canActivate(context: ExecutionContext) {
    context.switchToHttp().getResponse().redirect('/login');
    return new Promise<boolean>(() => {});
  }
}

@Injectable()
class Broken implements CanActivate {
  canActivate(): boolean {
    throw new Error('no directory');
  }
}

@Hal(Book)
@Controller('books')
class Books {
  @Get() list() {
    return [1, 2, 3, 4].map((id) => ({ id }));
  }
  @Get(':id') one(@Param('id') id: string) {
    return { id: +id };
  }
  @Delete(':id') @UseGuards(BearerGuard, RolesGuard) @Role('staff') remove() {}
  @Post(':id/borrow') @UseGuards(BearerGuard) @Action({ allow: ({ user }) => user.name === 'ann' }) borrow() {}
  @Post(':id/shelve') @UseGuards(EvenOnly) shelve() {}
  @Post(':id/share') @UseGuards(Redirecting) share() {}
  @Post(':id/audit') @UseGuards(Broken) audit() {}
}

describe.each(surroundings)('link guards on %s', (platform) => {
  const library = (hal: HalModuleOptions) => start(platform, { controllers: [Books], providers: [Bearer], hal });
  const linkGuards = [{ guard: BearerGuard, once: true }, RolesGuard, EvenOnly, Redirecting, Broken];

  it('offers, on a public list, what each caller would be let in to', async () => {
    const api = await library({ linkGuards });
    const offers = async (headers = {}) =>
      (await api.get('/books', headers)).json._embedded.item.slice(0, 2).map(relsOf);

    expect(await offers()).toEqual([['self'], ['self', 'shelve']]);
    expect(await offers(as('ann'))).toEqual([
      ['borrow', 'self'],
      ['borrow', 'self', 'shelve'],
    ]);
    expect(await offers(as('sam'))).toEqual([
      ['remove', 'self'],
      ['remove', 'self', 'shelve'],
    ]);
    expect((await api.call('DELETE', '/books/1', undefined, as('ann'))).status).toBe(403);
    expect((await api.call('DELETE', '/books/1', undefined, as('sam'))).status).toBe(204);
  });

  it('asks a guard marked once for each route, not for each item', async () => {
    const api = await library({ linkGuards });
    verified = 0;
    await api.call('GET', '/books', undefined, as('sam'));
    expect(verified).toBe(2);
  });

  it('keeps a redirect off the real response, and logs a broken guard once', async () => {
    const api = await library({ linkGuards });
    const { status, headers } = await api.get('/books');

    expect([status, headers.location]).toEqual([200, undefined]);
    expect(api.logs.error).toEqual([expect.stringMatching(/Books.audit.*Broken/)]);
  });

  it('asks no guard that is not listed, and says so at start-up', async () => {
    const api = await library({ linkGuards: [BearerGuard] });

    expect(relsOf((await api.get('/books/1')).json)).toEqual(['audit', 'self', 'share', 'shelve']);
    expect(api.logs.warn).toContainEqual(expect.stringMatching(/Books.shelve.*EvenOnly/));
  });

  it.each([
    ['at once', (end: () => void) => (end(), true)],
    ['in a promise', async (end: () => void) => (await null, end(), true)],
  ])('takes a guard that ends the response for a refusal, though it returns true %s', async (_when, decide) => {
    @Injectable()
    class Ending implements CanActivate {
      canActivate = (context: ExecutionContext) =>
        decide(() => context.switchToHttp().getResponse().status(401).send('Sign in'));
    }
    const done = jest.fn();
    @Hal(Book)
    @Controller('books')
    class Guarded {
      @Get() list() {
        return [{ id: 1 }];
      }
      @Get(':id') @UseGuards(Ending) one() {
        return { id: 1 };
      }
      @Post(':id/read') read(@Current() _book: Book) {
        done();
      }
    }
    const api = await start(platform, { controllers: [Guarded], hal: { linkGuards: [Ending] } });

    expect(relsOf((await api.get('/books')).json._embedded.item[0])).toEqual(['self']);
    for (const method of ['POST', 'OPTIONS']) expect((await api.call(method, '/books/1/read')).status).toBe(403);
    expect(done).not.toHaveBeenCalled();
  });

  it("takes a redirect by self's guard for a refusal to load", async () => {
    @Hal(Book)
    @Controller('books')
    class Private {
      @Get(':id') @UseGuards(Redirecting) one() {}
      @Post(':id/read') read(@Current() book: Book) {
        return book;
      }
    }
    const { status, headers } = await (await start(platform, { controllers: [Private] })).call('POST', '/books/1/read');
    expect([status, headers.location]).toEqual([403, undefined]);
  });

  it.each([
    [[], [200, 429, 429], 429],
    [[ThrottlerGuard], [200, 200, 200], 200],
  ])("spends self's quota on loading unless skipOnLoad names the throttler", async (skipOnLoad, writes, read) => {
    @Hal(Book)
    @Controller('books')
    class Throttled {
      @Get(':id') @Throttle({ default: { limit: 1 } }) one() {
        return { id: 1 };
      }
      @Post(':id/read') read(@Current() book: Book) {
        return book;
      }
    }
    const api = await start(platform, {
      imports: [ThrottlerModule.forRoot([{ ttl: 60_000, limit: 100 }])],
      controllers: [Throttled],
      providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }],
      hal: { skipOnLoad },
    });

    for (const expected of writes) {
      const { status, headers } = await api.call('POST', '/books/1/read');
      expect([status, 'retry-after' in headers, headers['x-ratelimit-limit']]).toEqual([
        expected,
        expected === 429,
        '100',
      ]);
    }
    expect((await api.call('GET', '/books/1')).status).toBe(read);
  });
});
