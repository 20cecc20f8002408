import type { Snapshot } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { brief, isObject, keysOf, own, type JsonObject } from '../json.js';
import type { Change } from './change.js';

/** A context goes by its schema's name, so `renames` holds for both. */
export function contextChanges(before: Snapshot, after: Snapshot, renames: Map<string, string>): Change[] {
  const successorOf = (name: string): string => (own(after.contexts, name) ? name : (renames.get(name) ?? name));
  const successors = Object.keys(before.contexts).map(successorOf);
  return [
    ...Object.entries(before.contexts).flatMap(([name, context]): Change[] => {
      const successor = own(after.contexts, successorOf(name));
      if (!successor) return [{ effect: 'breaking', subject: `context ${name}`, message: 'was removed' }];
      return termChanges(`context ${successorOf(name)}`, termsOf(context), termsOf(successor));
    }),
    ...Object.keys(after.contexts)
      .filter((name) => !successors.includes(name))
      .map((name): Change => ({ effect: 'compatible', subject: `context ${name}`, message: 'was added' })),
  ];
}

const termsOf = (context: JsonObject): JsonObject => (isObject(context['@context']) ? context['@context'] : context);

function termChanges(subject: string, before: JsonObject, after: JsonObject): Change[] {
  return keysOf(before, after).flatMap((term): Change[] => {
    const [was, is] = [own(before, term), own(after, term)];
    if (canonical(was) === canonical(is)) return [];
    if (is === undefined) return [{ effect: 'breaking', subject, message: `${term}: was removed` }];
    if (was === undefined) return [{ effect: 'compatible', subject, message: `${term}: was added` }];
    return [{ effect: 'breaking', subject, message: `${term}: went from ${brief(was)} to ${brief(is)}` }];
  });
}
