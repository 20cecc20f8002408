import { AsyncLocalStorage } from 'node:async_hooks';
import {
  Body,
  Controller,
  Get,
  Injectable,
  Param,
  Post,
  Req,
  Sse,
  UseGuards,
  type ExecutionContext,
} from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { IsInt } from 'class-validator';
import { Action, batched, Hal, HalService, refuse, Returns, Self } from 'nestjs-halyard';
import { defer, Observable, Subject } from 'rxjs';
import { map } from 'rxjs/operators';
import { linesWith } from '../support/serving.js';
import { platforms, start, surroundings, type Platform, type Setup } from '../support/start.js';

class Flare {
  @IsInt() id!: number;
  @IsInt() left!: number;
  @Exclude() owner!: string;
}
class Firing {
  @IsInt() count!: number;
}
const flare = (id: number, owner = 'mate', left = 2) => Object.assign(new Flare(), { id, owner, left, code: 'SECRET' });
const as = (name: string) => ({ user: name, headers: { host: 'api.test', 'x-name': name } });

async function flares(platform: Platform, setup: Setup = {}) {
  const scene = { gunners: ['mate'], queries: 0, events: new Subject<any>(), listening: 0 };
  const isGunner = batched(
    (ids: number[], { user }) => (scene.queries++, new Map(ids.map((id) => [id, scene.gunners.includes(user)]))),
  );
  @Injectable()
  class Safety {
    canActivate = (context: ExecutionContext) => context.switchToHttp().getRequest().params.id !== '9';
  }
  @Hal(Flare)
  @Controller('flares')
  class Flares {
    constructor(private readonly hal: HalService) {}
    @Sse('events') @Returns(Flare, { events: true }) events() {
      return defer(() => (scene.listening++, scene.events));
    }
    @Post('fire') @Returns('nothing') async fireAll(@Body('ids') ids: number[], @Req() request: object) {
      await Promise.all(ids.map((id) => this.hal.enforce(Flares, 'fire', { request, resource: flare(id) })));
    }
    @Get(':id')
    @Self({ allow: ({ resource, user }) => resource.owner === undefined || resource.owner === user })
    findOne(@Param('id') id: string) {
      return flare(Number(id));
    }
    @Post(':id/fire')
    @UseGuards(Safety)
    @Action<Flare>({
      allow: async ({ request, resource }) => (await isGunner(request, resource.id))!,
      when: ({ resource }) => resource.left > 0 || refuse('None are left.'),
      narrow: ({ resource }) => ({ properties: { count: { maximum: resource.left } } }),
    })
    fire(@Body() _firing: Firing) {}
  }
  const api = await start(platform, {
    controllers: [Flares],
    ...setup,
    hal: { linkGuards: [Safety], ...setup.hal },
    prepare: (app) => {
      app.useGlobalGuards({
        canActivate: (context) => Boolean((context.getArgByIndex(0).user = context.getArgByIndex(0).headers['x-name'])),
      });
      return setup.prepare?.(app);
    },
  });

  /** Subscribes, lets `send` run, and gives the data of the events that came. */
  async function heard(names: string[], send: () => unknown) {
    const streams = names.map(
      async (name) => (await api.call('GET', '/flares/events', undefined, { 'x-name': name })).text,
    );
    while (scene.listening < names.length) await new Promise(setImmediate);
    await send();
    scene.events.complete();
    return (await Promise.all(streams)).map((text) =>
      [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => (data.startsWith('{') ? JSON.parse(data) : data)),
    );
  }
  return { ...api, scene, heard, Flares, service: api.app.get(HalService) };
}

describe.each(surroundings.filter((name) => !name.includes('cache')))('events on %s', (platform) => {
  it("are each subscriber's own documents, in order, with text left as it is", async () => {
    const api = await flares(platform);
    const [mates, cooks] = await api.heard(['mate', 'cook'], () => {
      for (const data of [flare(1), 'alive', flare(2, 'cook'), flare(3)]) api.scene.events.next({ data });
    });
    const document = (await api.get('/flares/1', { 'x-name': 'mate' })).json;
    expect(mates).toEqual([document, 'alive', expect.objectContaining({ id: 3 })]);
    expect([cooks[0], cooks[1].id, 'fire' in cooks[1]._links, cooks.length]).toEqual(['alive', 2, false, 2]);
  });
});

