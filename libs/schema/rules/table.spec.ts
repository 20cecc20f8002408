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

/** The manual says what these leave to the server. */
const LOOSER = ['IsEmail', 'IsUrl', 'IsFQDN', 'IsIP', 'IsDateString', 'IsISO8601'];

/** The values on which the manual says that schema and server differ. */
const DOCUMENTED: Record<string, (value: any) => boolean> = {
  IsEmail: (text) => /[^ -~]|"/.test(text),
  IsEnum: (value) => value === 'Small' || value === 'Large',
  IsLatitude: (value) => /,|e-/.test(value),
  IsLongitude: (value) => /,|e-/.test(value),
  IsRFC3339: (text) => /-(02-(29|3)|(0[469]|11)-31)|:60/.test(text),
  IsStrongPassword: (text) => text.includes('😀'),
  IsSurrogatePair: (text) => /\p{Surrogate}/u.test(text),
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
      const exact = !schema.properties?.value.description && !LOOSER.includes(name);
      const variants = seeds.filter((seed) => typeof seed === 'string').map(near);
      const mutants = variants.length ? fc.sample(fc.oneof(...variants), { seed: 31, numRuns: 40 * SCALE }) : [];

      // Exponential backtracking on one of these would never end.
      const repetitive = seeds
        .filter((seed) => typeof seed === 'string')
        .flatMap((seed) =>
          [...seed].map((next, at) => `${seed.slice(0, at)}${`${next}${seed[at + 1] ?? ''}`.repeat(60)}<`),
        );

      const disagreements = [];
      for (const value of [...seeds, ...OTHERS, ...mutants, ...repetitive]) {
        const { accepted, thrown } = await verdictOn(dto, { value });
        const passes = accepts(value === undefined ? {} : { value });
        if (thrown && !faultsBehind(thrown, dto, { value }, STRICT).length) disagreements.push({ args, throws: value });
        if (accepted && !passes && !DOCUMENTED[name]?.(value)) disagreements.push({ args, refuses: value });
        if (!accepted && !thrown && passes && exact && !DOCUMENTED[name]?.(value))
          disagreements.push({ args, accepts: value });
      }
      expect(disagreements.slice(0, 5)).toEqual([]);
    }
  }, 600_000);
});
