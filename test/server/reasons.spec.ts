import { Body, Controller, Get, Injectable, Param, Post, UseGuards } from '@nestjs/common';
import { IsInt, IsOptional, IsString } from 'class-validator';
import jsonld from 'jsonld';
import { Action, Embedded, Hal, refuse, Self, Unlinked, type ActionOptions } from 'nestjs-halyard';
import { map } from 'rxjs/operators';
import { linesWith } from '../support/serving.js';
import { platforms, start, surroundings, type Platform, type Setup } from '../support/start.js';

class Lock {
  @IsInt() id!: number;
  @IsString() keeper!: string;
  @Embedded(() => Lock) next?: Lock;
}
class Passage {
  @IsString() boat!: string;
  @IsInt() metres!: number;
  @IsOptional() @IsString() note?: string;
}
@Injectable()
class Keepers {
  canActivate = () => true;
}
const REASON = 'The "gate" is <shut>.';
const shut = () => refuse(REASON);
const none: MethodDecorator = () => undefined;

function locks(platform: Platform, action: ActionOptions, further = none, setup: Setup = {}) {
  const lock = (id: number) => ({ id, keeper: 'Ida', next: { id: id + 1, keeper: 'Ida' } });
  @Hal(Lock)
  @Controller('locks')
  class Locks {
    @Get() findAll() {
      return [lock(1)];
    }
    @Post() @Action({ when: () => refuse('The canal is full.') }) create() {}
    @Get(':id') findOne(@Param('id') id: string) {
      return lock(Number(id));
    }
    @Post(':id/pass') @Action({ title: 'Pass', ...action }) @further pass(@Body() _passage: Passage) {}
  }
  return start(platform, { controllers: [Locks], hal: { formats: ['hal-forms', 'json-ld', 'json-api'] }, ...setup });
}
const PASSAGE = { boat: 'Tern', metres: 9 };

describe.each(surroundings)('reasons on %s', (platform) => {
  it.each([
    ['at once', shut],
    ['later', async () => shut()],
  ])('from when, given %s, stand in every document and in the 409', async (_name, when) => {
    const api = await locks(platform, { when });
    const withheld = { pass: { reason: REASON, title: 'Pass' } };
    const [one, list] = [(await api.get('/locks/1')).json, (await api.get('/locks')).json];
    for (const document of [one, one._embedded.next, list._embedded.item[0]])
      expect([document._links.pass, document._withheld]).toEqual([undefined, withheld]);
    expect(list._withheld).toEqual({ create: { reason: 'The canal is full.' } });
    expect((await api.call('POST', '/locks/1/pass', PASSAGE)).json).toMatchObject({ status: 409, detail: REASON });
    expect((await api.call('OPTIONS', '/locks/1/pass')).json).toEqual({});
  });

  it('from allow are only in the 403', async () => {
    const api = await locks(platform, { allow: shut, when: () => refuse('SECRET') });
    expect((await api.get('/locks/1')).json._withheld).toBeUndefined();
    expect((await api.call('POST', '/locks/1/pass', PASSAGE)).json).toMatchObject({ status: 403, detail: REASON });
  });
});

