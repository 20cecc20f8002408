import {
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  Query,
  Req,
  Scope,
  SerializeOptions,
  UnauthorizedException,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  type ExecutionContext,
} from '@nestjs/common';
import { Expose } from 'class-transformer';
import { IsArray, IsInt, IsOptional, IsString } from 'class-validator';
import { batched, Embedded, Hal, Page, PageQuery, Related, Self } from 'nestjs-halyard';
import { createClient } from 'nestjs-halyard/client';
import { accepts, resolve } from '../support/schemas.js';
import { linesWith, serving } from '../support/serving.js';
import { platforms, start, surroundings, type Platform, type Setup } from '../support/start.js';
import { ThrottlerGuard, ThrottlerModule } from '../support/throttler.js';

const embeddable = { embeddable: true };
class Sailor {
  @IsInt() id!: number;
  @IsString() @Expose({ groups: ['crew'] }) rank!: string;
  @IsString() @Expose({ groups: ['office'] }) wage!: string;
  @IsOptional() @IsInt() @Related('mentor', () => Sailor, embeddable) mentorId?: number;
}
class Entry {
  @IsInt() id!: number;
  @IsInt() @Related('writer', () => Sailor, embeddable) writerId!: number;
}
class Watch {
  @IsInt() id!: number;
  @IsInt() @Related('officer', () => Sailor, embeddable) officerId!: number;
  @IsArray() @Related('hands', () => Sailor, embeddable) handIds!: number[];
  @IsInt() @Related('relief', () => Sailor) reliefId!: number;
  @Embedded(() => Entry) entry?: Entry;
}

const [UNSIGNED, HIDDEN, GONE, MOVED, BROKEN] = [-1, -2, -3, -4, -5];

async function watches(platform: Platform, setup: Setup = {}) {
  const queries: number[][] = [];
  const sailor = batched((ids: number[]) => {
    queries.push(ids);
    if (ids.includes(BROKEN)) throw new Error('the database is gone');
    const rowOf = (id: number) => ({ id: id === MOVED ? 1 : id, rank: 'mate', wage: 'SECRET', mentorId: id + 1000 });
    return new Map(ids.filter((id) => id !== GONE).map((id) => [id, rowOf(id)]));
  });
  @Injectable()
  class Gangway {
    async canActivate(context: ExecutionContext) {
      if (context.switchToHttp().getRequest().params.id !== `${UNSIGNED}`) return true;
      context.switchToHttp().getResponse().header('www-authenticate', 'Bearer');
      throw new UnauthorizedException();
    }
  }
  @Hal(Sailor)
  @Controller('sailors')
  @SerializeOptions({ groups: ['crew'] })
  class Sailors {
    @Get(':id')
    @UseGuards(Gangway)
    @Self({ allow: ({ resource }) => resource.id !== HIDDEN })
    findOne(@Param('id') id: string, @Req() request: object) {
      return sailor(request, Number(id));
    }
  }
  const watchOf = (id: number) => ({
    id,
    officerId: id,
    handIds: [1, HIDDEN, 2],
    reliefId: 1,
    entry: { id, writerId: 2 },
  });
  @Hal(Watch)
  @Controller('watches')
  @SerializeOptions({ groups: ['office'] })
  class Watches {
    @Get() findAll(@Query() query: PageQuery) {
      return new Page(
        Array.from({ length: query.size }, (_, id) => watchOf(id + 1)),
        query,
      );
    }
    @Get(':id') findOne(@Param('id') id: string) {
      return watchOf(Number(id));
    }
  }
  const api = await start(platform, {
    controllers: [Sailors, Watches, serving(Entry, 'entries')],
    prepare: (app) =>
      app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true })),
    ...setup,
    hal: { formats: ['hal-forms', 'json-ld', 'json-api'], ...setup.hal },
  });
  return { ...api, queries };
}

describe.each(surroundings)('embedding on request on %s', (platform) => {
  it('embeds what a GET gives, under the options of its own self, and only what is asked for', async () => {
    const api = await watches(platform);
    const { json, text } = await api.get('/watches/7?embed=officer,hands');
    expect(json._embedded.officer).toEqual((await api.get('/sailors/7')).json);
    expect([json.officerId, json._embedded.hands.map(({ id }: Sailor) => id), json._links.hands.length]).toEqual([
      7,
      [1, 2],
      3,
    ]);
    expect(text).not.toContain('SECRET');
    expect(Object.keys((await api.get('/watches/7')).json._embedded)).toEqual(['entry']);
  });

  it('takes one query for each level, whatever the size of the page', async () => {
    const api = await watches(platform, { hal: { checkResponses: false } });
    for (const size of [10, 300]) {
      api.queries.length = 0;
      const { json } = await api.call('GET', `/watches?size=${size}&embed=officer.mentor.mentor&embed=entry.writer`);
      const { officer, entry } = json._embedded.item.at(-1)._embedded;
      expect([officer._embedded.mentor._embedded.mentor.id, entry._embedded.writer._embedded]).toEqual([
        size + 2000,
        undefined,
      ]);
      expect(api.queries.map((ids) => ids.length)).toEqual([size, size, size]);
    }
  });

  it.each([UNSIGNED, HIDDEN, GONE, MOVED])('leaves the link alone where self does not give sailor %i', async (id) => {
    const { status, json, headers } = await (await watches(platform)).get(`/watches/${id}?embed=officer`);
    expect([status, json._links.officer.href, json._embedded.officer, headers['www-authenticate']]).toEqual([
      200,
      `/sailors/${id}`,
      undefined,
      undefined,
    ]);
  });
});

