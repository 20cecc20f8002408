import { z } from 'zod';
import { compile } from '../../../test/support/pipe-oracle.js';
import type { JsonSchema } from '../../wire/index.js';
import { composed, inlined } from './index.js';

const Category = z.object({
  name: z.string(),
  get children() {
    return z.array(Category).optional();
  },
});
const category = z.toJSONSchema(Category) as JsonSchema;

const chainOf = (type: 'string' | 'number'): JsonSchema => ({
  $ref: '#/$defs/Link',
  $defs: {
    Link: { type: 'object', properties: { value: { $ref: '#/$defs/Value' }, next: { $ref: '#/$defs/Link' } } },
    Value: { type },
  },
});

describe('inlining', () => {
  it('writes definitions in place, and leaves data that looks like a reference', () => {
    const schema: JsonSchema = {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      $id: 'https://example.com/a',
      type: 'object',
      properties: {
        $ref: { $ref: '#/$defs/a~1b', maxLength: 2, default: { $ref: '#' } },
        other: { $ref: '#/$defs/a~1b' },
      },
      $defs: { 'a/b': { type: 'string' } },
    };
    expect(inlined(schema)).toEqual({
      type: 'object',
      properties: { $ref: { type: 'string', maxLength: 2, default: { $ref: '#' } }, other: { type: 'string' } },
    });
  });

  it('gives up on recursion and on outside references', () => {
    expect([category, chainOf('string'), { $ref: 'https://example.com/a' }].map(inlined)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});

describe('composing', () => {
  it('moves a part that refers to itself under $defs', () => {
    const list = composed((place) => ({ type: 'array', items: place('Category', category) }));
    expect(list.items).toEqual({ $ref: '#/$defs/Category' });
    const accepts = compile(list);
    expect([accepts([{ name: 'a', children: [{ name: 'b' }] }]), accepts([{ name: 'a', children: [[]] }])]).toEqual([
      true,
      false,
    ]);
  });

  it('shares equal definitions, and renames those that only look equal', () => {
    const parts = { a: chainOf('string'), b: chainOf('string'), c: chainOf('number') };
    const schema = composed((place) => ({
      type: 'object',
      properties: Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, place(name, part)])),
    }));
    expect(Object.keys(schema.$defs ?? {})).toEqual(['Link', 'Value', 'Link2', 'Value2']);
    const accepts = compile(schema);
    expect([
      accepts({ b: { next: { value: 'x' } }, c: { next: { value: 1 } } }),
      accepts({ c: { next: { value: 'x' } } }),
    ]).toEqual([true, false]);
  });
});
