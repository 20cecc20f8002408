import { memberOf } from '../../../client/internal.js';
import { numberFrom } from '../exact-json.js';
import type { Shape } from '../shape.js';
import { isPlain, objectOf } from '../values.js';
import { fieldNames, hasFields, hasRows, takesFiles, takesNull, variantFor } from './parts.js';

const MAX_BLANK_DEPTH = 8;

/** The part of stored data that a body can say. It adds nothing. */
export function writable(place: Shape, stored: unknown): unknown {
  const shape = variantFor(place, stored) ?? place;
  if (takesFiles(shape)) return undefined;
  if (hasRows(shape) && Array.isArray(stored)) return stored.map((row) => writable(shape.item(), row));
  if (!hasFields(shape) || !isPlain(stored)) return stored;

  const further = shape.schema.additionalProperties ? Object.keys(stored) : [];
  return objectOf([...fieldNames(shape), ...further.filter((name) => !shape.names.includes(name))], (name) => {
    const [member, value] = [shape.property(name), memberOf(stored, name)];
    return value === null && !takesNull(member) ? undefined : writable(member, value);
  });
}

/** What a place that must have a value starts with. */
export function blankOf(shape: Shape, depth = 0): unknown {
  if (takesFiles(shape) || depth > MAX_BLANK_DEPTH) return undefined;
  if (hasFields(shape)) return filled(shape, writable(shape, shape.schema.default) ?? {}, depth);
  if (shape.schema.default !== undefined) return shape.schema.default;
  if (hasRows(shape)) return shape.schema.minItems && !shape.item().choices ? [blankOf(shape.item(), depth + 1)] : [];
  if (shape.nullable) return null;
  // A box that must be ticked, as for consent, is the person's to tick.
  if (shape.kind === 'boolean') return false;
  return shape.isConstant ? shape.choices![0].value : undefined;
}

/** Something new, with a start for what it requires. A list shows its default, so that it can be emptied. */
export function filled(place: Shape, given: unknown, depth = 0): unknown {
  if (given === undefined) return blankOf(place, depth);
  const shape = variantFor(place, given) ?? place;
  if (hasRows(shape) && Array.isArray(given)) return given.map((row) => filled(shape.item(), row, depth + 1));
  if (!hasFields(shape) || !isPlain(given)) return given;
  return objectOf(new Set([...fieldNames(shape), ...Object.keys(given)]), (name) => {
    const [member, value] = [shape.property(name), memberOf(given, name)];
    if (shape.isTaggedBy(name)) return member.choices![0].value;
    if (value !== undefined || shape.requires(name)) return filled(member, value, depth + 1);
    return hasRows(member) ? member.schema.default : undefined;
  });
}

/** A resource as its edit form first shows it. What the server holds is never added to below the top. */
export function startOfEdit(place: Shape, held: unknown, payload: unknown): unknown {
  const given = { ...(held as object), ...(isPlain(payload) && payload) };
  const shape = variantFor(place, given) ?? place;
  const start = writable(shape, given);
  if (!hasFields(shape) || !isPlain(start)) return start;
  return objectOf(new Set([...fieldNames(shape), ...Object.keys(start)]), (name) => {
    const [member, value] = [shape.property(name), memberOf(start, name)];
    const isFixed = member.isConstant && !member.nullable && member.kind !== 'boolean';
    return shape.requires(name) && (value === undefined || isFixed) ? blankOf(member) : value;
  });
}

/** The values that a URL's query gives a form. */
export function queryValue(shape: Shape, query: URLSearchParams): Record<string, unknown> {
  const parse = (place: Shape, text: string): unknown => {
    if (place.kind === 'boolean' && /^(true|false)$/.test(text)) return text === 'true';
    if (place.choices) return place.choices.find(({ value }) => String(value) === text)?.value ?? text;
    return place.kind === 'number' || place.kind === 'integer' ? numberFrom(text) : text;
  };
  return objectOf(shape.names, (name) => {
    const place = shape.property(name);
    const texts = query.getAll(name).filter(Boolean);
    if (!texts.length) return undefined;
    return place.kind === 'array' ? texts.map((text) => parse(place.item(), text)) : parse(place, texts[0]);
  });
}
