import type { JsonSchema } from '../../client/index.js';
import { memberOf } from '../../client/internal.js';
import { choicesOf, type Choice } from './choices.js';
import { alternativesOf, listOf, merge, type Noted } from './flatten.js';

type Kind = 'object' | 'array' | 'variants' | 'string' | 'number' | 'integer' | 'boolean' | 'unknown';
export type { Choice };

function kindOf(schema: JsonSchema, options: JsonSchema[]): Kind {
  const declared = schema.type ? listOf(schema.type) : options.flatMap((each) => listOf(each.type));
  const types = new Set(declared.filter((type) => type !== 'null'));
  if (types.has('number')) types.delete('integer');
  // Alternatives that differ only in their rules, such as two formats of one string, look alike.
  if (options.some((each) => each.properties) || (options.length && types.size > 1)) return 'variants';
  if (types.size === 1) return [...types][0];
  return schema.properties ? 'object' : schema.items ? 'array' : 'unknown';
}

/** One place in a self-contained schema, as a person sees it. Its parts are worked out on demand, so it may recur. */
export class Shape {
  readonly schema: Noted;
  readonly kind: Kind;
  readonly nullable: boolean;
  readonly choices?: Choice[];
  readonly variants: Shape[];
  private readonly parts = new Map<unknown, Shape>();

  constructor(
    source: unknown = {},
    private readonly root = source as JsonSchema,
    readonly isVariant = false,
  ) {
    const { schema, options, nullable } = alternativesOf(source, root);
    const { title, description, ...shared } = schema;
    this.schema = schema;
    this.nullable = nullable;
    this.choices = choicesOf(schema, options);
    this.kind = kindOf(schema, this.choices ? [] : options);
    this.variants = this.kind === 'variants' ? options.map((each) => new Shape(merge(each, shared), root, true)) : [];
  }

  /** An object of properties that come from different schemas. */
  static of(properties: Record<string, Shape>, required: string[]): Shape {
    const sources = Object.fromEntries(Object.keys(properties).map((name) => [name, {}]));
    const shape = new Shape({ type: 'object', properties: sources, required, additionalProperties: false });
    for (const [name, source] of Object.entries(sources)) shape.parts.set(source, properties[name]);
    return shape;
  }

  get names(): string[] {
    return Object.keys(this.schema.properties ?? {});
  }

  get isFile(): boolean {
    return this.schema.format === 'binary';
  }

  get isConstant(): boolean {
    return this.choices?.length === 1;
  }

  /** Whether this is a variant, and that property its discriminator. */
  isTaggedBy(name: string): boolean {
    return this.isVariant && this.property(name).isConstant;
  }

  requires(name: string): boolean {
    return Array.isArray(this.schema.required) && this.schema.required.includes(name);
  }

  property(name: string): Shape {
    return this.part(memberOf(this.schema.properties, name) ?? this.schema.additionalProperties);
  }

  item(): Shape {
    return this.part(this.schema.items);
  }

  /** The variant that a value belongs to: by its type, its discriminator, and then by the properties that it has. */
  variantFor(value: unknown): Shape | undefined {
    const type = Array.isArray(value) ? 'array' : typeof value;
    const score = (variant: Shape): number => {
      if (variant.kind.replace('integer', 'number') !== type) return -Infinity;
      const present = variant.names.filter((name) => memberOf(value, name) !== undefined);
      const tags = present.filter((name) => variant.isTaggedBy(name));
      const isTagged = tags.every((name) => variant.property(name).choices![0].value === memberOf(value, name));
      return isTagged ? present.length + tags.length : -Infinity;
    };
    return value === null
      ? undefined
      : this.variants.filter((each) => score(each) >= 0).sort((a, b) => score(b) - score(a))[0];
  }

  private part(source: unknown): Shape {
    if (!this.parts.has(source)) this.parts.set(source, new Shape(source ?? {}, this.root));
    return this.parts.get(source)!;
  }
}
