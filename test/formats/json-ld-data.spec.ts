import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Controller, Get, Post, Body } from '@nestjs/common';
import { Expose, Type } from 'class-transformer';
import { IsArray, IsInt, IsObject, IsOptional, IsString } from 'class-validator';
import fc from 'fast-check';
import { Action, Collection, Embedded, Hal, Page, Related, SchemaType, type HalModuleOptions } from 'nestjs-halyard';
import { z } from 'zod';
import { freezeVersion } from '../../libs/schema/versions/index.js';
import { expand } from '../support/json-ld.js';
import { platforms, start, type Api, type Platform } from '../support/start.js';

const accept = 'application/ld+json';
const CONTEXT_LINK = /<([^>]*)>; rel="http:\/\/www.w3.org\/ns\/json-ld#context"/;

class Tin extends SchemaType(
  z.object({
    id: z.number(),
    anything: z.unknown(),
    record: z.record(z.string(), z.unknown()),
    either: z.union([z.string(), z.looseObject({ note: z.string() })]),
    deep: z.array(z.object({ held: z.any() })),
    declared: z.object({ '@id': z.string() }),
    grid: z.array(z.array(z.number())),
    gaps: z.array(z.number().nullable()),
  }),
) {}

class Label {
  @IsString() data!: string;
  @IsOptional() @Type(() => Drawer) @IsObject() drawer?: unknown;
}
class Drawer {
  @IsObject() data!: object;
  @IsOptional() @Type(() => Label) @Expose() label?: Label;
}
class Chest {
  @IsInt() id!: number;
  @IsObject() settings!: object;
  @Expose() @Type(() => Object) things!: unknown[];
  @Expose() @Type(() => Label) labels!: Map<string, Label>;
  @Expose() @Type(() => Drawer) drawer!: Drawer;
  @IsArray() @IsInt({ each: true }) counts!: number[];
  @IsArray() @IsInt({ each: true }) @Related('spares', () => Tin) spareIds!: number[];
  @Embedded(() => [Tin]) tins!: Tin[];
}
class Facets {
  @IsObject() facets!: object;
}
class Refill {
  @IsObject() settings!: object;
}
class Tag {
  @IsInt() id!: number;
  @IsString() @Expose({ name: '@id' }) uri!: string;
}
class Box {
  @IsInt() id!: number;
  @IsObject() @Type(() => Label) labels!: Map<string, Label> | Label;
}

let stored: object = {};
const tin = (id: number) => ({
  id,
  anything: stored,
  record: stored,
  either: { ...stored, note: 'n' },
  deep: [{ held: stored }],
  declared: { '@id': '/FORGED' },
  grid: [[2, 1, 2], [], [1]],
  gaps: [1, null, 1],
});
const chest = () => ({
  id: 1,
  settings: stored,
  things: [stored, 1],
  labels: new Map(Object.keys(stored).map((key) => [key, { data: 'FORGED' }])),
  drawer: {
    data: stored,
    label: { data: 'l', drawer: { data: stored, label: { data: 'l', drawer: { data: stored } } } },
  },
  counts: [3, 1, 3],
  spareIds: [2, 1, 2],
  tins: [2, 1, 2].map(tin),
});

@Hal(Tin)
@Controller('tins')
class Tins {
  @Get(':id') findOne() {
    return tin(1);
  }
}
@Hal(Chest)
@Controller('chests')
class Chests {
  @Get() @Collection({ meta: Facets }) findAll() {
    return new Page([chest()], { meta: { facets: stored } });
  }
  @Get(':id') findOne() {
    return chest();
  }
  @Post(':id/refill') @Action({ payload: () => ({ settings: stored }) }) refill(@Body() _body: Refill) {}
}
@Hal(Tag)
@Controller('tags')
class Tags {
  @Get(':id') findOne() {
    return { id: 1, uri: '/FORGED' };
  }
}

@Hal(Box)
@Controller('boxes')
class Boxes {
  @Get(':id') findOne() {
    return { id: 1, labels: new Map([['@graph', { data: 'FORGED' }]]) };
  }
}

const { forged } = fc.letrec<{ forged: object; value: unknown }>((tie) => ({
  forged: fc.dictionary(
    fc.constantFrom('@id', '@context', '@graph', '@type', '@reverse', '@value', '@list', '_embedded', 'tins', 'FORGED'),
    tie('value'),
    { minKeys: 1, maxKeys: 3, noNullPrototype: true },
  ),
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('/FORGED', 'urn:FORGED'),
    tie('forged'),
    fc.array(tie('forged'), { maxLength: 2 }),
  ),
}));

const withoutLiterals = (node: object) =>
  JSON.stringify(node, (_, value) => (value?.['@type'] === '@json' ? 'JSON' : value));

const open = (platform: Platform, hal: HalModuleOptions = {}) =>
  start(platform, { controllers: [Tins, Chests, Tags, Boxes], hal: { formats: ['json-ld', 'hal-forms'], ...hal } });

