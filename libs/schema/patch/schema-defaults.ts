import { isRecord, type JsonSchema } from '../../wire/index.js';
import { sameJson, schemaAt } from '../compose/index.js';
import type { PatchPlace } from './patch-place.js';
import type { ResourceMembers } from './resource-members.js';

const schemasIn = (values: unknown[]): JsonSchema[] => values.flat().filter(isRecord);

const branchesOf = ({ allOf, anyOf, oneOf, then, else: otherwise }: JsonSchema): JsonSchema[] =>
  schemasIn([allOf, anyOf, oneOf, then, otherwise]);

function dropDefault(schema: JsonSchema): void {
  delete schema.default;
  branchesOf(schema).forEach(dropDefault);
}

/**
 * The schema without the defaults that a PATCH drops. A shared definition loses a default if any place that uses it does.
 * With a `key`, `start` is the place of that member of the body.
 */
export function withoutDroppedDefaults(given: JsonSchema, start: PatchPlace, key?: string): JsonSchema {
  // Unlike `structuredClone`, this copies a subschema once for each place that holds it.
  const root = JSON.parse(JSON.stringify(given)) as JsonSchema;
  const visited = new Map<JsonSchema, Set<ResourceMembers>>();

  function visit(schema: JsonSchema, place: PatchPlace): void {
    const resources = visited.get(schema) ?? new Set();
    if (!place.resource || resources.has(place.resource)) return;
    visited.set(schema, resources.add(place.resource));

    const target = schema.$ref === undefined ? undefined : schemaAt(root, schema.$ref);
    for (const same of [...branchesOf(schema), ...schemasIn([target])]) visit(same, place);
    for (const item of schemasIn([schema.items, schema.prefixItems])) visit(item, place.items());
    for (const other of schemasIn([schema.additionalProperties])) visit(other, place.inside(place.member('')));
    for (const [name, property] of Object.entries(schema.properties ?? {})) {
      if (!isRecord(property)) continue;
      const member = place.member(name);
      if (place.losesDefault(member)) dropDefault(property);
      visit(property, place.inside(member));
    }
  }

  const named = (schema: JsonSchema): JsonSchema[] =>
    key === undefined ? [schema] : [...schemasIn([schema.properties?.[key]]), ...branchesOf(schema).flatMap(named)];
  for (const schema of named(root)) visit(schema, start);
  return sameJson(root, given) ? given : root;
}
