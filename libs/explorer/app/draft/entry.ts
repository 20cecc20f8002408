import { memberOf } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { isAbsent, isPlain, objectOf, textOf } from '../values.js';
import { fieldNames, hasFields, hasRows, variantFor, variantName } from './parts.js';

/** From the top of a form's value, whose members are `query` and `body`. */
export type Path = (string | number)[];

/** What a form holds at one place: JSON as it would be sent, whose rows keep their identity. Never changed in place. */
export interface Entry {
  /** Stays through edits and moves. */
  id: number;
  members?: Map<string, Entry>;
  rows?: Entry[];
  /** Where there are neither members nor rows. */
  value?: unknown;
  /** The `variantName` of the alternative that is chosen. */
  variant?: string;
  /** The server's own key for a row, which the form may not show. */
  key?: string;
  /** Someone else's version of this place, until the user has chosen between the two. */
  theirs?: Entry;
  /** Who removed this row while the other changed it, until the user has said whether it stays. */
  removedBy?: 'me' | 'them';
}

/** Text that is not yet a value. A draft keeps it, and cannot be sent with it. */
export class Unparsed {
  constructor(
    readonly text: string,
    readonly complaint: string,
    readonly isJson = false,
  ) {}
}

const KEY_NAMES = ['id', '_id', 'uuid'];
let lastId = 0;

export const emptyEntry = (): Entry => ({ id: ++lastId });

/** `stored` is the same place in the resource, with the members that a body cannot have. */
export function entryOf(place: Shape, value: unknown, stored?: unknown): Entry {
  const variant = variantFor(place, value);
  const shape = variant ?? place;
  const key = KEY_NAMES.map((name) => memberOf(stored, name)).find((each) => !isAbsent(each));
  const entry = { ...emptyEntry(), variant: variant && variantName(variant), key: textOf(key) || undefined };

  if (hasRows(shape) && Array.isArray(value)) {
    return { ...entry, rows: value.map((row, index) => entryOf(shape.item(), row, memberOf(stored, index))) };
  }
  if (!hasFields(shape) || !isPlain(value)) return { ...entry, value };
  const member = (name: string): Entry => entryOf(shape.property(name), memberOf(value, name), memberOf(stored, name));
  const names = new Set([...fieldNames(shape), ...Object.keys(value)]);
  return { ...entry, members: new Map([...names].map((name) => [name, member(name)])) };
}

export function valueOf(entry: Entry | undefined): unknown {
  const { members, rows, value } = entry ?? {};
  if (members) return objectOf(members.keys(), (name) => valueOf(members.get(name)));
  return rows ? rows.map(valueOf) : value;
}

export const withMember = (entry: Entry, name: string, member: Entry): Entry => ({
  ...entry,
  members: new Map(entry.members).set(name, member),
});

/** Other content for the same place. */
export const replaced = ({ id, key, theirs, removedBy }: Entry, content: Partial<Entry>): Entry => ({
  ...content,
  id,
  key,
  theirs,
  removedBy,
});

export const needsChoice = ({ theirs, removedBy }: Entry): boolean => !!(theirs ?? removedBy);

export const holdsChoice = (entry: Entry): boolean =>
  needsChoice(entry) || [...(entry.rows ?? entry.members?.values() ?? [])].some(holdsChoice);
