import { Body, Controller, Get, Param, Post, SerializeOptions, type Type } from '@nestjs/common';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { Exclude, Expose, Type as Nested } from 'class-transformer';
import { IsInt } from 'class-validator';
import {
  Action,
  Embedded,
  Hal,
  JSONSchema,
  LastModified,
  Related,
  Revision,
  schemaOf,
  SchemaType,
  Term,
} from 'nestjs-halyard';
import { checkApi } from 'nestjs-halyard/testing';
import { createZodDto } from 'nestjs-zod';
import * as v from 'valibot';
import { z } from 'zod';
import { accepts, resolve } from '../../support/schemas.js';
import { linesWith, serving } from '../../support/serving.js';
import { start, surroundings } from '../../support/start.js';

const hidden = 'SECRET';
const dataOf = ({ $schema: _schema, _links, _embedded, ...data }: any) => data;

/** Each response is also checked against its schema. */
async function sent(dto: Type, ...rows: object[]) {
  const api = await start('express', {
    controllers: [serving(dto, 'rows', (id) => ({ id: 1, hidden, ...rows[+id] }))],
  });
  const answers = [];
  for (const index of rows.keys()) answers.push(await api.get(`/rows/${index}`));
  return { ...api, answers, data: answers.map(({ json }) => dataOf(json)) };
}

const holding = (value: z.ZodType) => class Row extends SchemaType(z.object({ id: z.int(), value })) {};

const member = z.object({ id: z.int(), name: z.string() });
class Member extends SchemaType(member) {}
class Loan extends SchemaType(
  z.object({
    id: z.bigint(),
    dueAt: z.date().describe('When it has to be back.'),
    changedAt: z.date(),
    revision: z.int(),
    lenderId: z.int(),
    witnessIds: z.array(z.int()),
    borrowers: z.array(member),
  }),
  {
    dueAt: [Term('https://schema.org/endDate'), JSONSchema({ title: 'Due' })],
    changedAt: LastModified(),
    revision: Revision(),
    lenderId: Related('lender', () => Member, { embeddable: true }),
    witnessIds: Related('witnesses', () => Member),
    borrowers: Embedded(() => [Member]),
  },
) {
  @Expose() get isFirst(): boolean {
    return this.revision === 1;
  }
}
class Extension extends SchemaType(
  z.object({ until: z.date(), lenderId: z.int(), at: z.tuple([z.number(), z.number()]).optional() }),
  {
    lenderId: Related('lender', () => Member),
  },
) {}

describe.each(surroundings)('a zod resource on %s', (platform) => {
  const loan = {
    id: 2n ** 60n,
    dueAt: new Date(0),
    changedAt: new Date(1000),
    revision: 1,
    lenderId: 7,
    witnessIds: [8],
    borrowers: [1, 2].map((id) => ({ id, name: 'Ash', hidden })),
    hidden,
  };
  const got: unknown[] = [];
  @Hal(Loan)
  @Controller('loans')
  @SerializeOptions({ excludeExtraneousValues: true })
  class Loans {
    @Get() findAll() {
      return [loan];
    }
    @Get(':id') findOne(@Param('id') _id: string) {
      return loan;
    }
    @Post(':id/extend')
    @Action<Loan>({
      when: ({ resource }) => resource.dueAt.getTime() === 0,
      contentType: 'application/x-www-form-urlencoded',
    })
    extend(@Body() extension: Extension) {
      got.push(extension);
      return loan;
    }
  }
  const members = serving(Member, 'members', (id) => ({ id: +id, name: 'Elm', hidden }), {
    allow: ({ resource }) => resource.id !== 2,
  });
  const library = () =>
    start(platform, { controllers: [Loans, members], hal: { formats: ['hal-forms', 'json-ld', 'json-api'] } });

  it('has links, embeds, a tag and a date', async () => {
    const api = await library();
    const { json, headers, text } = await api.get('/loans/1?embed=lender');

    expect(dataOf(json)).toEqual({
      id: '1152921504606846976',
      dueAt: '1970-01-01T00:00:00.000Z',
      changedAt: '1970-01-01T00:00:01.000Z',
      revision: 1,
      lenderId: 7,
      witnessIds: [8],
      isFirst: true,
    });
    expect([json._links.extend.href, json._links.witnesses[0].href]).toEqual([
      '/loans/1152921504606846976/extend',
      '/members/8',
    ]);
    expect([json._embedded.borrowers.map(dataOf), dataOf(json._embedded.lender)]).toEqual([
      [{ id: 1, name: 'Ash' }],
      { id: 7, name: 'Elm' },
    ]);
    expect([headers['last-modified'], text.includes(hidden)]).toEqual(['Thu, 01 Jan 1970 00:00:01 GMT', false]);
    expect((await resolve(api, json.$schema)).properties.dueAt).toEqual({
      title: 'Due',
      description: 'When it has to be back.',
      type: 'string',
      format: 'date-time',
    });
    expect(api.logs.warn).toEqual([]);
  });

  it('goes out and comes in, in every format', async () => {
    const api = await library();
    const read = async (accept: string) => {
      const { json, text } = await api.get('/loans/1', { accept });
      expect(text).not.toContain(hidden);
      return json;
    };
    const forms = await read('application/prs.hal-forms+json');
    expect(Object.values<any>(forms._templates)[0].properties.map(({ name }: any) => name)).toEqual([
      'until',
      'lenderId',
      'at',
    ]);
    const context = await api.get((await read('application/ld+json'))['@context']);
    expect(context.json['@context'].dueAt).toEqual({
      '@id': 'https://schema.org/endDate',
      '@type': 'http://www.w3.org/2001/XMLSchema#dateTime',
    });
    const jsonApi = 'application/vnd.api+json';
    const { lender } = (await read(jsonApi)).data.relationships;
    const data = {
      type: 'loans',
      attributes: { until: '2030-01-31T00:00:00Z' },
      relationships: { lender: { data: lender.data } },
    };
    await api.call('POST', '/loans/1/extend', { data }, { 'content-type': jsonApi });
    await api.call('POST', '/loans/1/extend', 'until=2030-01-31T00:00:00Z&lenderId=7&at[0]=1&at[1]=2', {
      'content-type': 'application/x-www-form-urlencoded',
    });
    const extension = { until: new Date('2030-01-31'), lenderId: 7 };
    expect(got.slice(-2)).toEqual([extension, { ...extension, at: [1, 2] }]);
  });

  it('is in OpenAPI, and passes the check', async () => {
    const api = await library();
    const { schemas } = (await api.get('/openapi.json')).json.components;
    expect(schemas.extension.required).toEqual(['until', 'lenderId']);
    expect((await checkApi(api.app, { act: true })).findings).toEqual([]);
  });
});

