import fastifyCors from '@fastify/cors';
import {
  Body,
  Controller,
  Delete,
  Get,
  Param,
  Patch,
  Post,
  Query,
  UseGuards,
  type INestApplication,
} from '@nestjs/common';
import { IsInt, IsOptional, IsString } from 'class-validator';
import cors from 'cors';
import { Action, Hal, PageQuery, Returns, Unlinked } from 'nestjs-halyard';
import { as, SignedIn, typed } from '../support/callers.js';
import { surroundings, start, type Api, type Setup } from '../support/start.js';

class Film {
  @IsInt() id!: number;
  @IsString() title!: string;
}

class Title {
  @IsString() title!: string;
}

const FILM = { id: 1, title: 'Ran' };
const staffOnly = Action({ allow: ({ request }) => request.user.role === 'staff' });

@Hal(Film)
@UseGuards(SignedIn)
@Controller('films')
class Films {
  @Get() list(@Query() _query: PageQuery) {
    return [FILM];
  }
  @Post() @staffOnly create(@Body() _body: Title) {
    return FILM;
  }
  @Post('import') @staffOnly import() {}
  @Get(':id') one(@Param('id') id: string) {
    return id === '1' ? FILM : null;
  }
  @Patch(':id') @Action({ narrow: () => ({ properties: { title: { maxLength: 9 } } }) }) update(@Body() _body: Title) {}
  @Delete(':id') @staffOnly remove() {}
  @Get(':id/poster') @Returns('raw') @staffOnly poster() {}
  @Post(':id/rate') rate() {}
  @Post(':id/purge') @Unlinked() purge() {}
}

@Hal()
@Controller('sessions')
class Sessions {
  @Post() @Returns('raw') logIn() {}
}

@Controller('health')
class Health {
  @Get() check() {}
}

const controllers = [Films, Sessions, Health];
const ORIGIN = 'https://app.example';

