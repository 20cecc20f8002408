import { isRecord, type Snapshot } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { brief, keysOf, own, type JsonObject } from '../json.js';
import type { Change } from './change.js';

/** A context goes by its schema's name, so `renames` holds for both. */
export function contextChanges(before: Snapshot, after: Snapshot, renames: Map<string, string>): Change[] {
  const successorOf = (name: string): string => (own(after.contexts, name) ? name : (renames.get(name) ?? name));
  const successors = Object.keys(before.contexts).map(successorOf);
  // One context refers to another by its file's name.
  const fileOf = (name: string): string => `${encodeURIComponent(name.toWellFormed())}.jsonld`;
  const files = new Map<unknown, string>(
    Object.keys(before.contexts).map((name) => [fileOf(name), fileOf(successorOf(name))]),
  );
  const relink = (key: string, value: unknown): unknown => (key === '@context' && files.get(value)) || value;
  const relinked = (context: JsonObject): JsonObject => JSON.parse(JSON.stringify(context), relink) as JsonObject;
  return [
    ...Object.entries(before.contexts).flatMap(([name, context]): Change[] => {
      const successor = own(after.contexts, successorOf(name));
      if (!successor) return [{ effect: 'breaking', subject: `context ${name}`, message: 'was removed' }];
      return termChanges(`context ${successorOf(name)}`, '', termsOf(relinked(context)), termsOf(successor));
    }),
    ...Object.keys(after.contexts)
      .filter((name) => !successors.includes(name))
      .map((name): Change => ({ effect: 'compatible', subject: `context ${name}`, message: 'was added' })),
  ];
}

const termsOf = (context: JsonObject): JsonObject => (isRecord(context['@context']) ? context['@context'] : context);

function termChanges(subject: string, prefix: string, before: JsonObject, after: JsonObject): Change[] {
  return keysOf(before, after).flatMap((term): Change[] => {
    const [was, is] = [own(before, term), own(after, term)];
    const change = (effect: Change['effect'], what: string): Change[] => [
      { effect, subject, message: `${prefix}${term}: ${what}` },
    ];
    if (canonical(was) === canonical(is)) return [];
    if (is === undefined) return change('breaking', 'was removed');
    if (was === undefined) return change('compatible', 'was added');
    // It held only IRIs, and may now hold the resources themselves.
    if (
      isRecord(was) &&
      isRecord(is) &&
      was['@type'] === '@id' &&
      !('@context' in was) &&
      meaningOf(was) === meaningOf(is)
    )
      return change('compatible', 'may hold embedded resources');
    if (hasOwnTerms(was) && hasOwnTerms(is) && meaningOf(was) === meaningOf(is)) {
      return termChanges(subject, `${prefix}${term}.`, termsOf(was), termsOf(is));
    }
    return change('breaking', `went from ${brief(was)} to ${brief(is)}`);
  });
}

/** A nested object's term holds the terms of its members. */
const hasOwnTerms = (definition: unknown): definition is JsonObject =>
  isRecord(definition) && isRecord(definition['@context']);

const meaningOf = (definition: JsonObject): string => canonical({ ...definition, '@context': null });