describe('what a schema sends', () => {
  it.each<[string, Type]>([
    [
      'ArkType',
      class Row extends SchemaType(
        type({ id: 'number', at: 'Date', big: 'bigint', box: { size: 'number' }, sizes: 'Record<string, number>' }),
      ) {},
    ],
    [
      'Valibot',
      class Row extends SchemaType(
        toStandardJsonSchema(
          v.object({
            id: v.number(),
            at: v.date(),
            big: v.bigint(),
            box: v.object({ size: v.pipe(v.string(), v.transform(Number)) }),
            sizes: v.record(v.string(), v.number()),
          }),
        ),
      ) {},
    ],
    [
      'nestjs-zod',
      class Row extends createZodDto(
        z.object({
          id: z.int(),
          at: z.date(),
          big: z.bigint(),
          box: z.object({ size: z.int() }),
          sizes: z.record(z.string(), z.int()),
        }),
      ) {},
    ],
  ])('is what %s declares', async (_library, Row) => {
    const { data } = await sent(Row, { at: new Date(0), big: 5n, box: { size: 2, hidden }, sizes: { s: 1 } });
    expect(data).toEqual([{ id: 1, at: '1970-01-01T00:00:00.000Z', big: '5', box: { size: 2 }, sizes: { s: 1 } }]);
    const { properties } = schemaOf(Row, { direction: 'output' });
    expect([accepts(properties!.at, 'soon'), accepts(properties!.big, '5.5')]).toEqual([false, false]);
  });

  const secret = z.string().meta({ writeOnly: true });
  class Account extends SchemaType(z.object({ id: z.int(), pin: z.string() }), { pin: Exclude() }) {}
  class Entity {
    name = 'Ash';
    connection = hidden;
  }
  it.each<[string, z.ZodType, unknown, unknown]>([
    [
      'nothing write-only',
      z.object({ a: z.int(), b: z.string().meta({ writeOnly: true }) }),
      { a: 1, b: hidden },
      { a: 1 },
    ],
    [
      'no key that a record does not list',
      z.partialRecord(z.enum(['a']), z.string()),
      { a: 'x', b: hidden },
      { a: 'x' },
    ],
    [
      'nothing write-only behind a transform or in a list',
      z.object({ a: z.int(), b: secret.transform((text) => text).optional(), c: z.array(secret) }),
      { a: 1, b: hidden, c: [hidden] },
      { a: 1 },
    ],
    ["nothing that a nested schema's class hides", z.array(Account.schema), [{ id: 1, pin: hidden }], [{ id: 1 }]],
    [
      'the strict branch that has all its members',
      z.union([z.strictObject({ a: z.int() }), z.strictObject({ a: z.int(), b: z.int() })]),
      { a: 1, b: 2 },
      { a: 1, b: 2 },
    ],
    ['no member that may be undefined', z.object({ a: z.int().or(z.undefined()) }), {}, {}],
    ['a BigInt literal', z.literal(5n), 5n, '5'],
    ['no item past a tuple', z.tuple([z.string()]), ['x', hidden], ['x']],
    ['no more for a union with undefined', z.object({ a: z.int() }).or(z.undefined()), { a: 1, hidden }, { a: 1 }],
    ['nothing of an empty object', z.object({}), { hidden }, {}],
    [
      'all of a loose object',
      z.looseObject({ a: z.object({ b: z.int() }) }),
      { a: { b: 1, hidden }, c: 2 },
      { a: { b: 1 }, c: 2 },
    ],
    [
      'only the declared members of an instance, however loose',
      z.looseObject({ name: z.string() }),
      new Entity(),
      { name: 'Ash' },
    ],
    ['all of what is unknown', z.unknown(), { a: [{ b: 1 }] }, { a: [{ b: 1 }] }],
    ['any JSON', z.json(), { a: [{ b: null }] }, { a: [{ b: null }] }],
    [
      'a Map as a record',
      z.record(z.string(), member),
      new Map([['a', { id: 1, name: '', hidden }]]),
      { a: { id: 1, name: '' } },
    ],
    ['what a promise gives', member.or(z.string()), Promise.resolve({ id: 1, name: '', hidden }), { id: 1, name: '' }],
    ['text that was tidied after its rules', z.string().min(3).trim(), 'a', 'a'],
  ])('holds %s', async (_what, schema, value, expected) => {
    expect((await sent(holding(schema), { value })).data).toEqual([{ id: 1, value: expected }]);
  });

  it('is empty where a value is in no branch, and the log says so once', async () => {
    const value = { c: hidden };
    const api = await start('express', {
      controllers: [
        serving(holding(z.union([z.object({ a: z.int() }), z.object({ b: z.int() })])), 'rows', () => ({
          id: 1,
          value,
        })),
      ],
      hal: { checkResponses: false },
    });
    for (const id of [1, 2]) expect((await api.get(`/rows/${id}`)).json.value).toEqual({});
    expect(linesWith(api.logs.warn, 'Row.value: it holds a value that is in no branch')).toHaveLength(1);
  });

  it.each([
    ['a string', z.string()],
    ['a transform', member.transform((own) => own)],
    ['a record of strings', z.record(z.string(), z.string())],
    ['a custom type', z.custom()],
  ])('is a logged 500 where %s holds an object', async (_what, schema) => {
    const { answers, logs } = await sent(holding(schema), { value: { a: { hidden } } });
    expect([answers[0].status, answers[0].text.includes(hidden)]).toEqual([500, false]);
    expect(logs.error.join()).toContain('Row.value: it holds an object, of which its schema declares no members.');
  });

  it('goes by the branch where the resource itself is a union', async () => {
    const card = z.object({ id: z.int(), kind: z.literal('card'), detail: z.object({ last4: z.string() }) });
    const cash = z.object({
      id: z.int(),
      kind: z.literal('cash'),
      detail: z.object({ till: z.int() }),
      change: z.int(),
    });
    class Payment extends SchemaType(z.discriminatedUnion('kind', [card, cash])) {}
    class Receipt {
      @IsInt() id!: number;
      @Nested(() => Payment) payments!: Payment[];
    }
    const both = { id: 1, detail: { last4: '1234', till: 2 }, change: 5 };
    const rows = ['card', 'cash'].map((kind) => ({ ...both, kind }));
    const expected = [
      { id: 1, kind: 'card', detail: { last4: '1234' } },
      { id: 1, kind: 'cash', detail: { till: 2 }, change: 5 },
    ];

    const { data, answers } = await sent(Payment, ...rows, { ...both, kind: 'gift' });
    expect([data.slice(0, 2), answers[2].status]).toEqual([expected, 500]);
    expect((await sent(Receipt, { payments: rows })).data[0].payments).toEqual(expected);
  });

  it("heeds the class's decorators at each level of a recursion, and the entity's", async () => {
    const folder = z.object({
      id: z.int(),
      note: z.string(),
      owner: z.string().optional(),
      get children() {
        return z.array(folder);
      },
    });
    class Folder extends SchemaType(folder, { note: Exclude() }) {}
    class FolderEntity {
      @Exclude() owner = hidden;
    }
    const child = Object.assign(new FolderEntity(), { id: 2, note: hidden, children: [] });
    const { data } = await sent(Folder, { note: hidden, owner: 'Ash', children: [child] });
    expect(data).toEqual([{ id: 1, owner: 'Ash', children: [{ id: 2, children: [] }] }]);
  });
});
