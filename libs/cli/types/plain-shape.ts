// The generator obeys keywords of its own, such as tsType, and names a type after each title. So it never sees a
// server's schema: only one that is built here, from what shapes a TypeScript type.
import { violationsOf } from '../../client/internal.js';
import { isPattern, isRecord, memberOf, type JsonSchema, type JsonType } from '../../wire/index.js';
import { commentText, sortedEntries } from './text.js';

export interface Context {
  isInput: boolean;
  /** The name of the type that a `$ref` stands for. */
  nameOf(ref: string): string;
}

const SCALARS = ['string', 'number', 'integer', 'boolean', 'null'];
/** What the client takes for a string in these formats. */
const INPUT_FORMATS = new Map<unknown, string[]>([
  ['binary', ['Blob', 'ArrayBuffer', 'ArrayBufferView']],
  ['date-time', ['string', 'Date']],
  ['bigint', ['string', 'bigint']],
]);

const named = (tsType: string): JsonSchema => ({ tsType });
const isUnknown = ({ tsType }: JsonSchema): boolean => tsType === 'unknown';
const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function anyOf(shapes: JsonSchema[]): JsonSchema {
  if (shapes.length === 0 || shapes.some(isUnknown)) return named('unknown');
  return shapes.length === 1 ? shapes[0] : { anyOf: shapes };
}

function allOf(shapes: JsonSchema[]): JsonSchema {
  const known = shapes.filter((shape) => !isUnknown(shape));
  return known.length > 1 ? { allOf: known } : (known[0] ?? named('unknown'));
}

/** An object with declared members is closed even if its schema is open, or no misspelt member would be an error. */
function objectShape(schema: JsonSchema, context: Context): JsonSchema {
  const { properties, additionalProperties, patternProperties } = schema;
  const members = isRecord(properties) ? sortedEntries(properties) : [];
  const patterned = isRecord(patternProperties) ? Object.values(patternProperties) : [];
  const others = [additionalProperties, ...patterned].filter(isRecord);
  const rest = others.length > 0 && anyOf(others.map((other) => plainShape(other, context)));
  const isBranched = [schema.$ref, schema.allOf, schema.anyOf, schema.oneOf].some(Boolean);
  if (members.length === 0 && !rest && (context.isInput || !properties)) {
    if (isBranched) return named('unknown');
    return named(`{ [name: string]: ${additionalProperties === false ? 'never' : 'unknown'} }`);
  }
  return {
    type: 'object',
    properties: Object.fromEntries(members.map(([name, member]) => [name, plainShape(member, context)])),
    required: listIn(schema.required).filter((name) => typeof name === 'string'),
    additionalProperties: rest,
  };
}

function arrayShape({ items, prefixItems, minItems, maxItems }: JsonSchema, context: Context): JsonSchema {
  const first = listIn(prefixItems).map((item) => plainShape(item, context));
  if (first.length === 0) return { type: 'array', items: plainShape(items, context) };
  const isClosed = (items as unknown) === false || maxItems === first.length;
  const tuple: Record<string, unknown> = {
    items: first,
    minItems: Math.min(Number(minItems) || 0, first.length),
    additionalItems: !isClosed && plainShape(items, context),
  };
  return { type: 'array', ...tuple };
}

/** A class's date has a pattern and no format, since the server takes more than `date-time`. */
function formatOf({ format, pattern }: JsonSchema): unknown {
  if (format !== undefined || typeof pattern !== 'string' || !isPattern(pattern)) return format;
  if (pattern === '^-?[0-9]+$') return 'bigint';
  const takes = (text: string): boolean => violationsOf({ pattern }, text).length === 0;
  return takes('2030-01-31T12:00:00.000Z') && !takes('0000-aa-aaTaa:aa:aa.000Z') ? 'date-time' : undefined;
}

/** The branch of a discriminator for any other value. As a type it would accept every branch with a member missing. */
const isForOtherTags = (branch: unknown): boolean =>
  Object.values(memberOf(branch, 'properties') ?? {}).some((member) =>
    ['enum', 'const'].some((keyword) => memberOf(memberOf(member, 'not'), keyword)),
  );

function meantBranches(branches: unknown, { isInput }: Context): unknown[] {
  const meant = listIn(branches).filter((branch) => !isInput || !isForOtherTags(branch));
  return meant.length > 0 ? meant : listIn(branches);
}

function shapeOfType(type: unknown, schema: JsonSchema, context: Context): JsonSchema {
  if (type === 'object') return objectShape(schema, context);
  if (type === 'array') return arrayShape(schema, context);
  const accepted = type === 'string' && context.isInput && INPUT_FORMATS.get(formatOf(schema));
  if (accepted) return anyOf(accepted.map(named));
  return SCALARS.includes(type as string) ? { type: type as JsonType } : named('unknown');
}

/** What a schema says by itself, apart from its branches and its `$ref`. */
function ownShape(schema: JsonSchema, context: Context): JsonSchema {
  if (isRecord(schema.not) && Object.keys(schema.not).length === 0) return named('never');
  const values = 'const' in schema ? [schema.const] : schema.enum;
  if (Array.isArray(values)) {
    return values.length > 0 ? anyOf(values.map((value) => named(JSON.stringify(value)))) : named('never');
  }
  const types = [schema.type ?? (schema.properties ? 'object' : schema.items ? 'array' : [])].flat();
  return anyOf([...new Set(types)].map((type) => shapeOfType(type, schema, context)));
}

export function plainShape(given: unknown, context: Context): JsonSchema {
  if (!isRecord(given)) return named(given === false ? 'never' : 'unknown');
  const schema = given as JsonSchema;
  const shapesIn = (branches: unknown): JsonSchema[] => listIn(branches).map((branch) => plainShape(branch, context));
  const shape = allOf([
    ownShape(schema, context),
    ...(typeof schema.$ref === 'string' ? [named(context.nameOf(schema.$ref))] : []),
    ...shapesIn(schema.allOf),
    anyOf(shapesIn(meantBranches(schema.anyOf, context))),
    anyOf(shapesIn(meantBranches(schema.oneOf, context))),
  ]);
  const description = commentText(schema.description);
  return { ...shape, ...(description && { description }), ...(schema.deprecated === true && { deprecated: true }) };
}
