import { Controller, Get, Injectable, Post, Req, UseGuards, type ExecutionContext } from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Action, batched, Hal } from 'nestjs-halyard';
import { serving } from '../support/serving.js';
import { start, surroundings, type Platform } from '../support/start.js';

class Cabin {
  @IsInt() id!: number;
}

async function cabins(platform: Platform) {
  const scene = { asked: 0, session: undefined as string | undefined };
  const nameOf = batched((keys: number[], { user }) => new Map(keys.map((key) => [key, user])));
  @Injectable()
  class Badge {
    canActivate(context: ExecutionContext) {
      const request = context.switchToHttp().getRequest();
      return Boolean((request.badge = request.headers['x-badge']));
    }
  }
  @Hal(Cabin, { links: ({ user }) => ({ occupant: user && `/people/${user}` }) })
  @Controller('cabins')
  class Cabins {
    @Get() findAll() {
      return Array.from({ length: 50 }, (_, id) => ({ id }));
    }
    @Get(':id') findOne() {
      return { id: 1 };
    }
    @Post(':id/enter') enter() {
      return ((scene.session = 'bosun'), { id: 1 });
    }
    @Post(':id/lock') @Action({ allow: ({ user }) => user === 'bosun' }) lock() {}
    @Post(':id/inspect') @UseGuards(Badge) @Action({ allow: ({ user }) => user === 'purser' }) inspect() {}
  }
  @Controller('plain')
  class Plain {
    @Get() async read(@Req() request: object) {
      return { name: await nameOf(request, 1) };
    }
  }
  const user = async (request: any) => (scene.asked++, scene.session ?? request.badge);
  const api = await start(platform, {
    controllers: [Cabins, Plain],
    hal: { user, linkGuards: [Badge] },
    prepare: (app) =>
      app.useGlobalGuards({ canActivate: (context) => Boolean((context.getArgByIndex(0).user = 'ignored')) }),
  });
  return { ...api, scene };
}

it('the user option may call batched', async () => {
  const account = batched((names: string[]) => new Map(names.map((name) => [name, name.toUpperCase()])));
  const cabins = serving(Cabin, 'cabins', () => ({ id: 1 }), { allow: ({ user }) => user === 'BOSUN' });
  const api = await start('express', { controllers: [cabins], hal: { user: (request) => account(request, 'bosun') } });
  expect((await api.get('/cabins/1')).status).toBe(200);
});

describe.each(surroundings)('the user option on %s', (platform) => {
  it.each([undefined, 'bosun'])('is asked once for a page, for the caller %s', async (session) => {
    const { call, scene } = await cabins(platform);
    scene.session = session;
    const [{ _links }] = (await call('GET', '/cabins')).json._embedded.item;
    expect(['lock' in _links, _links.occupant?.href]).toEqual(session ? [true, '/people/bosun'] : [false, undefined]);
    // Nobody may have become somebody by the time that the interceptors are done.
    expect(scene.asked).toBeLessThanOrEqual(session ? 1 : 2);
    expect((await call('POST', '/cabins/1/lock')).status).toBe(session ? 204 : 403);
  });

  it("is asked again after a write's handler", async () => {
    const { call, scene } = await cabins(platform);
    scene.session = 'guest';
    expect((await call('POST', '/cabins/1/enter', undefined, { 'if-match': '*' })).json._links).toHaveProperty('lock');
  });

  it('finds whom a listed guard has found', async () => {
    const { call } = await cabins(platform);
    expect((await call('GET', '/cabins/1', undefined, { 'x-badge': 'purser' })).json._links).toHaveProperty('inspect');
  });

  it('reaches batched on a route without @Hal, and is not asked where nothing needs it', async () => {
    const { call, scene } = await cabins(platform);
    scene.session = 'bosun';
    await call('GET', '/');
    expect([scene.asked, (await call('GET', '/plain')).json]).toEqual([0, { name: 'bosun' }]);
  });
});
