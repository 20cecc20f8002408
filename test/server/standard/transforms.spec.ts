import { Body, Controller, Get, Patch, Post } from '@nestjs/common';
import { Action, Hal, Returns, SchemaType } from 'nestjs-halyard';
import { z } from 'zod';
import { start } from '../../support/start.js';

class Item extends SchemaType(z.object({ id: z.int(), name: z.string(), slug: z.string(), stockLevel: z.int() })) {}

async function taking(schema: z.ZodType<object>, narrowing?: object) {
  const got: unknown[] = [];
  @Hal(Item)
  @Controller('items')
  class Items {
    @Get(':id') findOne() {
      return { id: 1, name: '', slug: '', stockLevel: 9 };
    }
    @Patch(':id') @Returns('nothing') update(@Body() body: object) {
      got.push(body);
    }
    @Post(':id/order') @Returns('nothing') @Action({ narrow: () => narrowing }) order(@Body() _body: object) {}
  }
  for (const handler of ['update', 'order']) {
    const dto = Object.defineProperty(class extends SchemaType(schema) {}, 'name', { value: handler });
    Reflect.defineMetadata('design:paramtypes', [dto], Items.prototype, handler);
  }
  return { got, ...(await start('express', { controllers: [Items] })) };
}

const on = (rules: object) => ({ properties: { a: rules } });
const renamed = (a: z.ZodType) => z.object({ a }).transform((body) => ({ b: body.a }));

it.each<[string, z.ZodType<object>, object, object, object]>([
  ['a BigInt that is denied', z.object({ a: z.bigint() }), on({ not: { const: '1' } }), { a: '1' }, { a: '2' }],
  [
    'text that becomes a number',
    z.object({ a: z.string().transform(Number) }),
    on({ not: { enum: ['1'] } }),
    { a: '1' },
    { a: '2' },
  ],
  [
    'a condition on text that becomes a boolean',
    z.object({ force: z.stringbool(), a: z.int() }),
    { if: { properties: { force: { const: 'true' } } }, then: on({ enum: [1] }) },
    { force: 'true', a: 5 },
    { force: 'no', a: 5 },
  ],
  ['a default that is renamed', renamed(z.int().default(99)), on({ maximum: 10 }), {}, { a: 10 }],
  [
    'tidied text that is renamed',
    renamed(z.string().toLowerCase()),
    on({ not: { const: 'admin' } }),
    { a: 'ADMIN' },
    { a: 'CREW' },
  ],
])('holds %s to the narrowing', async (_what, schema, narrowing, refused, accepted) => {
  const { call } = await taking(schema, narrowing);
  const statusOf = async (body: object) => (await call('POST', '/items/1/order', body)).status;
  expect([await statusOf(refused), await statusOf(accepted)]).toEqual([400, 204]);
});

it('holds a long list to the narrowing, behind a value that passes only as it was sent', async () => {
  const list = z.object({ a: z.array(z.string().transform(Number)) });
  const { call } = await taking(list, on({ items: { enum: ['1'] } }));
  const statusOf = async (last: string) =>
    (await call('POST', '/items/1/order', { a: [...Array(6000).fill('1'), last] })).status;
  expect([await statusOf('2'), await statusOf('1')]).toEqual([400, 204]);
});

const snakeCase = z
  .object({ name: z.string().optional(), stock_level: z.int().default(0) })
  .transform(({ name, stock_level }) => ({ name, stockLevel: stock_level * 2 }));
const aliased = z.preprocess(
  ({ qty, ...body }: any) => ({ stockLevel: qty, ...body }),
  z.object({ stockLevel: z.int().default(0) }),
);
const paired = z.object({ pair: z.tuple([z.string(), snakeCase]).optional() });
const slugged = z
  .object({ name: z.string(), slug: z.string().optional() })
  .transform((body) => ({ slug: body.name.toLowerCase(), ...body }));

it.each<[string, z.ZodType<object>, object, object, boolean]>([
  ['no default under another spelling', snakeCase, { name: 'Rope' }, { name: 'Rope' }, true],
  ['what was sent under another spelling', snakeCase, { stock_level: 2 }, { stockLevel: 4 }, true],
  ['what was sent under an alias', aliased, { qty: 5 }, { stockLevel: 5 }, true],
  ['no default beside an alias', aliased, {}, {}, true],
  ['nothing for a tuple that was not sent', paired, {}, {}, true],
  ['what is made of a sent member', slugged, { name: 'Rope' }, { name: 'Rope', slug: 'rope' }, false],
])('gives a PATCH %s', async (_what, schema, sent, expected, warns) => {
  const { call, got, logs } = await taking(schema);
  await call('PATCH', '/items/1', sent);
  expect([got, logs.warn.join().includes('transformed-default')]).toStrictEqual([[expected], warns]);
});
