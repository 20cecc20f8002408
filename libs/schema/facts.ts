import 'reflect-metadata';
import { Transform, type TransformFnParams, type TransformMetadata } from 'class-transformer';
import type { JsonSchema } from '../wire/index.js';
import { lineageOf, type Class } from './class.js';
import { transformerMetadata } from './transformer-metadata.js';

/** What Halyard's decorators can say about a property. */
export interface Facts {
  related: {
    rel: string;
    target: () => Class;
    params?: Record<string, string>;
    sameParent?: boolean;
    embeddable?: boolean;
  };
  embedded: { target: () => Class | [Class]; rel?: string; sameParent?: boolean };
  revision: { inLinks?: boolean };
  lastModified: true;
  widget: { widget: string; options?: Record<string, unknown> };
  term: string;
  jsonSchema: JsonSchema | ((schema: JsonSchema) => JsonSchema);
}

interface Fact {
  kind: keyof Facts;
  value: unknown;
  /** Mapped types copy `design:type` only for properties that have a rule. */
  designType: unknown;
  order: bigint;
}

const FACT = Symbol.for('halyard.fact');
const NEVER_ASKED_FOR = 'halyard:fact';

const factIn = ({ transformFn }: TransformMetadata): Fact | undefined => (transformFn as { [FACT]?: Fact })[FACT];

export const isFact = (transform: TransformMetadata): boolean => factIn(transform) !== undefined;

/**
 * A fact is stored on a `@Transform` that never runs, because mapped types such as `PartialType` copy transforms and drop
 * Reflect metadata. They copy validators too, but a validator would put its property on the whitelist.
 */
export function recordFact<K extends keyof Facts>(kind: K, value: Facts[K]): PropertyDecorator {
  return (prototype, property) => {
    const designType: unknown = Reflect.getMetadata('design:type', prototype, property);
    const fact: Fact = { kind, value, designType, order: process.hrtime.bigint() };
    const carrier = Object.assign((params: TransformFnParams): unknown => params.value, { [FACT]: fact });
    Transform(carrier, { groups: [NEVER_ASKED_FOR] })(prototype, property);
  };
}

/** Every fact on the class's properties, oldest first, so that a subclass's come after its parent's. */
function allFactsOf(dto: Class): [string, Fact][] {
  const found: [string, Fact][] = [];
  for (const owner of lineageOf(dto).reverse()) {
    for (const [property, transforms] of transformerMetadata()._transformMetadatas.get(owner) ?? []) {
      for (const fact of transforms.map(factIn)) if (fact && property !== undefined) found.push([property, fact]);
    }
  }
  return found.sort(([, a], [, b]) => Number(a.order - b.order));
}

/** The facts of one kind, by property. */
export function factsOf<K extends keyof Facts>(dto: Class, kind: K): Map<string, Facts[K]> {
  const facts = allFactsOf(dto).filter(([, fact]) => fact.kind === kind);
  return new Map(facts.map(([property, fact]) => [property, fact.value as Facts[K]]));
}

export const propertiesWithFacts = (dto: Class): Set<string> => new Set(allFactsOf(dto).map(([property]) => property));

/** The type that TypeScript recorded for a property. */
export function designTypeOf(dto: Class, property: string): unknown {
  const recorded: unknown = Reflect.getMetadata('design:type', dto.prototype as object, property);
  return recorded ?? allFactsOf(dto).findLast(([name]) => name === property)?.[1].designType;
}
