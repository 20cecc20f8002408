import { once, type JsonType } from '../../wire/index.js';
import { asSchema } from '../compose/keywords.js';
import type { Marked } from './marks.js';
import type { SchemaPlace, Tree } from './place.js';

const patternsIn = ({ patternProperties = {} }: Marked): [string, Marked][] =>
  Object.entries(patternProperties as Record<string, Marked>);

const ANYTHING: Marked = {};
const acceptsSomething = (schema: unknown): schema is Marked | true => schema !== undefined && schema !== false;
const asMarked = (schema: Marked | true): Marked => (schema === true ? ANYTHING : schema);

/** One form of a value: of one type, and with no choice left. */
export class Branch {
  readonly kind: 'any' | 'opaque' | 'scalar' | 'array' | 'object';
  readonly native: Marked['$native'];
  readonly required: string[];
  /** An object's declared members. */
  readonly members = once((): Map<string, SchemaPlace> => {
    const names = new Set(this.parts.flatMap(({ properties = {} }) => Object.keys(properties)));
    return new Map([...names].map((name) => [name, this.tree.placeOf(this.schemasAt(name))]));
  });
  /** What the name of any further member has to be. */
  readonly names = once((): SchemaPlace => this.placeOfAll(this.parts.map(({ propertyNames }) => propertyNames)));

  constructor(
    readonly tree: Tree,
    readonly parts: Marked[],
    readonly type: JsonType | undefined,
  ) {
    const isListed = parts.some((part) => part.enum ?? 'const' in part);
    if (type === 'object' || type === 'array') this.kind = type;
    else if (type ?? isListed) this.kind = 'scalar';
    else this.kind = parts.some(({ $opaque }) => $opaque) ? 'opaque' : 'any';
    this.native = parts.find(({ $native }) => $native)?.$native;
    this.required = [...new Set(parts.flatMap(({ required = [] }) => required))];
  }

  /** How many of an array's items have a place of their own. */
  get tupleLength(): number {
    return Math.max(0, ...this.parts.map(({ prefixItems }) => (prefixItems as Marked[] | undefined)?.length ?? 0));
  }

  /** The places of an array's items: one for each position of a tuple, then one for the rest. */
  get items(): SchemaPlace[] {
    const count = this.kind === 'array' ? this.tupleLength + 1 : 0;
    return Array.from({ length: count }, (_, index) => this.item(index) ?? []).flat();
  }

  /** The places of an object's further members. None where it is closed. */
  get further(): SchemaPlace[] {
    const schemas = this.parts.flatMap((part) => [
      ...patternsIn(part).map(([, schema]) => schema),
      ...[part.additionalProperties].filter(acceptsSomething).map(asMarked),
    ]);
    return (this.isFreeForm ? [ANYTHING] : schemas).map((schema) => this.tree.placeOf([schema]));
  }

  /** Undefined for a member that is not declared. */
  member(name: string): SchemaPlace | undefined {
    const declared = this.members().get(name);
    if (declared) return declared;
    const schemas = this.isFreeForm ? [ANYTHING] : this.schemasAt(name);
    return schemas.length > 0 ? this.tree.placeOf(schemas) : undefined;
  }

  /** Undefined past the end of a tuple. */
  item(index: number): SchemaPlace | undefined {
    const schemas = this.parts.map(({ prefixItems, items }) => {
      const prefix = prefixItems as Marked[] | undefined;
      return prefix?.[index] ?? items ?? (prefix && false);
    });
    return schemas.includes(false) ? undefined : this.placeOfAll(schemas);
  }

  /** The schema says nothing of members. One that lists any is closed unless it allows more, as ArkType needs. */
  private get isFreeForm(): boolean {
    return this.parts.every(
      ({ properties = {}, additionalProperties, patternProperties }) =>
        Object.keys(properties).length === 0 && additionalProperties === undefined && !patternProperties,
    );
  }

  private placeOfAll(schemas: unknown[]): SchemaPlace {
    return this.tree.placeOf(schemas.filter(acceptsSomething).map(asMarked));
  }

  private schemasAt(name: string): Marked[] {
    return this.parts.flatMap((part) => {
      const { properties = {}, additionalProperties } = part;
      if (Object.hasOwn(properties, name)) return [asSchema(properties[name])];
      const { regExps } = this.tree.converted;
      const matched = patternsIn(part).filter(([source]) => name.search(regExps.get(source) ?? source) >= 0);
      return matched.length > 0
        ? matched.map(([, schema]) => schema)
        : [additionalProperties].filter(acceptsSomething).map(asMarked);
    });
  }
}
