import type { JsonSchema, MaybePromise } from '../../../wire/index.js';

export interface Issue {
  message: string;
  code?: string;
  /** zod lists unknown members in one issue. */
  keys?: string[];
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

/** The part of https://standardschema.dev that Halyard uses. */
export interface StandardSchema {
  '~standard': {
    validate(value: unknown): MaybePromise<{ value?: unknown; issues?: readonly Issue[] }>;
    jsonSchema?: { input(options: { target: string; libraryOptions?: object }): JsonSchema };
  };
}

export const isStandardSchema = (value: unknown): value is StandardSchema =>
  (value as Partial<StandardSchema> | undefined)?.['~standard'] !== undefined;

/** The formats that validators agree on. zod names others, such as `cuid`, and gives their pattern too. */
const PORTABLE_FORMATS = /^(date|date-time|duration|email|hostname|ipv4|ipv6|uuid)$/;

const isUnicodePattern = (pattern: string): boolean => {
  try {
    return Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
};

/** Drops what would not compile in a strict validator, or would reject more than the schema itself does. */
function portable(this: JsonSchema, keyword: string, value: unknown): unknown {
  if (typeof value !== 'string' || typeof this.type === 'undefined') return value;
  if (keyword === 'format') return PORTABLE_FORMATS.test(value) ? value : undefined;
  if (keyword === 'pattern') return isUnicodePattern(value) ? value : undefined;
  return keyword === '$schema' || keyword === '$id' || keyword === 'id' ? undefined : value;
}

export function jsonSchemaOf(schema: StandardSchema): JsonSchema | undefined {
  try {
    const converted = schema['~standard'].jsonSchema?.input({
      target: 'draft-2020-12',
      libraryOptions: { unrepresentable: 'any' },
    });
    if (!converted) return undefined;
    const { $schema: _dialect, ...rest } = JSON.parse(JSON.stringify(converted, portable)) as JsonSchema;
    return rest;
  } catch {
    // The specification lets a library throw on a schema that it cannot convert.
    return undefined;
  }
}
