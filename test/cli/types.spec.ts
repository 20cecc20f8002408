import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Controller, Get, Param, Post, VersioningType } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Embedded, Hal, Related } from 'nestjs-halyard';
import { halyard, scratchFolder } from '../support/command.js';
import { routes, serve } from '../support/plain-server.js';
import { openShop } from '../support/shop.js';
import { start } from '../support/start.js';
import { compile, typedProject } from '../support/typed-project.js';

const FROZEN = 'src/frozen-schemas/1.1.0';

async function serveSnapshot(schemas: Record<string, object>, rels: object = {}): Promise<string> {
  const named = Object.entries(schemas).map(([name, schema]) => [name, { direction: 'output', schema }]);
  const body = { format: 1, version: '1.0.0', schemas: Object.fromEntries(named), rels: { '/': rels }, contexts: {} };
  const root = { _links: { 'service-meta': { href: '/snapshot' } } };
  return (await serve(routes({ '/': { body: root }, '/snapshot': { body } }))).origin;
}

/** What `tsc` says to a program that uses the types of an API. */
async function errorsIn(source: string, program: string): Promise<{ errors: string[]; folder: string }> {
  const folder = await typedProject(source);
  writeFileSync(join(folder, 'use.ts'), `import type * as api from './api.js';\n${program}`);
  return { errors: await compile(folder), folder };
}

