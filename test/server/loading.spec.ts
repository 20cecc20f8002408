import { AsyncLocalStorage } from 'node:async_hooks';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  Controller,
  Get,
  Inject,
  Injectable,
  Param,
  ParseIntPipe,
  Post,
  Put,
  Query,
  Req,
  Res,
  Scope,
  Sse,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR, REQUEST } from '@nestjs/core';
import { IsInt, IsString } from 'class-validator';
import { Action, Current, Hal, Returns, Self } from 'nestjs-halyard';
import { Observable, of } from 'rxjs';
import { as, SignedIn } from '../support/callers.js';
import { relsOf } from '../support/schemas.js';
import { surroundings, start, type Api } from '../support/start.js';

class Note {
  @IsInt() id!: number;
  @IsString() owner!: string;
}

class Edit {
  @IsString() owner!: string;
}

describe.each(surroundings)('loading on %s', (platform) => {
  describe('through self', () => {
    let loads: object[];
    beforeEach(() => void (loads = []));

    /** Global, and with another answer for each handler. */
    @Injectable()
    class BobMayNotRead implements CanActivate {
      canActivate(context: ExecutionContext) {
        const { headers, query } = context.switchToHttp().getRequest();
        return (
          (context.getHandler().name !== 'one' || !headers.authorization?.includes('bob')) && query.key !== 'revoked'
        );
      }
    }

    const needsKey: CanActivate = {
      canActivate: (context) => context.switchToHttp().getRequest().query.key !== undefined,
    };

    @Hal(Note)
    @Controller('notes')
    class Notes {
      @Get(':id')
      @UseGuards(SignedIn)
      one(
        @Param('id', ParseIntPipe) id: number,
        @Req() request: any,
        @Query() query: object,
        @Res({ passthrough: true }) response: any,
      ) {
        loads.push({ id, method: request.method, url: request.url, query: { ...query }, body: request.body });
        response.header('x-viewed', 'yes');
        return of(id < 10 ? { id, owner: 'ann', secret: 's' } : null);
      }
      @Put(':id') update(@Body() edit: Edit) {
        return { id: 1, ...edit };
      }
      @Post(':noteId/pin')
      @Returns('raw')
      @Action({ allow: ({ user }) => user?.name === 'ann', when: () => true })
      pin(@Current() note: Note) {
        return note;
      }
    }

    @Hal(Edit, { key: 'owner' })
    @UseGuards(needsKey)
    @Controller('keyed')
    class Keyed {
      @Get(':owner') one() {
        return { owner: 'ann' };
      }
      @Post(':owner/touch') touch(@Current() edit: Edit) {
        return edit;
      }
    }

    let api: Api;
    beforeAll(async () => {
      api = await start(platform, {
        controllers: [Notes, Keyed],
        providers: [{ provide: APP_GUARD, useClass: BobMayNotRead }],
        prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true })),
      });
    });

    it('happens once, as a bare GET, and gives @Current what the handler returned', async () => {
      const { json, headers } = await api.call('POST', '/notes/1/pin?loud=1', { a: 1 }, as('ann', { 'if-match': '*' }));

      expect(loads).toEqual([{ id: 1, method: 'GET', url: '/notes/1', query: {}, body: undefined }]);
      expect(json).toEqual({ id: 1, owner: 'ann', secret: 's' });
      expect(headers['x-viewed']).toBeUndefined();
    });

    it('happens only when something needs the resource', async () => {
      expect((await api.call('PUT', '/notes/1', { owner: 'bob' })).status).toBe(200);
      expect(loads).toHaveLength(0);

      expect((await api.call('PUT', '/notes/1', { id: 1, owner: 'bob' }, as('ann', { 'if-match': '*' }))).status).toBe(
        200,
      );
      expect(loads).toHaveLength(1);
    });

    it.each([
      ["self's own guard", '/notes/1/pin', 'nobody', 401],
      ['a global guard that refuses only self', '/notes/1/pin', 'bob', 403],
      ["self's pipe", '/notes/x/pin', 'ann', 400],
      ["self's null", '/notes/11/pin', 'ann', 404],
    ])('takes the refusal of %s for the answer', async (_, url, user, status) => {
      expect(await api.call('POST', url, undefined, as(user))).toMatchObject({
        status,
        type: 'application/problem+json',
      });
    });

    it("sends a refusing guard's challenge", async () => {
      expect((await api.call('POST', '/notes/1/pin')).headers['www-authenticate']).toBe('Bearer');
    });

    it('shows guards the credentials in the query', async () => {
      expect((await api.call('POST', '/keyed/ann/touch?key=k')).status).toBe(200);
    });
  });

  describe("inside the application's interceptors", () => {
    const tenants = new AsyncLocalStorage<string>();
    const tenant = () => tenants.getStore() ?? fail('outside the tenant');
    const fail = (why: string) => {
      throw new Error(why);
    };

    @Injectable()
    class Tenancy implements NestInterceptor {
      intercept(context: ExecutionContext, next: CallHandler) {
        const { name } = context.switchToHttp().getRequest().user;
        return new Observable((subscriber) => tenants.run(name, () => next.handle().subscribe(subscriber)));
      }
    }

    const ownCache: NestInterceptor = { intercept: () => of('cached') };
    let listed = 0;

    @Hal(Note)
    @Controller('notes')
    class Notes {
      @Get() @UseInterceptors(CacheInterceptor) list() {
        listed++;
        return [{ id: 1, owner: 'ann' }];
      }
      @Get(':id')
      @UseInterceptors(CacheInterceptor)
      @Self<Note>({ allow: ({ resource }) => [resource.owner, 'sam'].includes(tenant()) })
      one() {
        return tenant() && { id: 1, owner: 'ann' };
      }
      @Post(':id/pin') @Action<Note>({ allow: async ({ resource }) => resource.owner === tenant() }) pin(
        @Current() note: Note,
      ) {
        return note;
      }
      @Sse(':id/events') events() {
        return of({ data: 'one' }, { data: 'two' });
      }
    }

    @Hal(Edit, { key: 'owner' })
    @Controller('people')
    class People {
      @Get(':owner') one(@Param('owner') owner: string) {
        return { owner };
      }
      @Get(':owner/report')
      @Returns('raw')
      @UseInterceptors(ownCache)
      @Action({ allow: ({ user }) => user.role === 'staff', when: ({ resource }) => resource.owner === 'ann' })
      report() {}
    }

    let api: Api;
    beforeAll(async () => {
      api = await start(platform, {
        imports: [CacheModule.register()],
        controllers: [Notes, People],
        providers: [
          { provide: APP_GUARD, useClass: SignedIn },
          { provide: APP_INTERCEPTOR, useClass: Tenancy },
        ],
      });
    });

    it('loads, decides and links in the tenant', async () => {
      expect(relsOf((await api.call('POST', '/notes/1/pin', undefined, as('ann'))).json)).toContain('pin');
      expect((await api.call('POST', '/notes/1/pin', undefined, as('sam'))).status).toBe(403);
    });

    it('answers OPTIONS in the tenant', async () => {
      expect(Object.keys((await api.call('OPTIONS', '/notes/1/pin', undefined, as('ann'))).json)).toEqual(['post']);
      expect((await api.call('OPTIONS', '/notes/1', undefined, as('bob'))).status).toBe(403);
    });

    it("never replays one caller's links from a cache", async () => {
      const relsFor = async (user: string) => relsOf((await api.get('/notes', as(user))).json._embedded.item[0]);

      expect([await relsFor('ann'), await relsFor('sam'), await relsFor('bob')]).toEqual([
        ['events', 'pin', 'self'],
        ['events', 'self'],
        ['self'],
      ]);
      expect(listed).toBe(1);
    });

    it('lets no cache pass a policy by', async () => {
      const statusOf = async (url: string, user: string) => (await api.get(url, as(user))).status;

      expect([
        await statusOf('/notes/1', 'ann'),
        await statusOf('/notes/1', 'bob'),
        await statusOf('/notes/1', 'sam'),
      ]).toEqual([200, 403, 200]);
      expect(await statusOf('/people/ann/report', 'bob')).toBe(403);
      expect(await statusOf('/people/bob/report', 'sam')).toBe(409);
      expect(await statusOf('/people/ann/report', 'sam')).toBe(200);
    });

    it('guards a stream of events, and then sends all of it', async () => {
      expect((await api.get('/notes/1/events', as('ann'))).text).toMatch(/data: one[^]*data: two/);
      expect(await api.get('/notes/1/events', as('bob'))).toMatchObject({
        status: 403,
        type: 'application/problem+json',
      });
    });
  });

  it('shares what is request-scoped between guard, self and action', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Session {
      steps: string[] = [];
      constructor(@Inject(REQUEST) readonly request: any) {}
    }
    @Injectable({ scope: Scope.REQUEST })
    class Tracing implements CanActivate {
      constructor(private readonly session: Session) {}
      canActivate = (context: ExecutionContext) => this.session.steps.push(`guard ${context.getHandler().name}`) > 0;
    }
    @Hal(Note)
    @UseGuards(SignedIn)
    @Controller('notes')
    class Notes {
      constructor(private readonly session: Session) {}
      @Get(':id') one() {
        this.session.steps.push('one');
        return { id: 1, owner: this.session.request.user.name };
      }
      @Post(':id/pin') @Returns('raw') pin(@Current() note: Note) {
        return [...this.session.steps, note.owner];
      }
    }
    const api = await start(platform, {
      controllers: [Notes],
      providers: [Session, { provide: APP_GUARD, useClass: Tracing }],
    });

    for (const user of ['ann', 'bob']) {
      expect((await api.call('POST', '/notes/1/pin', undefined, as(user))).json).toEqual([
        'guard pin',
        'guard one',
        'one',
        user,
      ]);
    }
    expect((await api.call('OPTIONS', '/notes/1', undefined, as('ann'))).status).toBe(200);
  });
});