describe.each(surroundings)('methods on %s', (platform) => {
  let api: Api;
  beforeAll(async () => void (api = await start(platform, { controllers })));
  const options = (url: string, user: string) => api.call('OPTIONS', url, undefined, as(user));

  it.each([
    ['/', 'GET HEAD', 'get', 'get'],
    ['/sessions', 'POST', 'post', 'post'],
    ['/films?page=2', 'GET HEAD POST', 'get', 'get post'],
    ['/films/1', 'DELETE GET HEAD PATCH', 'get patch', 'get patch delete'],
    ['/films/1/poster', 'GET HEAD', '', 'get'],
    ['/films/1/rate', 'POST', 'post', 'post'],
    ['/films/1/purge', 'POST', '', ''],
  ])('OPTIONS %s lists the routed methods, and what each caller is offered', async (url, routed, toAnn, toSam) => {
    const [ann, sam] = [await options(url, 'ann'), await options(url, 'sam')];

    expect(ann.headers.allow.split(', ').sort()).toEqual([...routed.split(' '), 'OPTIONS'].sort());
    expect([ann, sam].map(({ json }) => Object.keys(json).join(' '))).toEqual([toAnn, toSam]);
  });

  it("OPTIONS at an action's URL is not mistaken for the item that the URL could also name", async () => {
    expect(Object.keys((await options('/films/import', 'sam')).json)).toEqual(['post']);
    expect((await options('/films/import', 'ann')).json).toEqual({});
  });

  it('OPTIONS gives schemas by URL, and a narrowed one inline', async () => {
    const { get, post } = (await options('/films', 'sam')).json;
    const { json, headers } = await options('/films/1', 'sam');

    expect(get.parameters.map(({ name }: any) => name)).toEqual(['page', 'size']);
    expect(post.requestBody.content['application/json'].schema).toBe(`${api.origin}/schemas/1.0.0/title.json`);
    expect(post.responses[201].content['application/hal+json'].schema).toBe(`${api.origin}/schemas/1.0.0/film.json`);
    expect(json.patch.requestBody.content['application/json'].schema.properties.title.maxLength).toBe(9);
    expect(headers['accept-patch']).toContain('application/merge-patch+json');
  });

  it('OPTIONS requires a body only where the server does', async () => {
    class Remark {
      @IsOptional() @IsString() text?: string;
    }
    @Hal()
    @Controller()
    class DeskController {
      @Post('ring') ring(@Body() _remark: Remark): void {}
      @Post('order') order(@Body() _title: Title): void {}
    }
    const { call } = await start(platform, { controllers: [DeskController] });
    const saidAndDone = async (path: string) => [
      (await call('OPTIONS', path)).json.post.requestBody.required,
      (await call('POST', path)).status,
    ];

    expect(await saidAndDone('/ring')).toEqual([false, 204]);
    expect(await saidAndDone('/order')).toEqual([true, 400]);
  });

  it('OPTIONS gives a JSON:API body the schema of its own document', async () => {
    const { call, get } = await start(platform, { controllers, hal: { formats: ['json-api'] } });
    const { content } = (await call('OPTIONS', '/films', undefined, as('sam'))).json.post.requestBody;
    expect((await get(content['application/vnd.api+json'].schema)).json.required).toEqual(['data']);
  });

  it('OPTIONS leaves out the methods of another controller whose guards refuse', async () => {
    @Hal(Film)
    @Controller('films')
    class Catalog {
      @Get(':id') one() {
        return FILM;
      }
    }
    @Hal()
    @Controller('films')
    class Archive {
      @Delete(':id') @UseGuards(SignedIn) remove() {}
    }
    const { call } = await start(platform, { controllers: [Archive, Catalog], hal: { linkGuards: [SignedIn] } });
    const offered = async (user: string) => Object.keys((await call('OPTIONS', '/films/1', undefined, as(user))).json);
    expect([await offered('nobody'), await offered('ann')]).toEqual([['get'], ['get', 'delete']]);
  });

  it.each(['/films', '/films/import', '/films/1', '/films/1/poster', '/films/1/rate', '/films/1/purge'])(
    'OPTIONS %s runs the guards first',
    async (url) => {
      expect(await options(url, 'nobody')).toMatchObject({ status: 401, headers: { 'www-authenticate': 'Bearer' } });
    },
  );

  it('OPTIONS finds no missing item, and leaves other controllers alone', async () => {
    expect(await options('/films/2/rate', 'sam')).toMatchObject({ status: 404, type: 'application/problem+json' });
    expect(await options('/health', 'sam')).toMatchObject({ status: 404, type: 'application/json' });
  });

  it.each(['/', '/films', '/films/1', '/films/2'])('HEAD %s mirrors GET', async (url) => {
    const [got, head] = [await api.get(url, as('ann')), await api.call('HEAD', url, undefined, as('ann'))];
    expect(head).toMatchObject({ status: got.status, text: '', headers: { ...got.headers, date: expect.any(String) } });
  });

  it('answers a wrong method with 405 and Allow, whoever asks and whatever they send', async () => {
    const { status, type, headers } = await api.call('PUT', '/films/1/rate', 'a,b', typed('text/csv'));

    expect([status, type, headers.allow]).toEqual([405, 'application/problem+json', 'POST, OPTIONS']);
    expect((await api.call('PUT', '/health')).status).toBe(404);
  });

  const CORS: Record<string, Setup> = {
    'cors: true': { nest: { cors: true } },
    'enableCors with options': { prepare: (app) => app.enableCors({ origin: ORIGIN, exposedHeaders: ['X-Own'] }) },
    'enableCors with a delegate': {
      prepare(app) {
        const delegate = (request: any, done: any) => done(null, { origin: request.headers.origin ?? false });
        app.enableCors(platform.startsWith('fastify') ? () => delegate : delegate);
      },
    },
    'the cors middleware': { prepare: (app) => app.use(cors()) },
    ...(platform.startsWith('fastify') && {
      '@fastify/cors': { prepare: (app: INestApplication & Record<string, any>) => app.register(fastifyCors) },
      'an asynchronous delegator': { prepare: (app) => app.enableCors({ delegator: async () => ({ origin: true }) }) },
    }),
  };

  it.each(Object.entries(CORS))('OPTIONS and preflights both work beside %s', async (_, setup) => {
    const { call, get } = await start(platform, { controllers, ...setup });
    const preflight = await call('OPTIONS', '/films/1', undefined, {
      origin: ORIGIN,
      'access-control-request-method': 'GET',
    });
    const asked = await call('OPTIONS', '/films/1', undefined, as('ann', { origin: ORIGIN }));
    const got = await get('/films/1', as('ann', { origin: ORIGIN }));

    expect([preflight.status, asked.status, Object.keys(asked.json)]).toEqual([204, 200, ['get', 'patch']]);
    for (const { headers } of [preflight, asked, got])
      expect([ORIGIN, '*']).toContain(headers['access-control-allow-origin']);
    expect(got.headers['access-control-expose-headers']).toContain('Link, ETag, Location');
    expect((await call('OPTIONS', '/films/1')).status).toBe(401);
    expect((await call('OPTIONS', '/health', undefined, { origin: ORIGIN })).status).not.toBe(404);
  });

  it('never turns CORS on', async () => {
    const { headers } = await api.get('/films/1', as('ann', { origin: ORIGIN }));
    expect(Object.keys(headers).filter((name) => name.startsWith('access-control'))).toEqual([]);
  });
});