describe('halyard types', () => {
  it('prints the same from a running API as from its frozen folder, with descriptions as comments', async () => {
    const { origin } = await openShop('express');
    const frozen = scratchFolder();
    const { folder } = JSON.parse((await halyard('freeze', origin, frozen, '--json')).stdout);
    const running = await halyard('types', origin);
    expect(await halyard('types', folder)).toEqual(running);
    expect(running.stdout).toContain('  /** What has been paid and not yet refunded. */\n  refundableCents: number;\n');
  });

  it('reads a folder of format 1', async () => {
    const program = "declare const order: api.OrderResource; order.submit('refund', { amountCents: 1 });";
    expect((await errorsIn('src/frozen-schemas/1.0.0', program)).errors).toEqual([]);
  });

  it('writes a file, and with --check only says whether it is stale', async () => {
    const file = join(scratchFolder(), 'generated', 'api.ts');
    const check = (source: string) => halyard('types', source, '--out', file, '--check');
    expect(await check(FROZEN)).toMatchObject({ status: 1, stdout: expect.stringContaining('does not exist') });
    expect(existsSync(file)).toBe(false);

    await halyard('types', FROZEN, '--out', file);
    const text = readFileSync(file, 'utf8');
    expect(text).toBe((await halyard('types', FROZEN)).stdout);
    expect(await check('src/frozen-schemas/1.0.0')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/stale/),
    });
    expect(readFileSync(file, 'utf8')).toBe(text);

    writeFileSync(file, text.replaceAll('\n', '\r\n'));
    expect(await check(FROZEN)).toMatchObject({ status: 0 });
  });

  it.each([
    ['--check needs --out', [FROZEN, '--check']],
    ['--out takes the name of a file', [FROZEN, '--out=']],
    ['Cannot read src', [FROZEN, '--out', 'src']],
    ['no-such-folder', ['no-such-folder']],
  ])('exits 2 and says: %s', async (cause, args) => {
    expect(await halyard('types', ...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });

  it("keeps a server's text as text, and fetches no other schema", async () => {
    const elsewhere = await serve(() => ({ body: { type: 'string' } }));
    const text = 'a */ export const x = 1; /* "b\' `${c}` \\ {\n}\r\u2028export const y = 2; // @ts-expect-error';
    const literal = JSON.stringify(text);
    const names = ['api', 'Api', 'class', 'blob', 'a-b', 'a_b', 'root-resource', '1', '', '注文', text];
    const odd = {
      title: text,
      description: text,
      type: 'object',
      properties: {
        [text]: { enum: [text, 1, { tsType: text }], description: '@ts-expect-error', tsEnumNames: [text, 'b', 'c'] },
        own: { type: 'string', tsType: text, title: 'Api', $id: 'Api', extends: [{ title: text }] },
        remote: { $ref: `${elsewhere.origin}/schema.json` },
        ...Object.fromEntries(['tsType', '$ref', '__proto__', 'length', 'new'].map((name) => [name, { const: 1 }])),
      },
    };
    const rels = Object.fromEntries(names.map((name) => [name, { method: 'GET', target: name }]));
    const source = await serveSnapshot(Object.fromEntries(names.map((name) => [name, odd])), rels);

    const { errors, folder } = await errorsIn(
      source,
      `declare const root: api.Api['root'];
      const { data } = await root.follow(${literal});
      const members: (1 | undefined)[] = [data.tsType, data.$ref, data.__proto__, data.length, data.new];
      const own: string | undefined = data.own;
      export const made: api.注文 = { [${literal}]: ${literal}, remote: 5 };`,
    );
    expect(errors).toEqual([]);
    expect(readFileSync(join(folder, 'api.js'), 'utf8').replace(/^\/[/*].*\n/gm, '')).toBe('export {};\n');
    expect(elsewhere.received).toEqual([]);
  });

  it('types unions, tuples, records and recursion', async () => {
    const pet = (kind: string) => ({ type: 'object', properties: { kind: { const: kind } }, required: ['kind'] });
    const properties = {
      pets: { type: ['array', 'null'], items: { oneOf: [pet('cat'), pet('dog')] } },
      place: { type: 'array', prefixItems: [{ type: 'number' }, { type: 'string' }], minItems: 2, items: false },
      counts: { type: 'object', additionalProperties: { type: 'integer' } },
      code: { type: 'string', anyOf: [{ pattern: '^a' }, { maxLength: 0 }] },
      levels: { type: 'array', items: { enum: [1, 2] } },
      parent: { $ref: '#' },
      tree: { $ref: '#/$defs/node' },
      loop: { $ref: '#/$defs/loop' },
    };
    const node = { type: 'object', properties: { children: { type: 'array', items: { $ref: '#/$defs/node' } } } };
    const $defs = { node, loop: { $ref: '#/$defs/loop' } };
    const { errors } = await errorsIn(
      await serveSnapshot({ home: { type: 'object', properties, $defs } }),
      `export const fine: api.Home = { pets: [{ kind: 'cat' }], place: [1, 'a'], counts: { a: 1 }, code: 'a',
        levels: [1, 2], parent: { pets: null }, tree: { children: [{ children: [] }] }, loop: 1 };
      export const wrong: api.Home[] = [{ pets: [{ kind: 'cow' }] }, { place: [1, 2] }, { counts: { a: 'a' } }, { code: 1 }, { levels: [3] }, { parent: { code: 1 } }, { tree: { children: [1] } }];`,
    );
    expect(errors.map((error) => error.split(',')[0])).toEqual(Array(7).fill('use.ts(4'));
  });

  it('follows nested embeds, and gives each version its root', async () => {
    class Badge {
      @IsInt() id!: number;
      @IsString() label!: string;
    }
    class Person {
      @IsInt() id!: number;
      @IsInt() @Related('boss', () => Person, { embeddable: true }) bossId!: number;
      @Embedded(() => Badge) badges!: Badge[];
      @Embedded(() => Person) deputy?: Person;
    }
    @Hal(Person)
    @Controller({ path: 'people', version: '1' })
    class People {
      @Get(':id') findOne(@Param('id') _id: string) {}
    }
    @Hal(Badge)
    @Controller({ path: 'badges', version: '1' })
    class Badges {
      @Get(':id') findOne(@Param('id') _id: string) {}
    }
    @Hal()
    @Controller({ path: 'sessions', version: '2' })
    class Sessions {
      @Post() signIn() {}
    }
    const prepare = (app) => app.enableVersioning({ type: VersioningType.URI });
    const { origin } = await start('express', { controllers: [People, Badges, Sessions], prepare });

    const { errors } = await errorsIn(
      `${origin}/v1`,
      `declare const root: api.Api['root'], later: api.V2Api['root'];
      const person = await root.follow('people', { id: 1 }, { embed: ['boss.boss', 'deputy.boss'] });
      const badge: api.Badge = person.embedded('boss')[0].embedded('deputy')[0].embedded('badges')[0].data;
      await later.submit('sign_in');
      person.embedded('badges')[0].data.lable;
      root.can('sign_in');`,
    );
    expect(errors).toEqual([expect.stringContaining("'lable'"), expect.stringContaining('"sign_in"')]);
  });
});
