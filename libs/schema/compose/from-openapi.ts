import { isPattern, mapSubschemas, type JsonSchema } from '../../wire/index.js';
import { inlined } from './inlined.js';
import { isKeyword, keeping } from './keywords.js';
import { portablePattern } from './portable-pattern.js';
import { noted, replacingPattern } from './portable-patterns.js';
import { orNull } from './union.js';

const TYPES: unknown[] = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'];

const DEPENDS_ON_UNICODE = /\\[pPu]\{|[\ud800-\udfff]|\\u[Dd][89A-Fa-f]/;

/** The formats of draft 2020-12 that ajv-formats knows. */
const FORMATS = new Set([
  ...['date', 'time', 'date-time', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uuid', 'regex'],
  ...['uri', 'uri-reference', 'uri-template', 'json-pointer', 'relative-json-pointer'],
]);

/**
 * A schema that a user wrote, perhaps for OpenAPI 3.0, in draft 2020-12 alone. What has no meaning there is left out, and
 * so is a reference that leads nowhere, unless the schema that it was made from has it too.
 */
export function fromOpenApi(declared: JsonSchema, madeFrom: JsonSchema = {}): JsonSchema {
  const isOurs = (ref: string): boolean => JSON.stringify(madeFrom).includes(`"$ref":${JSON.stringify(ref)}`);
  return translated(inlined(declared) ?? declared, isOurs);
}

function translated(declared: JsonSchema, isOurs: (ref: string) => boolean): JsonSchema {
  const known = keeping(declared, (keyword) => isKeyword(keyword) && declared[keyword] !== undefined);
  const schema = { ...mapSubschemas(known, (subschema) => translated(subschema, isOurs)) };
  if (declared.$ref !== undefined && isOurs(declared.$ref)) schema.$ref = declared.$ref;
  const examples = examplesIn(declared);
  if (examples.length) schema.examples = examples;
  else delete schema.examples;
  if (schema.default !== undefined) schema.default = asJson(schema.default);
  if (schema.format !== undefined && !FORMATS.has(schema.format)) delete schema.format;
  if (schema.type !== undefined && ![schema.type].flat().every((type) => TYPES.includes(type))) delete schema.type;
  if (!Array.isArray(schema.required)) delete schema.required;
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ]) {
    if (typeof schema[flag] !== 'boolean') continue;
    [schema[flag], schema[bound]] = schema[flag] ? [schema[bound], undefined] : [undefined, schema[bound]];
  }
  const result = withReadablePattern(keeping(schema, (keyword) => schema[keyword] !== undefined));
  return declared.nullable === true ? orNull(result) : result;
}

/** A stated pattern is the user's own. It is rewritten only if it has flags, or does not mean the same with `u`. */
function withReadablePattern(schema: JsonSchema): JsonSchema {
  const stated = schema.pattern as string | RegExp | undefined;
  if (stated === undefined || (typeof stated === 'string' && isPattern(stated))) return schema;
  const regExp = new RegExp(stated);
  const { source, flags, unicode } = regExp;
  const meansTheSame = !/[imsvy]/.test(flags) && (unicode || !DEPENDS_ON_UNICODE.test(source));
  if (meansTheSame && isPattern(source)) return { ...schema, pattern: source };
  const { schema: keywords, loose } = portablePattern(regExp);
  return noted({ schema: replacingPattern(schema, keywords), loose });
}

function asJson(value: unknown): unknown {
  const text = JSON.stringify(value, (_, member: unknown) => (typeof member === 'bigint' ? String(member) : member));
  return text === undefined ? undefined : JSON.parse(text);
}

function examplesIn({ example, examples }: { example?: unknown; examples?: unknown }): unknown[] {
  const valueOf = (named: unknown): unknown => (named as { value?: unknown } | null)?.value ?? named;
  const named = typeof examples === 'object' && examples ? Object.values(examples).map(valueOf) : [];
  const all: unknown[] = [example, ...(Array.isArray(examples) ? (examples as unknown[]) : named)];
  return all.map(asJson).filter((value) => value !== undefined);
}