/** Whatever is stored, all outside the JSON literals stays as it is, and only the API's contexts are loaded. */
async function expectOnlyData(api: Api, types: string[]) {
  const contexts = new Map<string, ReturnType<Api['get']>>();
  const loader = {
    get(url: string) {
      expect(url).toMatch(/\/contexts\/1\.0\.0\/[\w-]+\.jsonld$/);
      return contexts.get(url) ?? contexts.set(url, api.get(url)).get(url)!;
    },
  };
  async function read(value: object, url: string, type: string) {
    stored = value;
    const { json, headers } = await api.get(url, { accept: type });
    const options = type === accept ? {} : { expandContext: CONTEXT_LINK.exec(headers.link)![1] };
    return withoutLiterals(await expand(loader, json, { base: api.origin, ...options }));
  }
  const urls = fc.constantFrom('/chests', '/chests/1', '/tins/1');
  await fc.assert(
    fc.asyncProperty(forged, urls, fc.constantFrom(...types), async (value, url, type) => {
      const statements = await read(value, url, type);
      expect(statements).not.toMatch('FORGED');
      expect(statements).toBe(await read({}, url, type));
    }),
    { seed: 16, numRuns: 25 * Number(process.env.PROPERTY_SCALE ?? 1) },
  );
}

describe.each(platforms)('data in JSON-LD on %s', (platform) => {
  let api: Api;
  beforeAll(async () => (api = await open(platform)));

  it(
    'states nothing and loads nothing for what is stored',
    () => expectOnlyData(api, [accept, 'application/json', 'application/prs.hal-forms+json']),
    60_000,
  );

  it('keeps free-form values whole, and lists with their order and repeats', async () => {
    stored = { '@id': '/chests/1' };
    const at = (node: any, name: string) => node[`${api.origin}/contexts/vocabulary#${name}`][0];
    const plain = (node: any) => node['@list']?.map(plain) ?? node['@value'] ?? node['@id'].slice(api.origin.length);
    const node = await expand(api, (await api.get('/chests/1', { accept })).json);
    const tins = ['/tins/2', '/tins/1', '/tins/2'];
    expect(['settings', 'counts', 'spareIds', 'tins'].map((name) => plain(at(node, name)))).toEqual([
      stored,
      [3, 1, 3],
      tins,
      tins,
    ]);
    const [first] = at(node, 'tins')['@list'];
    expect([plain(at(first, 'grid')), plain(at(first, 'gaps'))]).toEqual([tin(1).grid, tin(1).gaps]);
    expect(plain(at(at(first, 'deep')['@list'][0], 'held'))).toEqual(stored);
  });

  it('leaves out a property that is named like a keyword, and says so', async () => {
    expect((await api.get('/tags/1')).headers.link).not.toMatch(CONTEXT_LINK);
    const unchecked = await open(platform, { checkResponses: false });
    expect((await unchecked.get('/tags/1', { accept })).json['@id']).toBe(`${unchecked.origin}/tags/1`);
    expect(unchecked.logs.warn.join()).toMatch(
      /Tag\.uri: JSON-LD would read its name as a keyword.*invalid-member-name/,
    );
  });

  it('keeps a Map as data where one object is declared', async () => {
    const unchecked = await open(platform, { checkResponses: false });
    const node = await expand(unchecked, (await unchecked.get('/boxes/1', { accept })).json);
    expect(node[`${unchecked.origin}/contexts/vocabulary#labels`]).toEqual([
      { '@type': '@json', '@value': { '@graph': { data: 'FORGED' } } },
    ]);
    expect((await unchecked.get('/boxes/1')).headers.link).not.toMatch(CONTEXT_LINK);
  });

  it('is as safe under contexts that an earlier release froze', async () => {
    const { json: root } = await api.get('/');
    const { json: running } = await api.get(root._links['service-meta'].href);
    const asBefore = (name: string, value: unknown) => (value === '@json' || name === '_templates' ? undefined : value);
    const folder = mkdtempSync(join(tmpdir(), 'contexts-'));
    try {
      freezeVersion(
        { ...running, generation: 1, contexts: JSON.parse(JSON.stringify(running.contexts, asBefore)) },
        folder,
      );
      const frozen = await open(platform, { frozenSchemas: folder });
      expect((await frozen.get('/contexts/1.0.0/chest.jsonld')).text).not.toMatch('@json');
      await expectOnlyData(frozen, [accept]);
      for (const url of ['/chests', '/chests/1'])
        expect((await frozen.get(url)).headers.link).not.toMatch(CONTEXT_LINK);
      expect((await frozen.get('/')).headers.link).toMatch(CONTEXT_LINK);
      expect(frozen.logs.warn.join()).toMatch('[frozen-drift]');
    } finally {
      rmSync(folder, { recursive: true });
    }
  }, 60_000);
});
