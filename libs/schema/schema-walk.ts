import { isRecord, type JsonSchema } from '../wire/index.js';

const NO_LIMITS = new Set(['$defs', 'properties', 'required', 'type', 'title', 'description', 'default', 'examples']);

/** A place in a self-contained schema: every subschema that may describe the value there. */
export class SchemaWalk {
  private readonly schemas: JsonSchema[];

  constructor(
    private readonly root: JsonSchema,
    start: JsonSchema[] = [root],
  ) {
    const found = new Set(start);
    for (const { $ref, allOf = [], anyOf = [], oneOf = [], then, else: otherwise } of found) {
      const target = $ref === '#' ? root : $ref && root.$defs?.[decodeURIComponent($ref.slice('#/$defs/'.length))];
      for (const schema of [target, ...allOf, ...anyOf, ...oneOf, then, otherwise]) {
        if (schema && typeof schema === 'object') found.add(schema as JsonSchema);
      }
    }
    this.schemas = [...found];
  }

  /** The JSON types that it names, `null` aside. */
  get types(): Set<string> {
    const ofValues = ({ enum: values = [], const: constant }: JsonSchema): string[] =>
      [...values, constant]
        .filter((value) => value !== undefined && typeof value !== 'object')
        .map((value) => typeof value);
    const types = this.schemas.flatMap((schema) => (schema.type ? [schema.type].flat() : ofValues(schema)));
    return new Set(types.filter((type) => type !== 'null'));
  }

  /** No subschema speaks of it. */
  get isUnsaid(): boolean {
    return this.schemas.length === 0;
  }

  /** The values that it lists. Undefined where it lists none, or takes other text too. */
  get choices(): unknown[] | undefined {
    const listed = (schema: JsonSchema): unknown[] => schema.enum ?? ('const' in schema ? [schema.const] : []);
    const takesText = (schema: JsonSchema): boolean =>
      [schema.type].flat().includes('string') &&
      !(schema.anyOf ?? schema.oneOf ?? schema.allOf ?? listed(schema)).length;
    const choices = this.schemas.flatMap(listed).filter((value) => value !== null);
    return choices.length > 0 && !this.schemas.some(takesText) ? choices : undefined;
  }

  get propertyNames(): Set<string> {
    return new Set(this.schemas.flatMap(({ properties = {} }) => Object.keys(properties)));
  }

  /** Whether each kind of object that may stand here has a list of properties, and describes no others. */
  get namesAllMembers(): boolean {
    return this.schemas.every((schema) => {
      if (schema.additionalProperties || schema.patternProperties) return false;
      const isComposed = schema.$ref ?? schema.allOf ?? schema.anyOf ?? schema.oneOf;
      return Boolean(schema.properties ?? isComposed) || ![schema.type ?? 'object'].flat().includes('object');
    });
  }

  property(name: string): SchemaWalk {
    return this.step(({ properties = {}, additionalProperties }) =>
      Object.hasOwn(properties, name) ? properties[name] : additionalProperties,
    );
  }

  items(): SchemaWalk {
    return this.step(({ items, prefixItems = [] }) => [items, ...(prefixItems as JsonSchema[])]);
  }

  at(path: readonly string[]): SchemaWalk {
    return path.reduce<SchemaWalk>(
      (walk, step) => (/^\d+$/.test(step) && walk.types.has('array') ? walk.items() : walk.property(step)),
      this,
    );
  }

  /** Whether any of its forms needs this member. */
  requires(name: string): boolean {
    return this.schemas.some(({ required }) => required?.includes(name));
  }

  /** Every scalar in the keywords that limit the value or its items, such as a `minimum` or the members of an `enum`. */
  get limits(): Set<unknown> {
    const scalarsIn = (value: unknown): unknown[] => {
      if (typeof value !== 'object' || value === null) return [value];
      return Object.entries(value).flatMap(([keyword, inner]) => (NO_LIMITS.has(keyword) ? [] : scalarsIn(inner)));
    };
    return new Set(this.schemas.flatMap(scalarsIn).filter((value) => value !== undefined));
  }

  private step(into: (schema: JsonSchema) => unknown): SchemaWalk {
    return new SchemaWalk(this.root, this.schemas.flatMap(into).filter(isRecord));
  }
}
