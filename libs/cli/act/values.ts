import type { ValidateFunction } from 'ajv';
import type { JsonSchema } from '../../wire/index.js';
import type { Budget } from '../time-limit.js';
import type { Choices } from './choices.js';
import { PlainSchema, type Approach } from './plain-schema.js';

export interface Made extends Pick<PlainSchema, 'guesses' | 'files'> {
  value: unknown;
}

const TRIES = 8;

/** Handlers want a due date in the future and a birthday in the past. These are fixed, so that a run repeats. */
const DATES = [
  { minDateTime: '2036-01-01', maxDateTime: '2036-12-31' },
  { minDateTime: '1990-01-01', maxDateTime: '1999-12-31' },
];

/** A value that passes `validate`, the same for the same seed. An error's message says why there is none. */
export async function makeValue(
  schema: JsonSchema,
  suggested: unknown,
  { choices, seed, ...approach }: Approach & { choices: Choices; seed: number },
  validate: ValidateFunction,
  budget: Budget,
): Promise<Made> {
  const { generateSync } = await import('json-schema-faker');
  const options = { optionalsProbability: 0, maxDepth: 50, ...DATES[approach.turn % DATES.length] };
  const sample = (each: JsonSchema): unknown => generateSync(each, { ...options, seed: seed++ });

  return budget.step(() => {
    let objection: string | undefined;
    for (let tries = 0; tries < TRIES; tries++) {
      // One member may call for another, or rule out an alternative.
      const varied = {
        ...approach,
        turn: approach.turn + (tries >> 1),
        optionals: approach.optionals || tries % 2 > 0,
      };
      const plain = new PlainSchema(schema, varied, choices, sample);
      try {
        const value = sample(plain.of(schema, suggested));
        if (validate(value)) return { value, guesses: plain.guesses, files: plain.files };
        const [{ instancePath, message }] = validate.errors!;
        objection ??= `#${instancePath} ${message}`;
      } catch (error) {
        objection ??= (error as Error).message;
      }
    }
    throw new Error(objection);
  });
}