describe.each(platforms)('embedding on request on %s', (platform) => {
  it('fails with any other error', async () => {
    const api = await watches(platform);
    expect([(await api.get(`/watches/${BROKEN}?embed=officer,hands`)).status, api.logs.error]).toEqual([
      500,
      ['the database is gone'],
    ]);
  });

  it.each([
    ['relief', '"relief" cannot be embedded. Name any of: officer, officer.mentor,'],
    ['officer,__proto__', '"__proto__" cannot be embedded'],
    ['officer.', '"officer." cannot be embedded'],
    ['officer.mentor.mentor.mentor', 'is more than 3 deep'],
  ])('refuses embed=%s, as its schema does', async (embed, detail) => {
    const api = await watches(platform);
    expect((await api.get(`/watches?embed=${embed}`)).json).toMatchObject({
      status: 400,
      errors: [{ parameter: 'embed', detail: expect.stringContaining(detail) }],
    });
    const schema = await resolve(api, (await api.get('/watches')).json._links.search.query);
    expect([
      accepts(schema, { embed }),
      accepts(schema, { embed: 'hands,entry.writer.mentor', size: 5 }),
      api.queries,
    ]).toEqual([false, true, []]);
  });

  it.each([
    [false, 30],
    [true, 1],
  ])('asks a guard that is listed with once: %s %i times', async (once, times) => {
    let asked = 0;
    @Injectable()
    class SignIn {
      canActivate = async (context: ExecutionContext) =>
        Boolean((asked++, (context.switchToHttp().getRequest().user = 'mate')));
    }
    @Hal(Sailor)
    @Controller('sailors')
    class Sailors {
      @Get(':id') @UseGuards(SignIn) findOne(@Param('id') id: string, @Req() { user }: any) {
        return { id: Number(id), rank: user };
      }
    }
    @Hal(Entry)
    @Controller('entries')
    class Entries {
      @Get() findAll() {
        return Array.from({ length: 15 }, (_, id) => ({ id, writerId: id }));
      }
      @Get(':id') findOne() {}
    }
    const api = await start(platform, {
      controllers: [Sailors, Entries],
      hal: { linkGuards: [{ guard: SignIn, once }] },
    });
    const items = (await api.get('/entries?embed=writer')).json._embedded.item;
    expect([items.filter(({ _embedded }: any) => _embedded.writer).length, asked]).toEqual([15, times]);
  });

  describe('what a guard writes on the request', () => {
    const guardThat = (write: (request: any) => unknown) =>
      class {
        async canActivate(context: ExecutionContext) {
          write(context.switchToHttp().getRequest());
          return true;
        }
      };

    async function ranksBehind(guards: any[], rankIn: (request: any) => string, hal: Setup['hal'] = {}) {
      @Hal(Sailor)
      @Controller('sailors')
      class Sailors {
        @Get(':id') @UseGuards(...guards) findOne(@Param('id') id: string, @Req() request: object) {
          return { id: Number(id), rank: rankIn(request) };
        }
      }
      SerializeOptions({ groups: ['crew'] })(Sailors);
      @Hal(Entry)
      @Controller('entries')
      class Entries {
        @Get() findAll() {
          return [1, 2, 3].map((id) => ({ id, writerId: id }));
        }
        @Get(':id') findOne() {}
      }
      const api = await start(platform, { controllers: [Sailors, Entries], hal });
      const items = (await api.get('/entries?embed=writer')).json._embedded.item;
      return items.map(({ _embedded }: any) => _embedded.writer.rank);
    }

    it('reaches every key from a guard that is asked once, and only its own from another', async () => {
      const Berth = guardThat((request) => (request.berth = request.params.id));
      const Ship = guardThat((request) => (request.ship = 'Tern'));
      const hal = { linkGuards: [{ guard: Ship, once: true }] };
      expect(await ranksBehind([Berth, Ship], ({ ship, berth }) => `${ship} ${berth}`, hal)).toEqual([
        'Tern 1',
        'Tern 2',
        'Tern 3',
      ]);
    });

    it('reaches every key in the headers too', async () => {
      const Ship = guardThat((request) => (request.headers['x-ship'] = 'Tern'));
      const hal = { linkGuards: [{ guard: Ship, once: true }] };
      expect(await ranksBehind([Ship], ({ headers }) => headers['x-ship'], hal)).toEqual(['Tern', 'Tern', 'Tern']);
    });

    it("stays out of the other keys' headers", async () => {
      const Berth = guardThat((request) => (request.headers['x-berth'] = request.params.id));
      expect(await ranksBehind([Berth], ({ headers }) => headers['x-berth'])).toEqual(['1', '2', '3']);
    });
  });

  it('refuses more loads than limits.embeds', async () => {
    const api = await watches(platform, { hal: { limits: { embeds: 5 } } });
    expect((await api.get('/watches?size=5&embed=officer')).status).toBe(200);
    expect((await api.get('/watches?size=6&embed=officer')).json).toMatchObject({
      status: 400,
      errors: [{ detail: expect.stringContaining('limits.embeds') }],
    });
  });

  it('is described, and kept by paging links and the client', async () => {
    const api = await watches(platform);
    const { _links, $schema } = (await api.get('/watches?size=1&embed=officer')).json;
    expect([_links.search.href, _links.next.href]).toEqual([
      '/watches{?page,size,embed}',
      '/watches?size=1&embed=officer&page=2',
    ]);
    expect((await api.get($schema)).text).toMatch(/"officer":/);
    const { paths } = (await api.get('/openapi.json')).json;
    for (const { parameters } of [
      paths['/watches'].get,
      paths['/watches/{id}'].get,
      (await api.call('OPTIONS', '/watches/1')).json.get,
    ])
      expect(parameters.find(({ name }: any) => name === 'embed')).toEqual({
        name: 'embed',
        in: 'query',
        required: false,
        description: expect.any(String),
        schema: expect.any(Object),
      });
    const watch = await createClient(api.origin).get('/watches/3', { embed: ['officer.mentor'] });
    expect(watch.embedded('officer')[0].embedded('mentor')[0].data.id).toBe(1003);
  });

  it('works in each format, and JSON:API spells it include', async () => {
    const api = await watches(platform);
    for (const accept of ['application/ld+json', 'application/prs.hal-forms+json'])
      expect((await api.get('/watches/7?embed=officer', { accept })).json._embedded.officer.rank).toBe('mate');
    const accept = 'application/vnd.api+json';
    const { data, included } = (await api.get('/watches/1?include=officer,hands', { accept })).json;
    expect(included.map(({ type, id }: any) => `${type} ${id}`)).toEqual(['entry 1', 'sailor 1', 'sailor 2']);
    expect(data.relationships.hands.data).toHaveLength(3);
    expect((await api.get('/watches/1?include=relief', { accept })).json.errors[0].source).toEqual({
      parameter: 'include',
    });
    expect((await api.get('/watches?include=officer')).status).toBe(400);
  });

  it("leaves a tag's state, and a plain client's query, as they were", async () => {
    const api = await watches(platform, { hal: { plainJson: 'untouched' } });
    const stateOf = async (url: string) =>
      (await api.get(url, { accept: 'application/hal+json' })).headers.etag.split('.').slice(0, -1);
    expect(await stateOf('/watches/1?embed=officer')).toEqual(await stateOf('/watches/1'));
    expect((await api.get('/watches?embed=officer')).json.message).toEqual(['property embed should not exist']);
  });

  describe('at start-up', () => {
    const none = () => undefined;
    function entries({ onSelf = none as any, name = 'other', scope = Scope.DEFAULT, ...setup }) {
      @Hal(Sailor)
      @Controller({ path: 'sailors', scope })
      class Sailors {
        @Get(':id') @onSelf findOne() {}
      }
      @Hal(Entry)
      @Controller('entries')
      class Entries {
        @Get(':id') findOne(@Query(name) _own: string) {}
      }
      return start(platform, { controllers: [Sailors, Entries], ...setup });
    }
    class Mask {
      intercept = (_context: unknown, next: any) => next.handle();
    }
    function bound(...paths: string[]) {
      const door = (_request: unknown, _response: unknown, next: () => void) => next();
      @Module({})
      class Doors {
        configure(consumer: any) {
          for (const path of paths) consumer.apply(door).forRoutes(path);
        }
      }
      return { imports: [Doors] };
    }

    it.each([
      [{ onSelf: UseInterceptors(new Mask()) }, 'loading it would pass Mask of Sailors.findOne by'],
      [bound('sailors/:id'), 'Entries.findOne would pass the route middleware of Sailors.findOne by'],
      [{ name: 'embed' }, 'Entries.findOne: its query has a parameter embed'],
    ])('stops where loading would pass something by, or embed is taken (%#)', async (setup, message) => {
      await expect(entries(setup)).rejects.toThrow(message);
    });

    it('warns of a throttler that would count each resource', async () => {
      const imports = [ThrottlerModule.forRoot([{ ttl: 1000, limit: 5 }])];
      const warningsWith = async (skipOnLoad: any[]) =>
        linesWith(
          (await entries({ onSelf: UseGuards(ThrottlerGuard), imports, hal: { skipOnLoad } })).logs.warn,
          'throttled-embed',
        ).length;
      expect([await warningsWith([]), await warningsWith([ThrottlerGuard])]).toEqual([1, 0]);
    });

    it('takes middleware that both routes have, and warns of a request-scoped self', async () => {
      expect((await entries(bound('sailors/:id', 'entries/:id'))).logs.warn).toEqual([]);
      expect(linesWith((await entries({ scope: Scope.REQUEST })).logs.warn, 'scoped-embed')).toHaveLength(1);
    });
  });
});
