import { mapSubschemas, type JsonSchema } from '../../wire/index.js';
import { fitted } from './fitted.js';
import { isOpen } from './keywords.js';
import { meet } from './meet.js';
import { schemaAt, withoutDocumentKeywords } from './refs.js';

/** The same schema with no `$schema`, `$id`, `$ref` or `$defs`. Undefined if it is recursive, or refers outside itself. */
export function inlined(document: JsonSchema): JsonSchema | undefined {
  const written = new Map<JsonSchema, JsonSchema | undefined>();
  let possible = true;

  const write = (schema: JsonSchema): JsonSchema => {
    if (written.has(schema)) {
      const finished = written.get(schema);
      possible &&= finished !== undefined;
      return finished ?? {};
    }
    written.set(schema, undefined);
    const { $ref, ...rest } = withoutDocumentKeywords(schema);
    let result = mapSubschemas(rest, write);
    if ($ref !== undefined) {
      const target = schemaAt(document, $ref);
      possible &&= target !== undefined;
      const both = meet(write(target ?? {}), result);
      result = isOpen(result) ? both : fitted(both);
    }
    written.set(schema, result);
    return result;
  };

  const result = write(document);
  return possible ? result : undefined;
}
