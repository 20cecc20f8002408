import { type } from 'arktype';
import * as classValidator from 'class-validator';
import { Transform } from 'class-transformer';
import fc from 'fast-check';
import { alpha, alphanumeric } from 'validator/lib/alpha.js';
import { z } from 'zod';
import { portablePattern } from '../../libs/schema/compose/index.js';
import { inputSchema } from '../../libs/schema/input/index.js';
import { standardInputSchema, type StandardSchema } from '../../libs/schema/index.js';
import { classWith, SCALE, STRICT, verdictOn } from './pipe-oracle.js';
import type { Trial } from './regex-engines.js';
import { RULE_EXAMPLES } from './rule-examples.js';

/** A trial, with what the server says of each text. */
export interface Judged extends Trial {
  name: string;
  accepted: boolean[];
  /** The schema claims to refuse all that the server does. */
  exact?: boolean;
}

/** Characters on which the engines' `\s`, `\d`, `\w`, `\b`, `.` and `$` disagree, and some plain ones. */
const CHARACTERS = [...'aAbkzZ019 _-.@&[^/\0\t\n\v\r\x1c\x85\xa0éÉßſЖж٣\u212a\u2028\u3000\ufeff'];

/** The texts, and others with a character or two put in, replaced or taken out. */
export function textsNear(seeds: string[], count = 25, more = ['😀']): string[] {
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...CHARACTERS, ...more));
  const near = fc.tuple(fc.constantFrom(...seeds), fc.array(edit, { minLength: 1, maxLength: 2 }));
  const edited = fc
    .sample(near, { seed: 7, numRuns: count * SCALE })
    .map(([seed, edits]) =>
      edits.reduce((text, [at, cut, added]) => text.toSpliced(at % (text.length + 1), cut, added), [...seed]).join(''),
    );
  return [...new Set(['', ...seeds, ...seeds.map((seed) => `${seed}\n`), ...edited])];
}

async function throughPipe(name: string, decorators: PropertyDecorator[], texts: string[]): Promise<Judged> {
  const dto = classWith({ value: { decorators } });
  const accepted = await Promise.all(texts.map(async (value) => (await verdictOn(dto, { value })).accepted));
  return { name, schema: inputSchema(dto, { validations: [STRICT] }).properties!.value, texts, accepted };
}

export function ruleTrials(): Promise<Judged[]> {
  const locales = (alphabets: object) => Object.keys(alphabets).map((locale) => [[locale], 'Ab', 'Жж', 'é']);
  const examples = { ...RULE_EXAMPLES };
  examples.IsAlpha = [...examples.IsAlpha, ...(locales(alpha) as never[])];
  examples.IsAlphanumeric = [...examples.IsAlphanumeric, ...(locales(alphanumeric) as never[])];
  const rules = Object.entries(examples).flatMap(([name, each]) =>
    each.flatMap(([args, ...values]) => {
      const seeds = values.filter((value) => typeof value === 'string');
      if (!seeds.length) return [];
      // The manual names these differences: an astral character counts for two, and `ſ` has an ASCII capital.
      const texts = textsNear(seeds).filter(
        (text) => !/^(Matches|IsStrongP|IsISO\d+[AC]|IsBIC)/.test(name) || !/[😀ßſ]/u.test(text),
      );
      return throughPipe(`@${name}(${args.map(String).join()})`, [(classValidator as any)[name](...args)], texts);
    }),
  );
  const tidyings = [
    Transform(({ value }) => value.trim()),
    Transform(({ value }) => value.trimStart().toLowerCase()),
    Transform(({ value }) => value.trimEnd().toUpperCase()),
    Transform(({ value }) => value.normalize()),
  ].map((transform, index) =>
    throughPipe(
      `tidying ${index}`,
      [transform, classValidator.MinLength(1), classValidator.Matches('^(?:[a-zéж\\x1c\\x85]+|[A-ZÉЖ]+)$')],
      textsNear(['ab', 'AB', 'Éж', '\x1c', '\x85', '\ufeffa', 'a\u3000'], 100),
    ),
  );
  return Promise.all([...rules, ...tidyings]);
}

