import { memoized, type JsonSchema } from '../../wire/index.js';
import { freeName, refTo, union } from '../compose/index.js';
import type { Converters } from '../rules/index.js';
import type { Class } from '../class.js';
import { embeddedOf, relatedOf } from './declared-type.js';
import { fieldsByName, objectSchema, type Subject } from './object-schema.js';
import { shapeOf } from './shape-of.js';
import type { Content, Field, Shape } from './shape.js';

interface DocumentOptions {
  converters?: Converters;
  /** The shapes in which a field's embedded resources go out. By default, that of its class under the same options. */
  embedded?: (field: Field) => Shape[];
}

/** With no `properties` of their own, so that a client's `removeAdditional` leaves them whole. */
export const ENVELOPE_PROPERTIES: Record<'$schema' | '_links' | '_embedded', JsonSchema> = {
  $schema: { type: 'string', description: 'The URL of this schema.' },
  _links: { type: 'object', description: 'Links and actions, by rel.' },
  _embedded: { type: 'object', description: 'Embedded resources, by rel.' },
};

let shapesSeen = 0;
const idOf = memoized((_shape: Shape) => shapesSeen++);
const keyOf = ({ role, shapes }: Subject): string => [role, ...shapes.map(idOf).sort()].join();

/** One subject for each class, and for each value of a discriminator. */
function subjectsOf(shapes: Shape[], role: Subject['role']): Subject[] {
  const subjects: Subject[] = [];
  for (const shape of new Set(shapes)) {
    const same = subjects.find(
      ({ shapes: [first] }) => first.dto === shape.dto && first.tag?.value === shape.tag?.value,
    );
    if (same) same.shapes.push(shape);
    else subjects.push({ shapes: [shape], role });
  }
  return subjects;
}

function nestedIn(fields: Field[]): Subject[] {
  const shapes = fields.flatMap(({ content, transformed, dynamic }) => {
    const { shape, variants, union: choice }: Partial<Content> = transformed || dynamic ? {} : content();
    return choice?.shapes() ?? (variants ? [...variants.shapes.values()] : (shape ?? []));
  });
  return subjectsOf(shapes, 'nested');
}

/** What a document embeds, by rel. */
function embeddedIn({ shapes, role }: Subject, { embedded }: DocumentOptions): Map<string, [boolean, Subject[]]> {
  const rels = new Map<string, { many: boolean; shapes: Shape[] }>();
  for (const { dto, fields, options } of role === 'document' ? shapes : []) {
    for (const field of fields) {
      const related = relatedOf(dto).get(field.property);
      const fact = embeddedOf(dto).get(field.property) ?? (related?.embeddable ? related : undefined);
      if (!fact) continue;
      const rel = fact.rel ?? field.name;
      const targets = embedded?.(field) ?? [shapeOf([fact.target()].flat()[0], { ...options, type: undefined })];
      rels.set(rel, { many: field.many, shapes: [...(rels.get(rel)?.shapes ?? []), ...targets] });
    }
  }
  return new Map([...rels].map(([rel, found]) => [rel, [found.many, subjectsOf(found.shapes, 'document')]]));
}

/** The subjects that are used in more than one place, themselves included. Each other one is written where it is used. */
function sharedIn(root: Subject, options: DocumentOptions): Set<string> {
  const found = new Map([[keyOf(root), root]]);
  const shared = new Set<string>();
  for (const subject of found.values()) {
    const nested = [...fieldsByName(subject).values()].flatMap((named) => nestedIn(named.map(([, field]) => field)));
    const embedded = [...embeddedIn(subject, options).values()].flatMap(([, subjects]) => subjects);
    for (const inner of [...nested, ...embedded]) {
      if (found.has(keyOf(inner))) shared.add(keyOf(inner));
      else found.set(keyOf(inner), inner);
    }
  }
  return shared;
}

function selfContained(root: Subject, options: DocumentOptions): JsonSchema {
  if (root.shapes.length === 0) throw new TypeError('An output schema needs at least one shape.');
  const shared = sharedIn(root, options);
  const refs = new Map([[keyOf(root), '#']]);
  const definitions = new Map<string, Subject>();

  const place = (subject: Subject): JsonSchema => {
    const key = keyOf(subject);
    if (!shared.has(key)) return describe(subject);
    if (!refs.has(key)) {
      const name = freeName(subject.shapes[0].dto.name || 'Object', (other) => definitions.has(other));
      definitions.set(name, subject);
      refs.set(key, refTo(name));
    }
    return { $ref: refs.get(key) };
  };
  const placeAny = (subjects: Subject[]): JsonSchema | undefined =>
    subjects.length > 0 ? union(subjects.map(place)) : undefined;

  const objectsIn = (fields: Field[], only?: Class): JsonSchema | undefined =>
    placeAny(nestedIn(fields).filter(({ shapes }) => !only || shapes[0].dto === only));

  const describe = (subject: Subject): JsonSchema => {
    const schema = objectSchema(subject, objectsIn, options.converters);
    if (subject.role !== 'document') return schema;
    const rels = [...embeddedIn(subject, options)].map(([rel, [many, subjects]]): [string, JsonSchema] => {
      const document = placeAny(subjects) ?? { type: 'object' };
      return [rel, many ? { type: 'array', items: document } : document];
    });
    const { $schema, _links, _embedded } = ENVELOPE_PROPERTIES;
    const embedded = rels.length > 0 ? { ..._embedded, properties: Object.fromEntries(rels) } : _embedded;
    return { ...schema, properties: { $schema, ...schema.properties, _links, _embedded: embedded } };
  };

  const schema = describe(root);
  const $defs: [string, JsonSchema][] = [];
  // Describing one may add others, which this loop then reaches too.
  for (const [name, subject] of definitions) $defs.push([name, describe(subject)]);
  return $defs.length > 0 ? { ...schema, $defs: Object.fromEntries($defs) } : schema;
}

/** The schema of the properties of one class, under any of these variants of it. */
export const outputSchema = (shapes: Shape[], converters?: Converters): JsonSchema =>
  selfContained({ shapes: [...new Set(shapes)], role: 'properties' }, { converters });

/** The schema of a whole document: the properties, the envelope, and what is embedded. */
export const documentSchema = (shapes: Shape[], options: DocumentOptions = {}): JsonSchema =>
  selfContained({ shapes: [...new Set(shapes)], role: 'document' }, options);
