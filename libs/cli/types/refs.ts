import { schemaAt } from '../../schema/index.js';
import { isRecord, type JsonSchema } from '../../wire/index.js';

/** What a `$ref` points at within its own document. Any other is never fetched. */
export function targetOf(document: JsonSchema, ref: unknown): JsonSchema | undefined {
  try {
    return typeof ref === 'string' ? schemaAt(document, ref) : undefined;
  } catch {
    // Its percent-encoding is broken.
    return undefined;
  }
}

/** A part of a document, or what it stands for if it only refers to another. */
export function unfolded(document: JsonSchema, part: unknown): JsonSchema {
  const seen = new Set<JsonSchema>();
  let schema: JsonSchema = isRecord(part) ? part : {};
  while (schema.$ref !== undefined && !schema.properties) {
    if (seen.has(schema)) return {};
    seen.add(schema);
    schema = targetOf(document, schema.$ref) ?? {};
  }
  return schema;
}
