import type { JsonSchema } from '../../wire/index.js';
import { fitted } from './fitted.js';
import { meet } from './meet.js';
import { composed, refersToRoot, schemaAt, withoutDocumentKeywords } from './refs.js';

const plain = new WeakSet<JsonSchema>();

/** Whether it has no references or definitions to look after. */
function isPlain(schema: JsonSchema): boolean {
  if (plain.has(schema)) return true;
  if (schema.$defs || refersToRoot(schema)) return false;
  plain.add(schema);
  return true;
}

/** Accepts exactly what both accept. Neither is changed, and the result shares the parts that only one speaks of. */
export function intersect(a: JsonSchema, b: JsonSchema): JsonSchema {
  const $schema = a.$schema ?? b.$schema;
  const both =
    isPlain(a) && isPlain(b) ? meet(withoutDocumentKeywords(a), withoutDocumentKeywords(b)) : intersectDocuments(a, b);
  return $schema === undefined ? fitted(both) : { $schema, ...fitted(both) };
}

function intersectDocuments(a: JsonSchema, b: JsonSchema): JsonSchema {
  const document = composed((place) => ({ allOf: [place('Body', a), place('Body', b)] }));
  const [first, second] = document.allOf ?? [];
  const both = meet(first, second, (ref) => schemaAt(document, ref));
  return document.$defs ? { ...both, $defs: document.$defs } : both;
}
