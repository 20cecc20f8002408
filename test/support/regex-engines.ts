import { execFileSync, spawnSync } from 'node:child_process';
import { RE2JS } from 're2js';
import { mapSubschemas, type JsonSchema } from '../../libs/wire/index.js';

/** For each pattern, the texts to look for it in. */
export type Questions = Map<string, string[]>;

/** Answers for each pattern and text whether there is a match. Throws if a pattern does not compile. */
export type Engine = (questions: Questions) => boolean[][];

// A warning tells of syntax that a later Python will read otherwise.
const PYTHON = `
import json, re, sys
questions = json.loads(sys.stdin.buffer.read())
def answers(pattern, texts):
    try: compiled = re.compile(pattern)
    except Exception as error: sys.exit(f'{ascii(pattern)}: {error}')
    return [compiled.search(text) is not None for text in texts]
json.dump([answers(*question) for question in questions], sys.stdout)`;

const python: Engine = (questions) =>
  JSON.parse(
    execFileSync('python3', ['-W', 'error', '-c', PYTHON], {
      input: JSON.stringify([...questions]),
      encoding: 'utf8',
      maxBuffer: Infinity,
    }),
  );

const re2: Engine = (questions) =>
  [...questions].map(([pattern, texts]) => {
    const compiled = RE2JS.compile(pattern);
    return texts.map((text) => compiled.matcher(text).find());
  });

export const javaScript: Engine = (questions) =>
  [...questions].map(([pattern, texts]) => {
    const compiled = new RegExp(pattern, 'u');
    return texts.map((text) => compiled.test(text));
  });

const hasPython = spawnSync('python3', ['--version']).status === 0;

/** Python is left out where it is not installed. */
export const OTHER_ENGINES: [name: string, engine: Engine | undefined][] = [
  ['RE2', re2],
  ['Python', hasPython ? python : undefined],
];

export function patternsIn(schema: JsonSchema): string[] {
  const found = [schema.pattern ?? [], Object.keys(schema.patternProperties ?? {})].flat();
  mapSubschemas(schema, (subschema) => (found.push(...patternsIn(subschema)), subschema));
  return found;
}

/** A schema for text, and the texts to put to it. */
export interface Trial {
  schema: JsonSchema;
  texts: string[];
}

/** Whether each schema accepts each of its texts, in a validator that has this engine and ignores formats. */
export function verdictsOf(engine: Engine, trials: Trial[]): boolean[][] {
  const asked = new Map<string, Set<string>>();
  for (const { schema, texts } of trials) {
    for (const pattern of patternsIn(schema)) asked.set(pattern, new Set([...(asked.get(pattern) ?? []), ...texts]));
  }
  const questions: Questions = new Map([...asked].map(([pattern, texts]) => [pattern, [...texts]]));
  const answers = engine(questions);
  const matches = new Map(
    [...questions].map(([pattern, texts], index) => [pattern, new Set(texts.filter((_, at) => answers[index][at]))]),
  );

  const accepts = (schema: JsonSchema, text: string): boolean => {
    const { type = 'string', pattern, minLength = 0, maxLength = Infinity, allOf = [], anyOf, oneOf, not } = schema;
    const passing = (branches: JsonSchema[]) => branches.filter((branch) => accepts(branch, text)).length;
    const { length } = [...text];
    return (
      [type].flat().includes('string') &&
      (schema.enum?.includes(text) ?? true) &&
      (!('const' in schema) || schema.const === text) &&
      (pattern === undefined || matches.get(pattern)!.has(text)) &&
      length >= minLength &&
      length <= maxLength &&
      passing(allOf) === allOf.length &&
      (!anyOf || passing(anyOf) > 0) &&
      (!oneOf || passing(oneOf) === 1) &&
      (!not || !accepts(not, text))
    );
  };
  return trials.map(({ schema, texts }) => texts.map((text) => accepts(schema, text)));
}
