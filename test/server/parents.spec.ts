import { Controller, Delete, Get, Module, Param, Post, UseInterceptors } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { IsBoolean, IsInt } from 'class-validator';
import { Action, Embedded, Hal, Returns, Self } from 'nestjs-halyard';
import { linesWith, serving } from '../support/serving.js';
import { platforms, start, surroundings, type Platform } from '../support/start.js';

class Fleet {
  @IsInt() id!: number;
}
class Ship {
  @IsInt() id!: number;
  @IsInt() fleetId!: number;
  @IsBoolean() docked!: boolean;
}
class Hold {
  @IsInt() id!: number;
  @IsInt() fleetId!: number;
  @IsInt() shipId!: number;
}
class Survey {
  @IsInt() id!: number;
  @Embedded(() => [Hold]) holds!: Hold[];
}

// Fleet 2 and ship 13 are closed to the caller. Each hold has its ship's number.
const ships = [
  { id: 11, fleetId: 1, docked: true },
  { id: 12, fleetId: 1, docked: false },
  { id: 13, fleetId: 1, docked: true },
  { id: 21, fleetId: 2, docked: true },
];
const holds = ships.map(({ id, fleetId }) => ({ id, fleetId, shipId: id }));
const byId = <T extends { id: number }>(rows: T[], id: string) => rows.find((row) => row.id === Number(id));

async function navy(platform: Platform, ofShips?: boolean) {
  const loads: string[] = [];
  const removed: string[] = [];
  @Hal(Ship, { parent: ofShips })
  @Controller('fleets/:fleetId/ships')
  class Ships {
    @Get(':id') @Self({ allow: ({ resource }) => resource.id !== 13 }) findOne(@Param('id') id: string) {
      return (loads.push(id), byId(ships, id));
    }
  }
  @Hal(Hold, { parent: true })
  @Controller('fleets/:fleetId/ships/:shipId/holds')
  class Holds {
    @Get() findAll(@Param('shipId') id: string) {
      return [byId(holds, id)];
    }
    @Post() @Action({ when: ({ parent }) => parent.docked }) create() {}
    @Get(':id') findOne(@Param('id') id: string) {
      return byId(holds, id);
    }
    @Post(':id/fill') @Action({ when: ({ parent }) => parent.docked }) fill() {}
    @Delete(':id') remove(@Param('id') id: string) {
      removed.push(id);
    }
  }
  @Hal(Survey)
  @Controller('surveys')
  class Surveys {
    @Get('holds') @Returns([Hold]) allHolds() {
      return holds;
    }
    @Get(':id') findOne() {
      return { id: 1, holds };
    }
  }
  const fleets = serving(Fleet, 'fleets', (id) => (Number(id) < 3 ? { id: Number(id) } : undefined), {
    allow: ({ resource }) => resource.id === 1,
  });
  return { ...(await start(platform, { controllers: [fleets, Ships, Holds, Surveys] })), loads, removed };
}

describe.each(surroundings)('parent: true on %s', (platform) => {
  it.each([
    ['1/ships/11', 200],
    ['01/ships/011', 200],
    ['1/ships/13', 403],
    ['1/ships/19', 404],
    ['2/ships/21', 403],
    ['3/ships/11', 404],
    ['1/ships/21', 404],
  ])('answers for every route below %s as its ancestors would', async (path, status) => {
    const api = await navy(platform);
    const url = `/fleets/${path}/holds`;
    const item = `${url}/${path.slice(-2)}`;
    const answers = [
      await api.get(url),
      await api.get(item),
      await api.call('OPTIONS', url),
      await api.call('POST', url),
      await api.call('DELETE', item),
    ];
    expect(answers.map((answer) => (answer.status === 204 ? 200 : answer.status))).toEqual(Array(5).fill(status));
  });

  it('finds no item of another parent, and does not act on it', async () => {
    const api = await navy(platform);
    const url = '/fleets/1/ships/11/holds/13';
    expect([(await api.get(url)).status, (await api.call('DELETE', url)).status, api.removed]).toEqual([404, 404, []]);
  });

  it('loads the parent once for a page, and gives it to policies', async () => {
    const api = await navy(platform);
    for (const [id, isOffered] of [
      ['11', true],
      ['12', false],
    ] as const) {
      api.loads.length = 0;
      const { _links, _embedded } = (await api.call('GET', `/fleets/1/ships/${id}/holds`)).json;
      expect(['create' in _links, 'fill' in _embedded.item[0]._links, api.loads]).toEqual([isOffered, isOffered, [id]]);
      expect((await api.call('POST', `/fleets/1/ships/${id}/holds/${id}/fill`)).status).toBe(isOffered ? 204 : 409);
    }
  });

  it('loads the parent of an item that is shown elsewhere from its own link', async () => {
    const api = await navy(platform);
    const actionsOf = ({ id, _links }: any) => [id, 'fill' in _links, 'remove' in _links];
    expect((await api.get('/surveys/1')).json._embedded.holds.map(actionsOf)).toEqual([
      [11, true, true],
      [12, false, true],
    ]);
    expect((await api.get('/surveys/holds')).json._embedded.item.slice(2).map(actionsOf)).toEqual([
      [13, false, false],
      [21, false, false],
    ]);
  });
});

