import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { IsISO31661Alpha2, IsStrongPassword, Matches, MaxLength } from 'class-validator';
import { schemaOf } from 'nestjs-halyard';
import * as v from 'valibot';
import { z } from 'zod';
import { standardInputSchema } from '../../libs/schema/index.js';
import { pageAt } from '../support/manual.js';
import { classWith, compile, verdictOn } from '../support/pipe-oracle.js';
import { start, type Api } from '../support/start.js';
import { AppModule, NewCategory } from './rules/products.js';

const shows = pageAt('docs/rules.md');

let api: Api;
beforeAll(async () => {
  api = await start('express', { hal: false, imports: [AppModule] });
});

const served = async (name: string) => (await api.get(`/schemas/1.0.0/${name}.json`)).json;

/** Whether the server accepts the body, and whether the schema does. */
async function verdicts(path: string, name: string, body: object) {
  const { status } = await api.call('POST', `/products${path}`, body);
  return [status < 300, compile({ ...(await served(name)), $id: undefined })(body)];
}

it('publishes the rules of a body, and names the one that it cannot state', async () => {
  shows('new-product', api, { json: await served('new-product') });
  expect(await verdicts('', 'new-product', { name: 'Sencha' })).toEqual([true, true]);
  expect(await verdicts('', 'new-product', { name: 'Sencha', stock: -1 })).toEqual([false, false]);
  expect(await verdicts('', 'new-product', { name: 'Sencha', barcode: '12345678' })).toEqual([false, true]);
});

it('describes a custom rule by its converter', async () => {
  shows('slug', api, { json: (await served('new-category')).properties.slug });
  expect(await verdicts('/categories', 'new-category', { slug: 'green-tea' })).toEqual([true, true]);
  expect(await verdicts('/categories', 'new-category', { slug: 'Green tea' })).toEqual([false, false]);
  expect(schemaOf(NewCategory, { direction: 'input' }).properties!.slug).toEqual({
    type: 'string',
    description: 'The server also checks the rule isSlug.',
  });
});

it('opens a property under a condition, unless its schema is stated', async () => {
  shows('parcel', api, { json: (await served('parcel')).properties });
  expect(await verdicts('/parcels', 'parcel', { shipped: false, trackingCode: 7 })).toEqual([true, true]);
  expect(await verdicts('/parcels', 'parcel', { shipped: false, carrier: 7 })).toEqual([true, false]);
});

it.each([
  [{ email: 'Ann@Example.com' }, true, true],
  [{ email: ' ann@example.com ' }, true, true],
  [{ email: 'NOT AN EMAIL' }, false, false],
  [{ email: ' not an email' }, false, true],
  [{ name: 7 }, false, false],
  [{ leadDays: null }, false, false],
  [{ phone: null }, true, true],
  [{ phone: 7 }, false, false],
])('reads the functions that decide on %j', async (change, server, schema) => {
  const body = { email: 'ann@example.com', name: 'Ann', ...change };
  expect(await verdicts('/suppliers', 'supplier', body)).toEqual([server, schema]);
});

it('writes lookaheads as keywords', async () => {
  shows('login', api, { json: (await served('account')).properties.login });
  expect(await verdicts('/accounts', 'account', { login: 'ann1' })).toEqual([true, true]);
  expect(await verdicts('/accounts', 'account', { login: 'admin1' })).toEqual([false, false]);
});

describe('the differences', () => {
  it.each([
    ['a pattern without u', Matches(/^.{3,20}$/), '🍵🍵', true, false],
    ['a pattern without u', Matches(/^.{3,20}$/), '🍵'.repeat(11), false, true],
    ['a pattern with u', Matches(/^.{3,20}$/u), '🍵🍵', false, false],
    ['a pattern with u', Matches(/^.{3,20}$/u), '🍵'.repeat(11), true, true],
    ['a password', IsStrongPassword(), 'Aa1!🍵🍵', true, false],
    ['a length', MaxLength(1), '❤️', true, false],
    ['a country', IsISO31661Alpha2(), 'ß', true, false],
  ])('hold for %s', async (_, rule, value, server, schema) => {
    const dto = classWith({ value: { decorators: [rule] } });
    const accepts = compile(schemaOf(dto, { direction: 'input' }));
    expect([(await verdictOn(dto, { value })).accepted, accepts({ value })]).toEqual([server, schema]);
  });

  it.each<[string, any]>([
    ["zod's regex", z.string().regex(/^.{3,20}$/)],
    ["Valibot's minLength", toStandardJsonSchema(v.pipe(v.string(), v.minLength(3)))],
    ["ArkType's length", type('string >= 3')],
  ])('hold for %s', (_, schema) => {
    expect(schema['~standard'].validate('🍵🍵').issues).toBeUndefined();
    expect(compile(standardInputSchema(schema)!)('🍵🍵')).toBe(false);
  });
});
