import { isObject, type JsonSchema } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import { choicesIn, type Choice } from './listed-choices.js';

export interface Field {
  schema: JsonSchema;
  /** The part of that which has `items`, if any does. */
  list: JsonSchema | undefined;
  isRequired: boolean;
  /** From the link's payload. */
  suggested: unknown;
}

function promptFor(value: unknown, { language }: Site): string {
  if (typeof value !== 'boolean') return String(value);
  const word = value ? 'Yes' : 'No';
  return language?.text(word) ?? word;
}

function selectedIn({ schema, isRequired, suggested }: Field): unknown[] | undefined {
  // Sent back as "false", a default would be refused, or be true to a pipe that converts implicitly.
  const value = suggested ?? (typeof schema.default === 'boolean' && !isRequired ? undefined : schema.default);
  if (value !== undefined && value !== null) return [value].flat();
  // Told of no selection, HAL Explorer makes the first choice for its user. Told of an empty one, it sends that.
  return isRequired ? [] : undefined;
}

/** The `options` of a field, if it is a choice. What its schema lists comes first, since that may be narrowed. */
export function optionsOf(field: Field, linked: object | undefined, site: Site): object | undefined {
  const { schema, list, isRequired } = field;
  // A tuple has `items: false`.
  const listed = choicesIn(list ? list.items || {} : schema)?.filter(({ value }) => !isObject(value));
  if (!listed && !linked) return undefined;

  // HAL Explorer needs text for a single choice, and takes `0` or `false` for no value. A list it sends as it is given.
  const keepsTypes = list && (listed ?? []).every(({ value }) => value);
  const spelt = (value: unknown): unknown => (keepsTypes ? value : String(value));
  const entryOf = ({ value, prompt }: Choice): object | string =>
    value === '' ? value : { prompt: prompt ?? promptFor(value, site), value: spelt(value) };
  return {
    ...(listed ? { inline: listed.map(entryOf) } : linked),
    minItems: list ? list.minItems : Number(isRequired),
    maxItems: list ? list.maxItems : 1,
    selectedValues: selectedIn(field)?.map(spelt),
  };
}
