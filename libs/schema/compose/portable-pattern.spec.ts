import { Matches } from 'class-validator';
import { classWith, compile, STRICT } from '../../../test/support/pipe-oracle.js';
import type { JsonSchema } from '../../wire/index.js';
import { JSONSchema } from '../annotations.js';
import { inputSchema } from '../input/index.js';
import { portablePattern, portableSchema } from './index.js';

const text = (pattern: string): JsonSchema => ({ type: 'string', pattern });
const NOTE = 'The server also checks a pattern.';

it.each<[RegExp, JsonSchema]>([
  [/^[A-Z][\w-]\/\d{2,5}$/, { pattern: '^[A-Z][\\w-]\\/\\d{2,5}$' }],
  [/^(?<year>\u0041)$/, { pattern: '^(A)$' }],
  [/a.b/, { pattern: 'a[^\\n\\r\u2028\u2029]b' }],
  [/[a&&b[]\D/, { pattern: '[&\\[ab][^0-9]' }],
  [/^[^\0\ud800-\udfff]*$/u, { pattern: '^[^\\x00]*$' }],
  [/^\p{ASCII}$/u, { pattern: '^[\\x00-\\x7f]$' }],
  [/^[a-z]{2,5000}$/, { pattern: '^[a-z]*$', minLength: 2, maxLength: 5000 }],
  [/^(?=\w*1)(?!\d)\w+$/, { pattern: '^\\w+$', allOf: [{ pattern: '^\\w*1' }], not: text('^[0-9]') }],
  [/^(?!root$)[a-z]+$/, { pattern: '^[a-z]+$', not: text('^root$') }],
])('states %s exactly', (regExp, schema) => {
  expect(portablePattern(regExp)).toEqual({ schema, loose: false });
});

it.each<[RegExp, JsonSchema]>([
  [/\bcat(?!s)/, { pattern: 'cat' }],
  [/(?=a)\w{3}/, { pattern: '\\w{3}', allOf: [{ pattern: 'a' }] }],
  [/^(a)-\1$/, { pattern: '^(a)-[\\s\\S]*$' }],
  [/^\p{Nd}$/u, { pattern: '^[^\\x00-/:-ÿ]$' }],
  [/^(?:a{1,50},){1,50}$/, { pattern: '^[,a]*$' }],
  [/^(?!\ba)[a-z]$/, { pattern: '^[a-z]$' }],
  [/^(?!a$)/, { not: { ...text('^a$'), not: { pattern: '[\\n\\r\\x85\u2028\u2029]$' } } }],
  [/[\ud800-\udbff]./, {}],
])('loosens %s', (regExp, schema) => {
  expect(portablePattern(regExp)).toEqual({ schema, loose: true });
});

it.each([/^(?:\b\w+\b ?)+$/, /^(?:\p{Lu}\p{Ll}+)+$/u, /^(\w)\1+-$/])(
  'does not make %s slow by loosening it',
  (regExp) => {
    const accepts = compile({ type: 'string', ...portablePattern(regExp).schema });
    expect(['a', 'ж'].map((letter) => accepts(`${letter.repeat(200)}!`))).toEqual([false, false]);
  },
);

describe('a class', () => {
  const schemaWith = (decorator: PropertyDecorator) =>
    inputSchema(classWith({ value: { decorators: [decorator, Matches(/^/)] } }), { validations: [STRICT] }).properties!
      .value;

  it('names a pattern that was loosened', () => {
    expect(schemaWith(Matches(/\ba/))).toEqual({
      ...text('a'),
      description: 'The server also checks a pattern (@Matches).',
    });
  });

  it('keeps a pattern that its author states', () => {
    expect(schemaWith(JSONSchema({ pattern: '(?<=a)\\p{L}' }))).toEqual(text('(?<=a)\\p{L}'));
  });
});

describe("another library's schema", () => {
  const portable = (schema: JsonSchema) => portableSchema(schema, new Map());

  it('names a loosened pattern on the member that has it, after what its author says', () => {
    const code: JsonSchema = { type: 'string', description: 'A code.', allOf: [{ pattern: '\\ba' }] };
    expect(portable({ type: 'object', properties: { code } })).toEqual({
      type: 'object',
      properties: { code: { ...code, description: `A code.\n\n${NOTE}`, allOf: [{ pattern: 'a' }] } },
    });
  });

  it.each<[string, JsonSchema, unknown]>([
    ['not', { type: 'string', not: text('\\ba') }, 'ba'],
    ['oneOf', { oneOf: [text('\\ba'), text('ba')] }, 'ba'],
    ['if', { type: 'string', if: text('\\ba'), then: { maxLength: 1 } }, 'ba'],
    ['maxContains', { type: 'array', contains: text('\\ba'), maxContains: 1 }, ['a', 'ba']],
    ['patternProperties', { type: 'object', patternProperties: { '\\ba': { type: 'number' } } }, { ba: '' }],
  ])('refuses no more for a loosened pattern under %s', (_, schema, value) => {
    expect([schema, portable(schema)].map((each) => compile(each)(value))).toEqual([true, true]);
    expect(portable(schema).description).toBe(NOTE);
  });
});
