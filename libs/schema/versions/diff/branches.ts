import type { JsonSchema } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { ANNOTATIONS, COMPOSITION } from './keywords.js';
import type { Schema, SchemaDocument } from './schema-document.js';

/** JSON's types, without overlap: a number is an integer or a fraction. */
const KINDS = ['string', 'integer', 'fraction', 'boolean', 'array', 'object', 'null'] as const;
export type Kind = (typeof KINDS)[number];

const MAX_ALTERNATIVES = 500;

interface Alternative {
  /** All of these hold. Their composition keywords have been dealt with. */
  parts: JsonSchema[];
  /** None of these holds. */
  excluded: Schema[];
}

/** One way to satisfy a schema, with values of one kind. */
export interface Branch extends Alternative {
  document: SchemaDocument;
  kind: Kind;
  /** Every value that it accepts, where they can be listed. */
  values?: unknown[];
}

/** Flattens `$ref`, `allOf`, `anyOf`, `oneOf` and `type`: a value passes all of `schemas` if it passes one branch. */
export function branchesOf(document: SchemaDocument, schemas: Schema[]): Branch[] {
  return combine(schemas.map((schema) => alternativesOf(document, schema, []))).flatMap((alternative) =>
    KINDS.filter((kind) => alternative.parts.every((part) => allowsKind(part, kind)))
      .map((kind) => withValues({ ...alternative, document, kind }))
      .filter(({ values }) => values?.length !== 0),
  );
}

export const accepts = ({ document, kind, parts, excluded }: Branch, value: unknown): boolean =>
  kindOf(value) === kind &&
  parts.every((part) => document.accepts(part, value)) &&
  !excluded.some((schema) => document.accepts(schema, value));

/** What the branch's parts give for one keyword. */
export const valuesOf = <K extends string>({ parts }: Branch, keyword: K): Exclude<JsonSchema[K], undefined>[] =>
  parts.map((part) => part[keyword]).filter((value) => value !== undefined) as Exclude<JsonSchema[K], undefined>[];

function alternativesOf(document: SchemaDocument, schema: Schema, within: Schema[]): Alternative[] {
  if (typeof schema === 'boolean') return schema ? [{ parts: [], excluded: [] }] : [];
  if (within.includes(schema)) throw new Error(`${document.pointerOf(schema)} is defined by itself`);
  const expand = (inner: Schema): Alternative[] => alternativesOf(document, inner, [...within, schema]);
  const only = (inner: Schema, index: number, all: Schema[]): Alternative[] =>
    combine([expand(inner), [{ parts: [], excluded: all.toSpliced(index, 1) }]]);

  const hasRules = Object.keys(schema).some((keyword) => !ANNOTATIONS.has(keyword) && !COMPOSITION.has(keyword));
  return combine([
    [{ parts: hasRules ? [schema] : [], excluded: schema.not === undefined ? [] : [schema.not] }],
    ...(schema.$ref === undefined ? [] : [expand(document.resolve(schema.$ref))]),
    ...(schema.allOf ?? []).map(expand),
    ...(schema.anyOf ? [schema.anyOf.flatMap(expand)] : []),
    ...(schema.oneOf ? [schema.oneOf.flatMap(only)] : []),
  ]);
}

/** Every way to take one alternative from each list. */
function combine(lists: Alternative[][]): Alternative[] {
  const both = (one: Alternative, other: Alternative): Alternative => ({
    parts: [...new Set([...one.parts, ...other.parts])],
    excluded: [...new Set([...one.excluded, ...other.excluded])],
  });
  if (lists.reduce((count, list) => count * list.length, 1) > MAX_ALTERNATIVES) {
    throw new Error(`it has more than ${MAX_ALTERNATIVES} alternatives`);
  }
  return lists.reduce(
    (combined, list) => combined.flatMap((one) => list.map((other) => both(one, other))),
    [{ parts: [], excluded: [] }],
  );
}

function allowsKind({ type }: JsonSchema, kind: Kind): boolean {
  const isNumber = kind === 'integer' || kind === 'fraction';
  return type === undefined || [type].flat().some((name) => name === kind || (name === 'number' && isNumber));
}

function kindOf(value: unknown): Kind {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'fraction';
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : (typeof value as Kind);
}

const EVERY_VALUE: Partial<Record<Kind, unknown[]>> = { null: [null], boolean: [true, false] };

function withValues(branch: Branch): Branch {
  const constants = valuesOf(branch, 'const');
  const listed = constants.length > 0 ? constants : (valuesOf(branch, 'enum')[0] ?? EVERY_VALUE[branch.kind]);
  const distinct = listed && [...new Map(listed.map((value) => [canonical(value), value])).values()];
  return { ...branch, values: distinct?.filter((value) => accepts(branch, value)) };
}
