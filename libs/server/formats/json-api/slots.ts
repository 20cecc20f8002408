import { factsOf, inputFields, SchemaWalk } from '../../../schema/index.js';
import { memoized } from '../../../wire/index.js';
import { documentOf } from '../../model/documents/all-documents.js';
import type { Address, Route } from '../../model/model.js';
import { schemaNameOf } from '../../model/schemas/names.js';
import { compositeKeyOf, relatedTypeOf } from './ids.js';

/** What a body's relationship stands for. */
export interface Slot {
  /** The type of what it points to. */
  type: string;
  /** The body's property that takes its keys, and that property's schema. Undefined where it cannot be written. */
  fills?: { name: string; schema: SchemaWalk };
  /** The parameters of a composite id. */
  parameters?: string[];
  /** By parameter, the property that holds it, where that has another name. */
  holders: Record<string, string>;
}

export const holdersIn = ({ parameters }: Address): Slot['holders'] =>
  Object.fromEntries(parameters.flatMap(({ name, source }) => ('field' in source ? [[name, source.field.name]] : [])));

/** The resource's own relationships, so that a client can send its document back. */
function ownSlots({ resource }: Route, body: SchemaWalk, routes: Route[]): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  const document = documentOf(resource.self);
  for (const { rel, document: inner } of document?.embeds ?? [])
    slots.set(rel, { type: inner.schema.name, holders: {} });
  for (const link of document?.links ?? []) {
    const { rel, keys, target, address } = link;
    if (!keys) continue;
    // A body that names nothing may take anything.
    const owner = body.propertyNames.size === 0 ? new SchemaWalk(document!.schema.schema) : body;
    slots.set(rel, {
      type: relatedTypeOf(link),
      fills: owner.propertyNames.has(keys.name) ? { name: keys.name, schema: owner.property(keys.name) } : undefined,
      parameters: compositeKeyOf(target, routes),
      holders: holdersIn(address),
    });
  }
  return slots;
}

/** By rel. */
export const slotsOf = memoized((routes: Route[]) =>
  memoized((route: Route): Map<string, Slot> => {
    const body = new SchemaWalk(route.body!.schema.schema);
    const slots = ownSlots(route, body, routes);
    for (const dto of route.body!.inputs.flatMap((input) => (input.key === undefined && input.dto) || [])) {
      const fields = inputFields(dto);
      const wireName = (held: string): string => fields.find(({ property }) => property === held)?.name ?? held;
      for (const { property, name } of fields) {
        const fact = factsOf(dto, 'related').get(property);
        if (!fact) continue;
        const type = schemaNameOf(fact.target());
        const own = slots.get(fact.rel)?.type === type ? slots.get(fact.rel) : undefined;
        const selves = routes.filter(({ role, resource }) => role === 'self' && resource.dto === fact.target());
        const self = selves.find(({ resource }) => resource.version === route.resource.version) ?? selves[0];
        const mapped = Object.entries(fact.params ?? {}).map(
          ([parameter, held]) => [parameter, wireName(held)] as const,
        );
        slots.set(fact.rel, {
          type,
          fills: { name, schema: body.property(name) },
          parameters: own?.parameters ?? compositeKeyOf(self, routes),
          holders: { ...own?.holders, ...Object.fromEntries(mapped) },
        });
      }
    }
    return slots;
  }),
);
