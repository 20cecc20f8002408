import { mapSubschemas, type JsonSchema } from '../../wire/index.js';
import { keeping } from './keywords.js';
import { sameJson } from './values.js';

const DEFS = '#/$defs/';

const stepsOf = (ref: string): string[] =>
  decodeURIComponent(ref)
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));

export const refTo = (name: string): string =>
  DEFS + encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'));

/** What a reference within the document points at. */
export function schemaAt(document: JsonSchema, ref: string): JsonSchema | undefined {
  if (ref !== '#' && !ref.startsWith('#/')) return undefined;
  let target: unknown = document;
  for (const step of stepsOf(ref)) target = (target as Record<string, unknown> | undefined)?.[step];
  return typeof target === 'object' && target ? (target as JsonSchema) : undefined;
}

export const withoutDocumentKeywords = (schema: JsonSchema): JsonSchema =>
  keeping(schema, (keyword) => keyword !== '$schema' && keyword !== '$id' && keyword !== '$defs');

export function mapRefs(schema: JsonSchema, change: (ref: string) => string): JsonSchema {
  const mapped = mapSubschemas(schema, (subschema) => mapRefs(subschema, change));
  const $ref = schema.$ref === undefined ? undefined : change(schema.$ref);
  return $ref === schema.$ref ? mapped : { ...mapped, $ref };
}

const intoRoot = (ref: string): boolean => ref.startsWith('#') && !ref.startsWith(DEFS);

/** Whether it refers to itself, or a part of itself, other than through `$defs`. */
export function refersToRoot(schema: JsonSchema): boolean {
  let found = false;
  mapRefs(schema, (ref) => ((found ||= intoRoot(ref)), ref));
  return found;
}

/** `name`, or `name` with the first number that makes it free. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${name}${count}`;
  return free;
}

/**
 * Builds one self-contained schema from self-contained parts. `place` gives what to put where a part belongs, and moves
 * the part's definitions to the top.
 */
export function composed(build: (place: (name: string, part: JsonSchema) => JsonSchema) => JsonSchema): JsonSchema {
  const defs = new Map<string, JsonSchema>();
  const placed = new Map<JsonSchema, JsonSchema>();

  const hoist = (name: string, part: JsonSchema): JsonSchema => {
    const own = new Map(Object.entries(part.$defs ?? {}));
    let body = withoutDocumentKeywords(part);
    if (refersToRoot(part)) {
      const self = freeName(name, (other) => own.has(other));
      const relocate = (ref: string): string => (intoRoot(ref) ? refTo(self) + ref.slice(1) : ref);
      for (const [key, def] of own.set(self, body)) own.set(key, mapRefs(def, relocate));
      body = { $ref: refTo(self) };
    }
    // Equal definitions are shared only if all are equal: one that differs changes those that refer to it.
    const agree = [...own].every(([key, def]) => !defs.has(key) || sameJson(defs.get(key), def));
    const names = new Map<string, string>();
    const isTaken = (other: string): boolean =>
      defs.has(other) || own.has(other) || [...names.values()].includes(other);
    for (const key of own.keys()) if (!agree && defs.has(key)) names.set(key, freeName(key, isTaken));
    const rename = (ref: string): string => {
      const renamed = ref.startsWith(DEFS) ? names.get(stepsOf(ref)[1]) : undefined;
      return renamed === undefined ? ref : [refTo(renamed), ...ref.split('/').slice(3)].join('/');
    };
    for (const [key, def] of own) defs.set(names.get(key) ?? key, mapRefs(def, rename));
    return names.size ? mapRefs(body, rename) : body;
  };

  const schema = build((name, part) => {
    const result = placed.get(part) ?? hoist(name, part);
    placed.set(part, result);
    return result;
  });
  return defs.size ? { ...schema, $defs: { ...schema.$defs, ...Object.fromEntries(defs) } } : schema;
}
