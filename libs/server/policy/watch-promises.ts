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

function watch(start: unknown, names: Set<string>, seen: Set<object>): void {
  const found = [start];
  while (found.length > 0) {
    const value = found.pop();
    if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) continue;
    seen.add(value);
    if (types.isPromise(value)) value.then((settled) => watch(settled, names, seen)).catch(() => undefined);
    else if (Array.isArray(value) || types.isSet(value) || types.isMap(value))
      value.forEach((item: unknown) => found.push(item));
    else {
      // An instance's other members may lead to an ORM's whole state.
      const isPlain = !classOf(value);
      for (const name of Object.keys(value)) {
        const member = getterOf.call(value, name) ? undefined : (value as Record<string, unknown>)[name];
        if (isObject(member) && !types.isDate(member) && (isPlain || names.has(name) || types.isPromise(member)))
          found.push(member);
      }
    }
  }
}

/**
 * Listens to the promises in a handler's result that will be awaited late or never. Node ends the process when one
 * rejects unheard. Whoever does await it still gets the error.
 */
export const watchPromises = (result: unknown, document?: DocumentPlan): void =>
  watch(result, document ? namesIn(document) : new Set(), new Set());
