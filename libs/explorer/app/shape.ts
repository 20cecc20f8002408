import { pathOf, type JsonSchema } from '../../client/index.js';
import { isRecord, memberOf } from './values.js';

export type Kind = 'object' | 'array' | 'variants' | 'string' | 'number' | 'integer' | 'boolean' | 'unknown';
export interface Choice {
  value: unknown;
  label: string;
}

const MAX_REF_DEPTH = 20;
const listOf = <T>(value: T | T[] | undefined): T[] => (value === undefined ? [] : ([value].flat() as T[]));

/** Two schemas that both apply, as one. Near enough for drawing: validation uses the real schema. */
function merge(a: JsonSchema, b: JsonSchema): JsonSchema {
  const merged = { ...b, ...a };
  if (a.required && b.required) merged.required = [...a.required, ...b.required];
  if (a.enum && b.enum) merged.enum = a.enum.filter((value) => b.enum!.includes(value));
  if (a.items && b.items) merged.items = { allOf: [a.items, b.items] };
  if (a.type && b.type) merged.type = listOf(a.type).filter((type) => type !== 'null' || listOf(b.type).includes(type));
  for (const limit of ['minimum', 'maximum', 'minItems', 'maxItems'] as const) {
    const [one, other] = [a[limit], b[limit]];
    if (one !== undefined && other !== undefined)
      merged[limit] = Math[limit.startsWith('min') ? 'max' : 'min'](one, other);
  }
  if (a.properties && b.properties) {
    const names = Object.keys({ ...a.properties, ...b.properties });
    const both = (name: string): JsonSchema => ({
      allOf: [a, b].map((each) => (memberOf(each.properties, name) ?? {}) as JsonSchema),
    });
    merged.properties = Object.fromEntries(names.map((name) => [name, both(name)]));
  }
  return merged;
}

function flatten(schema: unknown, root: JsonSchema, depth = 0): JsonSchema {
  if (!isRecord(schema) || depth > MAX_REF_DEPTH) return {};
  const { $ref, allOf = [], ...own } = schema as JsonSchema;
  const parts = [...(typeof $ref === 'string' ? [pathOf($ref).reduce<unknown>(memberOf, root)] : []), ...allOf];
  return parts.map((part) => flatten(part, root, depth + 1)).reduce(merge, own);
}

/** One place in a self-contained schema, as a person sees it. Its parts are worked out on demand, so it may recur. */
export class Shape {
  readonly schema: JsonSchema;
  readonly kind: Kind;
  readonly nullable: boolean;
  readonly choices?: Choice[];
  readonly variants: Shape[] = [];
  private readonly parts = new Map<unknown, Shape>();

  constructor(
    source: unknown = {},
    private readonly root = source as JsonSchema,
  ) {
    const { anyOf, oneOf, ...base } = flatten(source, root);
    const alternatives = (oneOf ?? anyOf ?? []).map((each) => flatten(each, root));
    const real = alternatives.filter((each) => each.type !== 'null' && each.const !== null);
    const schema = (this.schema = real.length === 1 ? merge(base, real[0]) : base);

    const types = listOf(schema.type);
    this.nullable = real.length < alternatives.length || (schema.enum?.includes(null) ?? types.includes('null'));
    const options = real.length > 1 ? real : (real[0]?.oneOf ?? real[0]?.anyOf ?? []);
    const constants =
      schema.enum?.map((value): JsonSchema => ({ const: value })) ??
      ('const' in schema ? [{ const: schema.const }] : options);
    if (constants.length && constants.every((each) => 'const' in each)) {
      this.choices = constants
        .filter((each) => each.const !== null)
        .map(({ const: value, title }) => ({
          value,
          label: title ?? (typeof value === 'string' ? value : JSON.stringify(value)),
        }));
    }

    // Alternatives that differ only in their rules, such as two formats of one string, look alike.
    const parts = this.choices ? [] : options.map((each) => flatten(each, root));
    const allTypes = new Set(
      (types.length ? types : parts.flatMap((each) => listOf(each.type))).filter((type) => type !== 'null'),
    );
    if (allTypes.has('number')) allTypes.delete('integer');
    if (parts.some((each) => each.properties) || (parts.length && allTypes.size > 1)) {
      const { title, description, ...shared } = base;
      this.variants = parts.map((each) => new Shape(merge(each, shared), root));
      this.kind = 'variants';
    } else if (allTypes.size === 1) {
      [this.kind] = allTypes;
    } else {
      this.kind = schema.properties ? 'object' : schema.items ? 'array' : 'unknown';
    }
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

  /** A property that can have only one value, as a discriminator has. */
  get isConstant(): boolean {
    return this.choices?.length === 1;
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
      const tags = present.filter((name) => variant.property(name).isConstant);
      const isTagged = tags.every((name) => variant.property(name).choices![0].value === memberOf(value, name));
      return isTagged ? present.length : -Infinity;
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
