import { asConverted, inputFields, SchemaWalk } from '../../../schema/index.js';
import { isRecord, memberOf, memoized } from '../../../wire/index.js';
import type { Query } from '../model.js';
import type { Input } from './types.js';

/** A small object or list that fits the schema, and that a transform gives back only if it parses JSON. */
function sampleFor(place: SchemaWalk, isItem = false): unknown {
  if (place.types.has('array') && !isItem) return [sampleFor(place.items(), true)];
  const [name = 'name'] = place.propertyNames;
  return isItem && !place.types.has('object') ? 7 : { [name]: '7' };
}

/** A class may add defaults and convert values, so only the outline counts. */
function resembles(value: unknown, sample: unknown): boolean {
  if (Array.isArray(sample)) return Array.isArray(value) && value.length === 1 && resembles(value[0], sample[0]);
  if (!isRecord(sample)) return Number(value) === sample;
  return (
    isRecord(value) && Object.keys(sample).every((name) => name in value) && !JSON.stringify(value).includes('\\"')
  );
}

/** Runs the transform on a sample. Reading its source would miss a `JSON.parse` inside a helper. */
function parses({ dto, validations, schema }: Input, name: string): boolean {
  const sample = sampleFor(new SchemaWalk(schema).property(name));
  try {
    return resembles(memberOf(asConverted(dto!, { [name]: JSON.stringify(sample) }, validations[0]), name), sample);
  } catch {
    return false;
  }
}

/** The parameters whose text a `@Transform` parses as JSON: `?where={"kind":"pea"}`. */
export const jsonParametersOf = memoized(({ inputs }: Query): string[] =>
  inputs.flatMap((input) => {
    if (!input.dto || input.key !== undefined || input.standardSchema) return [];
    const walk = new SchemaWalk(input.schema);
    const mayNest = (name: string): boolean => {
      const { types } = walk.property(name);
      return types.size === 0 || types.has('object') || types.has('array');
    };
    return inputFields(input.dto, input.validations[0])
      .filter(({ name, transformed }) => transformed && mayNest(name) && parses(input, name))
      .map(({ name }) => name);
  }),
);
