import { Transform } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { RE2JS } from 're2js';
import { classWith, compile, SCALE, STRICT, verdictOn } from '../../../test/support/pipe-oracle.js';
import { inputSchema } from './index.js';

const lower = () => Transform(({ value }) => value.toLowerCase());
const upper = () => Transform(({ value }) => value.toUpperCase());
const tidy = () => Transform(({ value }) => value?.trim().toLowerCase());

const classOf = (...decorators: PropertyDecorator[]) => classWith({ text: { type: String, decorators } });
const schemaOf = (dto) => inputSchema(dto, { validations: [STRICT] });

it.each([
  [
    'an address',
    [tidy(), v.IsEmail()],
    ['Ann@Example.COM', ' ann@example.com\n', '\u212a@example.com'],
    ['NOT AN EMAIL'],
  ],
  ['a slug', [lower(), v.Matches(/^[a-z-]+$/)], ['My-Slug', '\u212aelvin'], ['MY SLUG', 'My_Slug']],
  ['a choice', [upper(), v.IsIn(['EUR', 'U.SS'])], ['eUr', 'u.ß'], ['gbp', 'uxss']],
  ['a negated class', [lower(), v.Matches(/^[^A-Z!]+$/)], ['ABC'], ['A!']],
  ['a length', [upper(), v.Length(2, 3)], ['ß', 'abc'], ['a', 'abcd', 'éééé']],
  ['a repeated letter', [lower(), v.Matches(/^(.)\1$/)], ['aA'], ['']],
  ['a condition', [tidy(), v.ValidateIf((_, value) => value !== ''), v.MinLength(3)], ['', '  ', 'ABC'], ['AB']],
  ['no text', [Transform(({ value }) => (value ? value.trim() : null)), v.IsOptional(), v.IsString()], [0, false], [1]],
])('agrees with the server on %s', async (_, decorators, good: unknown[], bad: unknown[]) => {
  const dto = classOf(...decorators);
  const accepts = compile(schemaOf(dto));
  for (const text of [...good, ...bad]) {
    const verdicts = [text, (await verdictOn(dto, { text })).accepted, accepts({ text })];
    expect(verdicts).toEqual([text, good.includes(text), good.includes(text)]);
  }
});

const TIDYINGS = [lower, upper, tidy, () => Transform(({ value }) => value.trimEnd().normalize() || undefined)];
const RULES = [
  () => v.MinLength(2),
  () => v.MaxLength(2),
  () => v.IsIn(['ak', 'SS', 'a k', '']),
  () => v.IsNotIn(['a', 'K']),
  () => v.Matches(/^[a-k&]+$/),
  () => v.Matches(/^[^a-z]*$/),
  () => v.Matches(/^\W?S|k$/),
  () => v.IsOptional(),
];

function patternsIn(schema: unknown): string[] {
  if (typeof schema !== 'object' || !schema) return [];
  return Object.entries(schema).flatMap(([key, value]) => (key === 'pattern' ? [value] : patternsIn(value)));
}

it('never refuses text that the server takes, and writes patterns that RE2 compiles', async () => {
  const texts = fc.string({ unit: fc.constantFrom(...'aAkKsS& \n\u00a0\u212aßİ\u0301'), maxLength: 3 });
  const classes = fc.tuple(
    fc.shuffledSubarray(TIDYINGS, { minLength: 1, maxLength: 2 }),
    fc.subarray(RULES, { minLength: 1, maxLength: 2 }),
  );
  let taken = 0;
  const holds = fc.asyncProperty(classes, fc.array(texts, { minLength: 40, maxLength: 40 }), async (makers, sent) => {
    const dto = classOf(v.IsString(), ...makers.flat().map((make) => make()));
    const schema = schemaOf(dto);
    for (const pattern of patternsIn(schema)) RE2JS.compile(pattern);
    const accepts = compile(schema);
    for (const text of sent) {
      if (!(await verdictOn(dto, { text })).accepted) continue;
      taken++;
      expect([text, accepts({ text })]).toEqual([text, true]);
    }
  });
  await fc.assert(holds, { seed: 5, numRuns: 100 * SCALE });
  expect(taken).toBeGreaterThan(500 * SCALE);
});