describe.each(platforms)('outside a response, on %s', (platform) => {
  it('each event goes by what holds at its time', async () => {
    const api = await flares(platform);
    const [events] = await api.heard(['mate'], async () => {
      api.scene.events.next({ data: flare(1) });
      while (api.scene.queries === 0) await new Promise(setImmediate);
      api.scene.gunners = [];
      api.scene.events.next({ data: flare(1) });
    });
    expect(events.map(({ _links }) => 'fire' in _links)).toEqual([true, false]);
  });

  it("an event is rendered in its subscriber's context, not its sender's", async () => {
    const session = new AsyncLocalStorage<string>();
    const api = await flares(platform, {
      hal: { user: () => session.getStore() },
      prepare: (app) =>
        app.useGlobalInterceptors({
          intercept: (context, next) =>
            new Observable((subscriber) =>
              session.run(context.getArgByIndex(0).headers['x-name'], () =>
                defer(() => next.handle()).subscribe(subscriber),
              ),
            ),
        }),
    });
    const heard = await api.heard(['mate', 'cook'], () =>
      session.run('mate', () => api.scene.events.next({ data: flare(1) })),
    );
    expect(heard.map((events) => events.length)).toEqual([1, 0]);
  });

  it('an event stays dropped behind an interceptor whose copy lacks what allow goes by', async () => {
    const copy = ({ data: { id, left } }: any) => ({ data: { id, left } });
    const api = await flares(platform, {
      prepare: (app) => app.useGlobalInterceptors({ intercept: (_context, next) => next.handle().pipe(map(copy)) }),
    });
    const [events] = await api.heard(['mate'], () =>
      [flare(1, 'cook'), flare(2)].forEach((data) => api.scene.events.next({ data })),
    );
    expect(events.map(({ id }) => id)).toEqual([2]);
  });

  it('an event is taken out of the envelope that an interceptor puts every result in', async () => {
    const api = await flares(platform, {
      hal: { unwrap: (result) => result.data },
      prepare: (app) =>
        app.useGlobalInterceptors({ intercept: (_context, next) => next.handle().pipe(map((data) => ({ data }))) }),
    });
    const [events] = await api.heard(['mate'], () =>
      [flare(1), 'alive'].forEach((data) => api.scene.events.next({ data })),
    );
    expect(events).toEqual([expect.objectContaining({ id: 1 }), 'alive']);
  });

  it("start-up warns of a guard of self's that events pass by", async () => {
    @Injectable()
    class Owners {
      canActivate = () => false;
    }
    @Hal(Flare)
    @Controller('flares')
    class Flares {
      @Sse('news') @Returns(Flare, { events: true }) news() {}
      @Get(':id') @UseGuards(Owners) findOne() {}
    }
    expect(
      linesWith(
        (await start(platform, { controllers: [Flares] })).logs.warn,
        'its events go out without asking Owners',
      ),
    ).toHaveLength(1);
  });

  it('an event that is no resource ends the stream, and only the log says why', async () => {
    const api = await flares(platform);
    const heard = await api.heard(['mate'], () =>
      [flare(1), { token: 'SECRET' }, flare(2)].forEach((data) => api.scene.events.next({ data })),
    );
    expect(heard).toEqual([[expect.objectContaining({ id: 1 }), 'Internal server error']]);
    expect(linesWith(api.logs.error, 'Flares.events: it gave an object with token')).toHaveLength(1);
  });

  it('start-up warns of events that go out whole, and stops on events: true elsewhere', async () => {
    const serve = (route: MethodDecorator, returns: MethodDecorator = () => undefined) => {
      @Hal(Flare)
      @Controller('flares')
      class Flares {
        @route @returns news() {}
        @Get(':id') findOne() {}
      }
      return start(platform, { controllers: [Flares] });
    };
    expect(linesWith((await serve(Sse('news'))).logs.warn, 'raw-events')).toHaveLength(1);
    expect(linesWith((await serve(Sse('news'), Returns('raw'))).logs.warn, 'raw-events')).toEqual([]);
    await expect(serve(Get('news'), Returns(Flare, { events: true }))).rejects.toThrow(
      'events: true needs an @Sse route',
    );
  });

  it('render gives what a GET would, by what holds each time', async () => {
    const api = await flares(platform);
    const request = as('mate');
    expect(await api.service.render(Flare, flare(1), request)).toEqual(
      (await api.get('/flares/1', request.headers)).json,
    );
    api.scene.gunners = [];
    expect((await api.service.render(Flare, flare(1), request))._links).not.toHaveProperty('fire');
    await expect(api.service.render(Flare, flare(1), as('cook'))).rejects.toMatchObject({ status: 403 });
  });

  it('render takes { user } alone where baseUrl is set, also beside the user option', async () => {
    const { service } = await flares(platform, {
      hal: { baseUrl: 'https://api.test', user: (request) => request.session.name },
    });
    expect((await service.render(Flare, flare(1), { user: 'mate' })).$schema).toBe(
      'https://api.test/schemas/1.0.0/flare.json',
    );
  });

  it.each([
    ['mate', flare(1), { count: 2 }, undefined],
    ['cook', flare(1), undefined, 403],
    ['cook', flare(1, 'cook'), undefined, 403],
    ['mate', flare(9), undefined, 403],
    ['mate', flare(1, 'mate', 0), undefined, 409],
    ['mate', flare(1), { count: 3 }, 400],
  ])('enforce throws what the action would (%#)', async (name, resource, body, status) => {
    const { service, Flares } = await flares(platform);
    expect(
      await service
        .enforce(Flares, 'fire', { request: as(name), resource, body })
        .catch((error) => error.status ?? error),
    ).toBe(status);
  });

  it('enforce takes one query for a bulk action', async () => {
    const api = await flares(platform);
    const fire = async (name: string) =>
      (await api.call('POST', '/flares/fire', { ids: [1, 2, 3, 4] }, { 'x-name': name })).status;
    expect([await fire('mate'), api.scene.queries, await fire('cook')]).toEqual([204, 1, 403]);
  });

  it('names what is missing', async () => {
    const { service, Flares } = await flares(platform);
    await expect(service.render(Firing, {}, as('mate'))).rejects.toThrow('no route sends a Firing');
    await expect(service.render(Flare, flare(1), { user: 'mate' })).rejects.toThrow('Set baseUrl');
    await expect(service.render(Flare, flare(1), undefined as any)).rejects.toThrow('needs the request');
    await expect(service.enforce(Flares, 'sink' as any, { request: as('mate') })).rejects.toThrow(
      'Flares.sink is no route',
    );
    await expect(service.enforce(Flares, 'fire', { request: as('mate') })).rejects.toThrow('acts on a resource');
  });
});
