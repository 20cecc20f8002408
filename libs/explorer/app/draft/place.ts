import { violationsOf } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { isAbsent, isBlank, isSame } from '../values.js';
import { entryOf, replaced, valueOf, type Entry, type Path } from './entry.js';
import { takesNull, variantName, variantsOf } from './parts.js';
import { blankOf } from './starting-values.js';

/** How a form says that a value is to go: not at all where it makes something new, and with `null` only in JSON. */
export type Emptying = 'omit' | 'text' | 'json';

/** One place in a form, and the edits that can be made to it. */
export interface Place {
  shape: Shape;
  path: Path;
  isRequired: boolean;
  emptying: Emptying;
  entry: Entry;
  /** The same place when the form began. A new row has none. */
  start?: Entry;
  /** The same place in the schema of the resource that is edited, and whether that requires it. */
  output?: Shape;
  isAlwaysHeld?: boolean;
}

export const chosenVariant = ({ shape, entry }: Place): Shape | undefined =>
  variantsOf(shape).find((each) => variantName(each) === entry.variant);

/** The place as its chosen variant describes it. */
export function narrowed(place: Place): Place {
  const shape = chosenVariant(place);
  const start = place.start?.variant === place.entry.variant ? place.start : undefined;
  return shape ? { ...place, shape, start, isRequired: true } : place;
}

export function partsOf({ shape, path, emptying, entry, start, output }: Place): Place[] {
  const rows = (entry.rows ?? []).map((row, index) => ({
    ...{ shape: shape.item(), path: [...path, index], isRequired: true, emptying, entry: row },
    start: start?.rows?.find(({ id }) => id === row.id),
    output: output?.item(),
  }));
  const members = [...(entry.members ?? [])].map(([name, member]) => ({
    ...{ shape: shape.property(name), path: [...path, name], isRequired: shape.requires(name), emptying },
    ...{ entry: member, start: start?.members?.get(name) },
    ...{ output: output?.property(name), isAlwaysHeld: output?.requires(name) },
  }));
  return [...rows, ...members];
}

/** A place and all below it, in the order in which they are drawn. */
export const placesIn = (place: Place): Place[] => [place, ...partsOf(narrowed(place)).flatMap(placesIn)];

function emptyValueAt({ shape, isRequired, emptying, start, output, isAlwaysHeld }: Place): unknown {
  const was = valueOf(start);
  if (start && isBlank(was) && (was !== undefined || !isRequired)) return was;
  if (isRequired) return shape.nullable ? null : undefined;
  if (isBlank(was) || emptying === 'omit') return undefined;
  // `PartialType` lets `null` through for every member, also for one that the resource cannot do without.
  const shapes = isAlwaysHeld && output ? [shape, output] : [shape];
  if (shapes.every(takesNull) && emptying === 'json') return null;
  const takesNoText = (each: Shape): boolean =>
    each.kind === 'string' && !each.choices && !violationsOf(each.schema, '').length;
  return shapes.every(takesNoText) ? '' : undefined;
}

export const emptied = (place: Place): Entry => replaced(place.entry, { value: emptyValueAt(place) });

/** What a control gave. `undefined` means that it is empty. */
export const typed = (place: Place, value: unknown): Entry =>
  replaced(place.entry, { variant: place.entry.variant, value: value === undefined ? emptyValueAt(place) : value });

/** An optional object, added. One that was removed a moment ago comes back as it was. */
export const opened = ({ shape, entry, start }: Place): Entry =>
  replaced(entry, start?.members ? start : { ...entryOf(shape, blankOf(shape)), variant: entry.variant });

export function picked({ entry, start }: Place, variant: Shape): Entry {
  const name = variantName(variant);
  return replaced(entry, start?.variant === name ? start : { ...entryOf(variant, blankOf(variant)), variant: name });
}

export const newRow = ({ shape }: Place, value = blankOf(shape.item())): Entry => entryOf(shape.item(), value);

export function withRows({ shape, isRequired, entry, start }: Place, rows: Entry[]): Entry {
  const was = valueOf(start);
  const isAsItWas = !rows.length && isAbsent(was) && !isRequired && isBlank(shape.schema.default);
  return replaced(entry, { variant: entry.variant, ...(isAsItWas ? { value: was } : { rows }) });
}

/** An entry made anew from edited JSON, in which whatever is unchanged keeps its identity. */
export function retyped(before: Entry, after: Entry): Entry {
  if (isSame(valueOf(before), valueOf(after))) return before;
  const unused = [...(before.rows ?? [])];
  const rows = after.rows?.map((row) => {
    const index = unused.findIndex((each) => isSame(valueOf(each), valueOf(row)));
    return index < 0 ? row : unused.splice(index, 1)[0];
  });
  const member = (name: string, each: Entry): Entry => retyped(before.members?.get(name) ?? each, each);
  const members = after.members && new Map([...after.members].map(([name, each]) => [name, member(name, each)]));
  return replaced(before, { ...after, rows, members });
}
