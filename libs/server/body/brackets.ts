import { groupBy } from '../../wire/index.js';
import type { InputPlace } from '../model/inputs/input-place.js';

// `qs` goes by the names alone: it makes a list of `stock[12]`, and an object wherever a client asks for one.
// Here the schema says what may stand where.

const WELL_FORMED = /^[^[\]]+(\[[^[\]]*\])*$/;

interface Field {
  name: string;
  /** The steps in brackets that are still to be taken. */
  steps: string[];
  values: unknown[];
}

/** A name that the schema has no place for. */
export class Unreadable extends Error {
  constructor(
    readonly parameter: string,
    why: string,
  ) {
    super(`${parameter} cannot be read: ${why}`);
  }
}

/** What stands before the brackets. */
export const familyOf = (name: string): string => name.split('[', 1)[0];

const isIndex = (step: string): boolean => /^\d*$/.test(step);

function byStep(fields: Field[]): [string, Field[]][] {
  const groups = [...groupBy(fields, ({ steps }) => steps[0])];
  return groups.map(([step, group]) => [step, group.map((field) => ({ ...field, steps: field.steps.slice(1) }))]);
}

function itemsOf(fields: Field[], items: InputPlace, isInObject: boolean): unknown[] {
  const groups = byStep(fields).sort(([one], [other]) => Number(one || Infinity) - Number(other || Infinity));
  return groups.flatMap(([step, group]) => {
    if (step !== '') return [nested(group, items, isInObject)];
    const deeper = group.find(({ steps }) => steps.length > 0);
    if (deeper) throw new Unreadable(deeper.name, 'it needs the index of its item, as in [0]');
    return group.flatMap(({ values }) => values);
  });
}

/** Where no type is declared, an object is made only inside one that is: a handler may be counting on text. */
function nested(fields: Field[], place: InputPlace, isInObject: boolean): unknown {
  const bare = fields.filter(({ steps }) => steps.length === 0).flatMap(({ values }) => values);
  const inner = fields.filter(({ steps }) => steps.length > 0);
  if (inner.length === 0) return bare.length === 1 ? bare[0] : bare;

  const { types } = place;
  const named = inner.find(({ steps }) => !isIndex(steps[0]));
  if (!named && (types.has('array') || types.size === 0)) return [...bare, ...itemsOf(inner, place.items, isInObject)];
  const { name } = named ?? inner[0];
  if (!types.has('object') && !(types.size === 0 && isInObject))
    throw new Unreadable(name, types.has('array') ? 'a list takes only indexes' : 'its value has no members');
  if (bare.length > 0) throw new Unreadable(name, 'its object was also sent as text');
  const members = byStep(inner).map(([step, group]) => {
    if (step === '' || step === '__proto__' || !place.takes(step))
      throw new Unreadable(group[0].name, 'there is no such member');
    return [step, nested(group, place.member(step), true)] as const;
  });
  return Object.fromEntries(members);
}

/** The value that the names of one family spell, such as `kind[]`, `kind[0]` or `filter[kind]`, or else `Unreadable`. */
export function readBrackets(pairs: [name: string, value: unknown][], place: InputPlace, maxDepth: number): unknown {
  try {
    const fields = pairs.map(([name, value]): Field => {
      const steps = name.replaceAll(']', '').split('[').slice(1);
      if (!WELL_FORMED.test(name)) throw new Unreadable(name, 'its brackets are malformed');
      if (steps.length > maxDepth) throw new Unreadable(name, `it is nested more than ${maxDepth} deep`);
      return { name, steps, values: [value].flat() };
    });
    return nested(fields, place, false);
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}