const STANDARD: [name: string, schema: StandardSchema, ...seeds: string[]][] = [
  ['email', z.email(), 'ann.lee@example.com'],
  ['email of HTML', z.email({ pattern: z.regexes.html5Email }), 'a&b@host'],
  ['email of RFC 5322', z.email({ pattern: z.regexes.rfc5322Email }), '"a b"@example.com'],
  ['email in any script', z.email({ pattern: z.regexes.unicodeEmail }), 'Жж@é.de'],
  ['hostname', z.hostname(), 'shop.example.com'],
  ['emoji', z.emoji(), '😀', '🇳🇿'],
  ['duration', z.iso.duration(), 'P1Y2MT3H', 'P2W'],
  ['datetime', z.iso.datetime({ offset: true }), '2032-02-29T10:00:00+02:00'],
  ['uuid', z.uuid(), '9c5b94b1-35ad-49bb-b118-8e8fc24abf80'],
  ['cidrv6', z.cidrv6(), '2001:db8::/32'],
  ['base64', z.base64(), 'Zm9vZg=='],
  ['e164', z.e164(), '+64211234567'],
  ['affixes', z.string().startsWith('a').includes('-').endsWith('z'), 'a\x85-z'],
  ['flags', z.string().regex(/^(?!k)\S\p{Lu}$/iu), 'aж', 'ké'],
  ['template', z.templateLiteral([z.string(), '@', z.number()]), 'a@1.5'],
  ['xor', z.xor([z.string().regex(/\d/), z.string().regex(/[٣a]/)]), '٣', 'a1'],
  ['loose xor', z.xor([z.string().regex(/\ba/), z.string().regex(/ba/)]), 'ba', 'a'],
  ['trimmed', type('string.trim.preformatted'), 'a b'],
  ['ISO date', type('string.date.iso'), '2031-07-09T14:05'],
] as never;

export const standardTrials = (): Judged[] =>
  STANDARD.map(([name, standard, ...seeds]) => {
    const texts = textsNear(seeds, 60, []);
    const accepted = texts.map((text) => !(standard['~standard'].validate(text) as { issues?: unknown }).issues);
    return { name, schema: standardInputSchema(standard)!, texts, accepted };
  });

const ATOMS =
  String.raw`a b k é Ж \- \. \/ \0 \cJ \v \u2028 \x85 . \s \S \d \D \w \W \p{Lu} \P{L} \p{ASCII} [ab] [^a] [^\d\s]
  [\w-] [^\W_] [a&&b] [[a] [+--] [a-k-z] [\b] [] [^] [\S\n] [\u0080-\uffff] [^\p{Ll}] [😀-😏] [\^&~|] \1`.split(/\s+/);

export const { expression } = fc.letrec<{ expression: string; element: string }>((tie) => ({
  expression: fc
    .array(fc.array(tie('element'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((elements) => elements.join('')).join('|')),
  element: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 6,
      arbitrary: fc
        .tuple(fc.constantFrom(...ATOMS), fc.constantFrom('', '', '', '*', '+', '??', '{2}', '{0,40}', '{1,1001}'))
        .map((parts) => parts.join('')),
    },
    { weight: 1, arbitrary: fc.constantFrom('^', '$', '$', '\\b', '\\B') },
    {
      weight: 2,
      arbitrary: fc
        .tuple(
          fc.constantFrom('(#)', '(?:#)*', '(?:#){1,30}', '(?<n>#)?', '(?=#)', '(?!#)', '(?<!#)'),
          tie('expression'),
        )
        .map(([group, inside]) => group.replace('#', () => inside)),
    },
  ),
}));

export function randomTrials(): Judged[] {
  const frames = fc.constantFrom('A', '^(?:A)$', '^A', '^(?!B)(?:A)$', '^(?=B)A', '^(?!(?:B)$)[a-z]*$', '^(?!B$)');
  const flags = fc.constantFrom('', '', 'u', 'u', 'i', 'iu', 's', 'm', 'y', 'my', 'v');
  const seeds = [...CHARACTERS, 'ab', 'a\r\n', 'aa'];
  const [plain, astral] = [[], ['😀']].map((more) => textsNear([...seeds, ...more], 40 / SCALE, more));
  return fc
    .sample(fc.tuple(frames, expression, expression, flags), { seed: 11, numRuns: 500 * SCALE })
    .flatMap(([frame, A, B, flag]) => {
      const source = frame.replace(/[AB]/g, (name) => (name === 'A' ? A : B));
      // Under `v`, V8 miscounts a repeated `[^]`.
      if (flag === 'v' && source.includes('[^]')) return [];
      try {
        return new RegExp(source, flag);
      } catch {
        return [];
      }
    })
    .map((regExp) => {
      const { schema, loose } = portablePattern(regExp);
      const texts = /[uv]/.test(regExp.flags) ? astral : plain;
      return {
        name: String(regExp),
        schema,
        texts,
        accepted: texts.map((text) => text.search(regExp) >= 0),
        exact: !loose,
      };
    });
}