describe.each(platforms)('reasons on %s', (platform) => {
  it.each<[string, ActionOptions, MethodDecorator, boolean]>([
    ['an unlisted guard and no allow', {}, UseGuards(Keepers), false],
    ['an unlisted guard and an allow', { allow: () => true }, UseGuards(Keepers), true],
    ['@Unlinked()', {}, Unlinked(), false],
    ['an @Unlinked that holds', {}, Unlinked({ when: () => true }), false],
    ['an @Unlinked that does not', {}, Unlinked({ when: async () => false }), true],
  ])('for an action with %s', async (_name, action, further, isShown) => {
    const api = await locks(platform, { ...action, when: shut }, further);
    expect('_withheld' in (await api.get('/locks/1')).json).toBe(isShown);
  });

  it('are in each format, and no fact to JSON-LD', async () => {
    const api = await locks(platform, { when: shut });
    const as = async (accept: string, url = '/locks/1') => (await api.get(url, { accept })).json;
    expect((await as('application/prs.hal-forms+json'))._withheld.pass.reason).toBe(REASON);
    expect((await as('application/vnd.api+json')).data.meta.withheld.pass.reason).toBe(REASON);
    expect((await as('application/vnd.api+json', '/locks')).meta.withheld).toHaveProperty('create');
    const linked = await as('application/ld+json');
    const documentLoader = async (url: string) => ({ documentUrl: url, document: (await api.get(url)).json });
    const facts = JSON.stringify(await jsonld.expand(linked, { documentLoader } as any));
    expect([linked._withheld.pass.reason, facts.includes('Ida'), facts.includes('gate')]).toEqual([
      REASON,
      true,
      false,
    ]);
  });

  it('are dropped where an interceptor has since redacted the resource', async () => {
    const redact = (lock: any) => Object.assign(lock, { keeper: '***', next: undefined });
    const api = await locks(platform, { when: ({ resource }) => refuse(`Ask ${resource.keeper}.`) }, none, {
      prepare: (app) => app.useGlobalInterceptors({ intercept: (_context, next) => next.handle().pipe(map(redact)) }),
    });
    const { json, text } = await api.get('/locks/1');
    expect([json._links.pass, text.includes('Ida')]).toEqual([undefined, false]);
  });

  it('are a logged 500 outside allow and when', async () => {
    const api = await locks(platform, { payload: shut });
    expect([(await api.get('/locks/1')).status, api.logs.error]).toEqual([
      500,
      [expect.stringContaining('outside allow and when')],
    ]);
  });

  it.each([
    [{ properties: { boat: { enum: [] } } }, false],
    [{ properties: { metres: { minimum: 1, maximum: 0 } } }, false],
    [{ properties: { metres: { exclusiveMinimum: 1, exclusiveMaximum: 2 } } }, false],
    [{ properties: { metres: { enum: [3], maximum: 2 } } }, false],
    [{ properties: { boat: { minLength: 3, maxLength: 2 } } }, false],
    [{ properties: { note: { enum: [] } }, required: ['note'] }, false],
    [{ properties: { note: { enum: [] } } }, true],
    [{ properties: { metres: { minimum: 2, maximum: 2 } } }, true],
  ])('the narrowing %j leaves the link: %s', async (narrowing, isOffered) => {
    const api = await locks(platform, { narrow: () => narrowing as any });
    expect('pass' in (await api.get('/locks/1')).json._links).toBe(isOffered);
    expect('post' in (await api.call('OPTIONS', '/locks/1/pass')).json).toBe(isOffered);
  });

  it('@Unlinked({ when }) hides a link from some items, and refuses nothing', async () => {
    const api = await locks(platform, {}, Unlinked({ when: ({ resource }) => resource.id === 1 }));
    const { _links, _embedded } = (await api.get('/locks/1')).json;
    expect(['pass' in _links, 'pass' in _embedded.next._links]).toEqual([false, true]);
    expect((await api.call('OPTIONS', '/locks/1/pass')).json).toEqual({});
    expect((await api.call('POST', '/locks/1/pass', PASSAGE)).status).toBe(204);
  });

  it('load: false asks a policy without the resource, and needs no self', async () => {
    class Sluice {
      @IsInt() id!: number;
    }
    @Hal(Sluice)
    @Controller('locks')
    class Locks {
      @Get() findAll() {
        return [1, 2].map((id) => ({ id, keeper: 'Ida' }));
      }
      @Post(':id/pass') @Action({ load: false, allow: ({ params }) => params.id === '1' }) pass() {}
    }
    const api = await start(platform, { controllers: [Locks] });
    expect((await api.get('/locks')).json._embedded.item.map(({ _links }: any) => 'pass' in _links)).toEqual([
      true,
      false,
    ]);
    expect([
      (await api.call('POST', '/locks/1/pass')).status,
      (await api.call('POST', '/locks/2/pass')).status,
    ]).toEqual([204, 403]);
  });

  it('load: false fails a policy that reads the resource, for links too', async () => {
    const api = await locks(platform, { load: false, allow: ({ resource }) => resource.id > 0 });
    expect([(await api.get('/locks/1')).status, (await api.call('POST', '/locks/1/pass', PASSAGE)).status]).toEqual([
      500, 500,
    ]);
    expect(linesWith(api.logs.error, 'Locks.pass: its policy reads resource, but it has load: false')).toHaveLength(2);
  });

  it.each([
    [{}, 204, 1],
    [{ allow: () => false }, 403, 0],
  ])(
    "load: false skips self's guards, with a warning, unless self has an allow (%#)",
    async (self, status, warnings) => {
      @Hal(Lock)
      @Controller('locks')
      class Locks {
        @Get(':id') @UseGuards(Keepers) @Self(self) findOne() {
          return { id: 1, keeper: 'Ida' };
        }
        @Post(':id/pass') @Action({ load: false, allow: () => true }) pass() {}
      }
      const api = await start(platform, { controllers: [Locks] });
      expect((await api.call('POST', '/locks/1/pass')).status).toBe(status);
      expect(linesWith(api.logs.warn, 'Keepers is not asked for Locks.findOne')).toHaveLength(warnings);
    },
  );
});
