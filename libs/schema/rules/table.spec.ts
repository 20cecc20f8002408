import * as classValidator from 'class-validator';
import fc from 'fast-check';
import { classWith, compile, SCALE, STRICT, verdictOn } from '../../../test/support/pipe-oracle.js';
import { RULE_EXAMPLES } from '../../../test/support/rule-examples.js';
import { faultsBehind, inputSchema } from '../input/index.js';
import { RULE_TABLES } from './table.js';

const rows = Object.assign({}, ...Object.values(RULE_TABLES));

/** These check no value themselves, and `rulesOf` reads them. */
const STRUCTURAL = ['Allow', 'IsOptional', 'Validate', 'ValidateBy', 'ValidateIf', 'ValidateNested', 'ValidatePromise'];
const NOT_FOR_PROPERTIES = [
  'ValidatorConstraint',
  'Validator',
  'ValidationError',
  'ValidationTypes',
  'MetadataStorage',
];

it('has a row and examples for every decorator of class-validator', () => {
  const decorators = Object.entries(classValidator)
    .filter(([name, value]) => /^[A-Z]/.test(name) && typeof value === 'function')
    .map(([name]) => name)
    .filter((name) => ![...STRUCTURAL, ...NOT_FOR_PROPERTIES].includes(name));
  expect(Object.keys(rows).sort()).toEqual(decorators.sort());
  expect(Object.keys(RULE_EXAMPLES).sort()).toEqual(decorators);
});

const OTHERS = [undefined, null, '', 'a', 0, 1, true, false, [], ['a'], {}, { a: 1 }, 1e-7, '\ud800', 'a\ud800@b.de'];
const CHARACTERS = [...'019aAfFgxXzZ .,:;-+_/\\@#?&%=()[]"\n£éÉßあ😀'];

/** The text with up to three characters put in, replaced or taken out. */
const near = (text: string) =>
  fc
    .array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', '', ...CHARACTERS, ...text)), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) =>
      edits
        .reduce(
          (result, [at, removed, added]) => result.toSpliced(at % (result.length + 1), removed, ...added),
          [...text],
        )
        .join(''),
    );

/** The differences that the manual names, in which the schema is the stricter. */
const DOCUMENTED: Record<string, (value: any) => boolean> = {
  IsEmail: (text) => /[^ -~]|"/.test(text),
  IsEnum: (value) => value === 'Small' || value === 'Large',
  IsLatitude: (text) => text.includes(','),
  IsLongitude: (text) => text.includes(','),
  IsRFC3339: (text) => /-(02-(29|3)|(0[469]|11)-31)|:60/.test(text),
  IsStrongPassword: (text) => text.includes('😀'),
  Matches: (text) => text.includes('😀'),
  IsISO31661Alpha2: (text) => text.includes('ß'),
  IsISO31661Alpha3: (text) => text.includes('ß'),
  IsISO4217CurrencyCode: (text) => text.includes('ß'),
};

describe.each(Object.entries(RULE_EXAMPLES))('@%s', (name, examples) => {
  it('agrees with the pipe as far as its row says', async () => {
    for (const [args, ...seeds] of examples) {
      const dto = classWith({ value: { decorators: [(classValidator as any)[name](...args)] } });
      const schema = inputSchema(dto, { validations: [STRICT] });
      const accepts = compile(schema);
      const exact = !schema.properties?.value.description && !rows[name].aside;
      const variants = seeds.filter((seed) => typeof seed === 'string').map(near);
      const mutants = variants.length ? fc.sample(fc.oneof(...variants), { seed: 31, numRuns: 40 * SCALE }) : [];

      const disagreements = [];
      for (const value of [...seeds, ...OTHERS, ...mutants]) {
        const { accepted, thrown } = await verdictOn(dto, { value });
        const passes = accepts(value === undefined ? {} : { value });
        if (thrown && !faultsBehind(thrown, dto, { value }, STRICT).length) disagreements.push({ args, throws: value });
        if (accepted && !passes && !DOCUMENTED[name]?.(value)) disagreements.push({ args, refuses: value });
        if (!accepted && !thrown && passes && exact) disagreements.push({ args, accepts: value });
      }
      expect(disagreements.slice(0, 5)).toEqual([]);
    }
  }, 600_000);

  it('has patterns that do not backtrack on long text', () => {
    for (const [args, ...seeds] of examples) {
      const dto = classWith({ value: { decorators: [(classValidator as any)[name](...args)] } });
      const accepts = compile(inputSchema(dto, { validations: [STRICT] }));
      // Exponential backtracking on any of these would never end.
      for (const seed of seeds.filter((seed) => typeof seed === 'string')) {
        for (let at = 0; at < seed.length; at++) {
          const value = `${seed.slice(0, at)}${seed.slice(at, at + 2).repeat(200)}\u0000`;
          expect(typeof accepts({ value })).toBe('boolean');
        }
      }
    }
  });
});
