import type { JsonSchema } from '../../wire/index.js';
import { ANNOTATIONS, annotationsIn, asSchema, assertionsIn, isNever, isOpen, keeping, NEVER } from './keywords.js';
import { matchesPattern, MEMBER_KEYWORDS, memberOf, mergeMembers } from './members.js';
import { tidy } from './tidy.js';
import { asType, commonTypes, holds, listing, refusedBy, sameJson, typesOf } from './values.js';

/** Finds what a `$ref` stands for. */
type Resolve = (ref: string) => JsonSchema | undefined;

/** One keyword that says what both do, or undefined if there is none. */
type Merge = (a: never, b: never) => unknown;

const MERGES = new Map<string, Merge>([
  ...['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'].map((key) => [key, Math.max] as const),
  ...['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'].map((key) => [key, Math.min] as const),
  ['uniqueItems', (a: boolean, b: boolean) => a || b],
  ['required', (a: string[], b: string[]) => [...new Set([...a, ...b])]],
  ['enum', (a: unknown[], b: unknown[]) => a.filter((value) => holds(b, value))],
  ['allOf', (a: JsonSchema[], b: JsonSchema[]) => [...a, ...b.filter((part) => !holds(a, part))]],
  [
    'multipleOf',
    (a: number, b: number) => (Number.isInteger(a) && Number.isInteger(b) ? (a * b) / gcd(a, b) : undefined),
  ],
  [
    'not',
    (a: JsonSchema, b: JsonSchema) => {
      const [first, second] = [refusedBy({ not: a }), refusedBy({ not: b })];
      return first && second && listing([...first, ...second.filter((value) => !holds(first, value))]);
    },
  ],
]);

const gcd = (a: number, b: number): number => (b ? gcd(b, a % b) : a);

/** Keywords that take their meaning from one another, and so move together. */
const FAMILIES = [
  ['if', 'then', 'else'],
  ['contains', 'minContains', 'maxContains'],
  ['items', 'prefixItems'],
  MEMBER_KEYWORDS,
];
const FAMILY_OF = new Map(FAMILIES.flatMap((family) => family.map((keyword) => [keyword, family] as const)));

/** The intersection of two schemas, merged keyword by keyword where possible. Pass it to `fitted` before publishing it. */
export function meet(a: JsonSchema, b: JsonSchema, resolve?: Resolve): JsonSchema {
  if (isOpen(b)) return Object.keys(b).length ? { ...a, ...b } : a;
  if (isOpen(a)) return Object.keys(a).length ? { ...a, ...b } : b;
  if (isNever(a) || isNever(b)) return NEVER;
  // Two references could unfold for ever.
  const target = resolve && !(a.$ref && b.$ref) ? resolve(a.$ref ?? b.$ref ?? '') : undefined;
  if (target) {
    const unfolded = ({ $ref, ...rest }: JsonSchema): JsonSchema => ($ref ? meet(target, rest, resolve) : rest);
    return meet(unfolded(a), unfolded(b), a.$ref && !holdsRef(b) ? resolve : undefined);
  }
  if (choiceIn(a) || choiceIn(b)) return distribute(a, b, resolve);
  if (hasUnevaluated(a) || hasUnevaluated(b)) return { allOf: [a, b] };
  return merge(a, b, resolve);
}

const holdsRef = (schema: JsonSchema): boolean => JSON.stringify(schema).includes('"$ref"');

const hasUnevaluated = (schema: JsonSchema): boolean =>
  schema.unevaluatedProperties !== undefined || schema.unevaluatedItems !== undefined;

/** The keyword of a schema that is nothing but a choice between types. */
function choiceIn(schema: JsonSchema): 'anyOf' | 'oneOf' | undefined {
  const keyword = schema.anyOf ? 'anyOf' : 'oneOf';
  const branches = schema[keyword];
  if (!branches || Object.keys(assertionsIn(schema)).length > 1) return undefined;
  return branches.map(asSchema).some((branch) => branch.type ?? branch.$ref) ? keyword : undefined;
}

function distribute(a: JsonSchema, b: JsonSchema, resolve?: Resolve): JsonSchema {
  const inFirst = choiceIn(a);
  const keyword = inFirst ?? choiceIn(b) ?? 'anyOf';
  const branches = ((inFirst ? a : b)[keyword] ?? [])
    .map(asSchema)
    .map((branch) => (inFirst ? meet(branch, assertionsIn(b), resolve) : meet(assertionsIn(a), branch, resolve)))
    .filter((branch) => !isUnsatisfiable(branch));
  if (!branches.length) return NEVER;
  return { ...(branches.length > 1 ? { [keyword]: branches } : branches[0]), ...annotationsIn(a), ...annotationsIn(b) };
}

export const isUnsatisfiable = (schema: JsonSchema): boolean =>
  isNever(schema) ||
  (schema.type === 'object' &&
    !!schema.required?.some((name) => !matchesPattern(schema, name) && isNever(memberOf(schema, name))));

function merge(a: JsonSchema, b: JsonSchema, resolve?: Resolve): JsonSchema {
  const types = commonTypes(typesOf(a), typesOf(b));
  if (types?.length === 0) return NEVER;
  const merged: JsonSchema = types ? { type: undefined, ...a } : { ...a };
  if (types) merged.type = asType(types);
  const apart: JsonSchema[] = [];
  let done: string[][] | undefined;

  for (const keyword in b) {
    if (keyword === 'type' || b[keyword] === undefined) continue;
    const family = FAMILY_OF.get(keyword);
    if (family?.some((member) => a[member] !== undefined)) {
      if (done?.includes(family)) continue;
      (done ??= []).push(family);
      const [ours, theirs] = [a, b].map((side) => keeping(side, (key) => family.includes(key)));
      const joined = sameJson(ours, theirs) ? ours : mergeFamily(family, ours, theirs, resolve);
      if (joined) Object.assign(merged, joined);
      else apart.push(theirs);
    } else if (a[keyword] === undefined || ANNOTATIONS.has(keyword) || sameJson(a[keyword], b[keyword])) {
      merged[keyword] = b[keyword];
    } else if (keyword === 'const') {
      return NEVER;
    } else {
      const joined = MERGES.get(keyword)?.(a[keyword] as never, b[keyword] as never);
      if (joined === undefined) apart.push({ [keyword]: b[keyword] });
      else merged[keyword] = joined;
    }
  }
  const known = merged.allOf ?? [];
  if (apart.length) merged.allOf = [...known, ...apart.filter((part) => !holds(known, part))];
  return tidy(merged);
}

function mergeFamily(family: string[], a: JsonSchema, b: JsonSchema, resolve?: Resolve): JsonSchema | undefined {
  const both = (first: JsonSchema, second: JsonSchema): JsonSchema => meet(first, second, resolve);
  if (family === MEMBER_KEYWORDS) return mergeMembers(a, b, both);
  if (family.includes('items') && !a.prefixItems && !b.prefixItems) {
    return { items: both(asSchema(a.items), asSchema(b.items)) };
  }
  return undefined;
}