describe.each(platforms)('parents on %s', (platform) => {
  it('stop at an ancestor that guards itself', async () => {
    const api = await navy(platform, false);
    expect([(await api.get('/fleets/2/ships/21/holds')).status, linesWith(api.logs.warn, 'open-child')]).toEqual([
      200,
      [],
    ]);
  });

  function notes(dto: any, path = 'fleets/:fleetId/notes') {
    @Hal(dto, { parent: true })
    @Controller(path)
    class Notes {
      @Get(':id') findOne() {
        return { id: 1, fleetId: 1 };
      }
    }
    return start(platform, { controllers: [serving(Fleet, 'fleets', (id) => ({ id: Number(id) })), Notes] });
  }
  class Note {
    @IsInt() id!: number;
  }

  it('go by a hidden key too', async () => {
    class FiledNote extends Note {
      @Exclude() fleetId!: number;
    }
    const api = await notes(FiledNote);
    expect([
      (await api.get('/fleets/1/notes/1')).status,
      (await api.get('/fleets/2/notes/1')).status,
      api.logs.warn,
    ]).toEqual([200, 404, []]);
  });

  it('warn where an item holds no key of its parent, and stop where there is none', async () => {
    expect((await notes(Note)).logs.warn).toEqual([expect.stringMatching(/Note holds no fleetId.*unchecked-parent/)]);
    await expect(notes(Note, 'notes')).rejects.toThrow("lies below no resource's self");
  });

  it('warn of the middleware and the interceptors of a parent that its children pass by', async () => {
    class Owners {
      intercept = (_context: unknown, next: any) => next.handle();
    }
    @Hal(Fleet)
    @Controller('fleets')
    class Fleets {
      @Get(':id') @UseInterceptors(Owners) findOne() {}
    }
    @Hal(Note, { parent: true })
    @Controller('fleets/:fleetId/notes')
    class Notes {
      @Get() findAll() {}
    }
    @Module({})
    class Doors {
      configure = (consumer: any) =>
        consumer.apply((_request: unknown, _response: unknown, next: () => void) => next()).forRoutes(Fleets);
    }
    const { logs } = await start(platform, { controllers: [Fleets, Notes], imports: [Doors] });
    expect(['[skipped-interceptor]', '[skipped-middleware]'].map((code) => linesWith(logs.warn, code).length)).toEqual([
      1, 1,
    ]);
  });

  it('need not be loaded for the links that stand on them', async () => {
    let loads = 0;
    @Hal(Fleet)
    @Controller('fleets')
    class Fleets {
      @Get() findAll() {
        return [1, 2, 3].map((id) => ({ id }));
      }
      @Get(':id') @Self({ allow: ({ resource }) => resource.id !== 2 }) findOne() {
        loads++;
      }
    }
    @Hal(undefined, { parent: true })
    @Controller('fleets/:fleetId')
    class Signals {
      @Post('signal') @Action({ when: ({ parent }) => parent.id < 3 }) signal() {}
    }
    const api = await start(platform, { controllers: [Fleets, Signals] });
    expect([
      (await api.get('/fleets')).json._embedded.item.map(({ _links }: any) => 'signal' in _links),
      loads,
    ]).toEqual([[true, false, false], 0]);
  });
});
