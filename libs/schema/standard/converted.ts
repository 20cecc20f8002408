import { isRecord, memoized, once, type JsonSchema } from '../../wire/index.js';
import { sameJson } from '../compose/index.js';
import { madeEarlier, mayBeFromLoading } from '../input/clock.js';
import { arkTypeOptions } from './arktype.js';
import type { Marked } from './marks.js';
import type { Side, StandardSchema } from './standard-schema.js';
import { valibotOptions } from './valibot.js';
import { zodOptions } from './zod.js';

/** One side of a Standard Schema, as its library describes it. */
export interface Converted {
  schema: Marked;
  /** The originals of its patterns, by their source, since the libraries drop the flags. */
  regExps: Map<string, RegExp>;
}

/** By vendor. Any other library is taken at its word. */
const OPTIONS = new Map<unknown, (side: Side, regExps: Converted['regExps']) => object>([
  ['zod', zodOptions],
  ['valibot', valibotOptions],
  ['arktype', arkTypeOptions],
]);

/** Whether parsing drops the members that an object does not declare. */
export const dropsUndeclared = (schema: StandardSchema): boolean =>
  ['zod', 'valibot'].includes(schema['~standard'].vendor!);

/** A default that a function gives, such as a new UUID, would make each start's schema another. */
function dropUnstableDefaults(first: unknown, second: unknown): void {
  if (typeof first !== 'object' || !first || typeof second !== 'object' || !second) return;
  for (const [key, value] of Object.entries(first)) {
    const other = (second as JsonSchema)[key];
    // A property may be named `default` too.
    if (key === 'properties' && isRecord(value))
      for (const name in value) dropUnstableDefaults(value[name], (other as JsonSchema | undefined)?.[name]);
    else if (key !== 'default') dropUnstableDefaults(value, other);
    else if (!sameJson(value, other) || mayBeFromLoading(value)) delete (first as JsonSchema).default;
  }
}

function convert(standard: StandardSchema, side: Side): Converted | Error {
  const { jsonSchema, vendor } = standard['~standard'];
  if (!jsonSchema) return new Error('it has no JSON Schema');
  const regExps = new Map<string, RegExp>();
  const options = { target: 'draft-2020-12', libraryOptions: OPTIONS.get(vendor)?.(side, regExps) };
  const text = (): string =>
    JSON.stringify(jsonSchema[side](options), (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
  try {
    const first = text();
    const schema = JSON.parse(first) as Marked;
    const others = side === 'input' && first.includes('"default"') ? madeEarlier(text) : [];
    for (const other of others) dropUnstableDefaults(schema, JSON.parse(other));
    return { schema, regExps };
  } catch (error) {
    // The specification lets a library throw on a schema that it cannot convert.
    return new Error(`making its JSON Schema threw "${(error as Error).message}"`);
  }
}

const sidesOf = memoized((standard: StandardSchema) => ({
  input: once(() => convert(standard, 'input')),
  output: once(() => convert(standard, 'output')),
}));

/** An error says why there is none. */
export const convertedOf = (standard: StandardSchema, side: Side): Converted | Error => sidesOf(standard)[side]();
