import { isRecord, memberOf } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { isAbsent, isSame } from '../values.js';

const fromEntries = (entries: [string, unknown][]): Record<string, unknown> =>
  Object.fromEntries(entries.filter(([, value]) => value !== undefined));

/** Whether a place has fields of its own, and is not just any JSON. */
export const hasFields = (shape: Shape): boolean =>
  shape.kind === 'object' && (shape.names.length > 0 || shape.schema.additionalProperties === false);

const MAX_BLANK_DEPTH = 8;

/** What a new form holds: the part of `source` that has a field, and a start for whatever else is required. */
export function startingValue(given: Shape, source: unknown, isRequired = true, depth = 0): unknown {
  const shape = given.variantFor(source) ?? given;
  if (shape.isFile || shape.item().isFile) return undefined;
  if (isAbsent(source) && (!isRequired || depth > MAX_BLANK_DEPTH)) return source;

  if (hasFields(shape)) {
    const member = (name: string): unknown =>
      shape.isTaggedBy(name)
        ? shape.property(name).choices![0].value
        : startingValue(shape.property(name), memberOf(source, name), shape.requires(name), depth + 1);
    return fromEntries(shape.names.map((name) => [name, member(name)]));
  }
  if (shape.kind === 'array') {
    const blanks = shape.item().choices || !shape.schema.minItems ? [] : [undefined];
    const items: unknown[] = [source ?? shape.schema.default ?? blanks].flat();
    return items.map((item) => startingValue(shape.item(), item, true, depth + 1) ?? null);
  }
  if (source !== undefined) return source;
  // A box that must be ticked, as for consent, is the person's to tick.
  if (shape.kind === 'boolean') return shape.schema.default ?? false;
  return shape.isConstant ? shape.choices![0].value : shape.schema.default;
}

/** What to send for a form's value. A field left empty is left out, but one that was emptied must say so. */
export function sentValue(given: Shape, value: unknown, start: unknown, isRequired = true): unknown {
  const shape = given.variantFor(value) ?? given;
  if (isAbsent(value)) {
    if (given.nullable && (isRequired || start !== undefined)) return null;
    const wasPlainText = typeof start === 'string' && !shape.choices && !shape.schema.format;
    return !isRequired && wasPlainText ? '' : undefined;
  }
  if (Array.isArray(value)) {
    if (!value.length && !isRequired && isAbsent(start)) return start;
    return value.map((item, index) => sentValue(shape.item(), item, memberOf(start, index)) ?? null);
  }
  if (!isRecord(value) || !hasFields(shape)) return value;
  const member = (name: string): unknown =>
    sentValue(shape.property(name), memberOf(value, name), memberOf(start, name), shape.requires(name));
  return fromEntries(Object.keys({ ...shape.schema.properties, ...value }).map((name) => [name, member(name)]));
}

/** A patch names only what changes, and what its schema requires. */
export const patchOf = (shape: Shape, body: unknown, current: unknown): unknown =>
  isRecord(body) && shape.kind === 'object'
    ? fromEntries(
        Object.entries(body).filter(([name, value]) => shape.requires(name) || !isSame(value, memberOf(current, name))),
      )
    : body;

/** Carries what was typed over to a newer start. A field that was not touched takes the newer value. */
export function rebased(typed: unknown, oldStart: unknown, newStart: unknown): unknown {
  if (isSame(typed, oldStart)) return newStart;
  if (!isRecord(typed) || !isRecord(oldStart) || !isRecord(newStart)) return typed;
  const member = (name: string): unknown =>
    rebased(memberOf(typed, name), memberOf(oldStart, name), memberOf(newStart, name));
  return fromEntries(Object.keys({ ...newStart, ...typed }).map((name) => [name, member(name)]));
}

/** A number where the text is one. Other text stays, for validation to name. */
export const numberFrom = (text: string): unknown =>
  /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) && isFinite(Number(text)) ? Number(text) : text;

/** The values that a URL's query gives a form. */
export function queryValue(shape: Shape, query: URLSearchParams): Record<string, unknown> {
  const parse = (place: Shape, text: string): unknown => {
    if (place.kind === 'boolean') return text === 'true';
    if (place.choices) return place.choices.find(({ value }) => String(value) === text)?.value ?? text;
    return place.kind === 'number' || place.kind === 'integer' ? numberFrom(text) : text;
  };
  return fromEntries(
    shape.names.map((name) => {
      const place = shape.property(name);
      const texts = query.getAll(name);
      if (!texts.length) return [name, undefined];
      return [name, place.kind === 'array' ? texts.map((text) => parse(place.item(), text)) : parse(place, texts[0])];
    }),
  );
}
