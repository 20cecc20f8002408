import { types } from 'node:util';
import { classOf, shapesInside } from '../../schema/index.js';
import { isObject, memoized } from '../../wire/index.js';
import { withEmbedded } from '../model/documents/all-documents.js';
import type { DocumentPlan } from '../model/model.js';

/** Runs no getter, so it loads nothing. */
export const ownValueOf = (owner: object, name: string): unknown => Object.getOwnPropertyDescriptor(owner, name)?.value;

/** The properties that can lead from a document's resource, or from a page of them, to something that goes out. */
const namesIn = memoized((document: DocumentPlan): Set<string> => {
  const fields = withEmbedded([document]).flatMap(({ shape }) => shape.fields);
  const nested = shapesInside(fields).flatMap((shape) => shape.fields);
  return new Set(['items', 'meta', ...[...fields, ...nested].map(({ property }) => property)]);
});

/** Unlike a descriptor, this allocates nothing. */
const getterOf = Reflect.get(Object.prototype, '__lookupGetter__') as (this: object, name: string) => unknown;

/** Adds those of an object's members that may lead to a promise. */
function addMembers(value: object, names: Set<string>, found: unknown[]): void {
  for (const name in value) {
    if (!Object.hasOwn(value, name) || getterOf.call(value, name)) continue;
    const member = (value as Record<string, unknown>)[name];
    if (!isObject(member) || member instanceof Date) continue;
    // An instance's other members may lead to an ORM's whole state.
    if (names.has(name) || !classOf(value) || types.isPromise(member)) found.push(member);
  }
}

function watch(start: unknown, names: Set<string>, seen: Set<object>): void {
  const found = [start];
  while (found.length > 0) {
    const value = found.pop();
    if (typeof value !== 'object' || value === null || seen.has(value)) continue;
    const { length } = found;
    if (Object.getPrototypeOf(value) === Object.prototype) addMembers(value, names, found);
    else if (types.isPromise(value)) {
      seen.add(value);
      value.then((settled) => watch(settled, names, seen)).catch(() => undefined);
    } else if (Array.isArray(value) || types.isSet(value) || types.isMap(value))
      value.forEach((item: unknown) => found.push(item));
    else if (!ArrayBuffer.isView(value)) addMembers(value, names, found);
    // Most rows lead nowhere, and so cannot be part of a cycle.
    if (found.length > length) seen.add(value);
  }
}

/**
 * Marks as handled the promises in a handler's result, which are awaited late or never. An unhandled rejection would
 * end the process. Whoever awaits one still gets its error.
 */
export const watchPromises = (result: unknown, document?: DocumentPlan): void =>
  watch(result, document ? namesIn(document) : new Set(), new Set());
