import { getOrAdd, memoized, once, type JsonSchema, type JsonType } from '../../wire/index.js';
import { annotationsIn, isNever, schemaAt } from '../compose/index.js';
import { ANNOTATIONS, asSchema } from '../compose/keywords.js';
import { allows } from '../compose/values.js';
import { Branch } from './branch.js';
import type { Converted } from './converted.js';
import type { Marked } from './marks.js';

// A library's JSON Schema as a tree to follow beside a value, with references, unions and intersections worked out.

const JOINS = ['$ref', 'allOf', 'anyOf', 'oneOf', '$defs', '$schema', '$id'];

const saysAnything = (schema: Marked): boolean =>
  Object.keys(schema).some((keyword) => !ANNOTATIONS.has(keyword) && !JOINS.includes(keyword));

const choicesIn = ({ anyOf, oneOf }: Marked): Marked[][] => [anyOf, oneOf].filter((choices) => choices !== undefined);

const combined = (lists: Marked[][][]): Marked[][] =>
  lists.reduce((all, ways) => all.flatMap((parts) => ways.map((more) => [...parts, ...more])), [[]]);

function typesOf(parts: Marked[]): (JsonType | undefined)[] {
  const named = parts.flatMap(({ type }) => (type ? [[type].flat()] : []));
  if (named.length > 0) return [...new Set(named.flat())].filter((type) => named.every((types) => allows(types, type)));
  if (parts.some(({ properties }) => properties)) return ['object'];
  return parts.some(({ items, prefixItems }) => items ?? prefixItems) ? ['array'] : [undefined];
}

/** One side of one schema. It makes each place and branch once, which ends a recursion. */
export class Tree {
  readonly root: SchemaPlace;
  private readonly made = new Map<string, SchemaPlace | Branch>();
  private count = 0;
  private readonly idOf = memoized((_schema: Marked) => this.count++);

  constructor(readonly converted: Converted) {
    this.root = this.placeOf([converted.schema]);
  }

  /** Where all of these hold. */
  placeOf(schemas: Marked[]): SchemaPlace {
    return this.once('place', schemas, (distinct) => new SchemaPlace(this, distinct));
  }

  branchesOf(schemas: Marked[]): Branch[] {
    const branches = combined(schemas.map((schema) => this.waysToPass(schema, []))).flatMap((parts) =>
      typesOf(parts).map((type) => this.once(`${type}`, parts, (distinct) => new Branch(this, distinct, type))),
    );
    return [...new Set(branches)];
  }

  /** Its own annotations, over those of the one schema that it wraps. */
  notesOf(schema: Marked, above: Marked[] = []): JsonSchema {
    const choices = choicesIn(schema).map((all) => all.filter((one) => one.type !== 'null' && !isNever(one)));
    const inner = [...this.joinedIn(schema), ...choices.filter(({ length }) => length === 1).flat()];
    const notes = inner.filter((one) => !above.includes(one)).map((one) => this.notesOf(one, [...above, schema]));
    return Object.assign({}, ...notes, annotationsIn(schema)) as JsonSchema;
  }

  private joinedIn({ $ref, allOf = [] }: Marked): Marked[] {
    // What a reference to elsewhere stands for is unknown.
    return $ref === undefined ? allOf : [schemaAt(this.converted.schema, $ref) ?? { $opaque: true }, ...allOf];
  }

  /** Each way is a list of schemas that all hold. */
  private waysToPass(given: Marked | boolean, above: Marked[]): Marked[][] {
    const schema = asSchema(given);
    if (isNever(schema) || above.includes(schema)) return [];
    const inside = (inner: Marked): Marked[][] => this.waysToPass(inner, [...above, schema]);
    return combined([
      [saysAnything(schema) ? [schema] : []],
      ...this.joinedIn(schema).map(inside),
      ...choicesIn(schema).map((choices) => choices.flatMap(inside)),
    ]);
  }

  private once<T extends SchemaPlace | Branch>(kind: string, schemas: Marked[], make: (distinct: Marked[]) => T): T {
    const distinct = [...new Set(schemas)];
    const key = [kind, ...distinct.map(this.idOf)].join();
    return getOrAdd(this.made, key, () => make(distinct)) as T;
  }
}

/** Where a value stands. */
export class SchemaPlace {
  /** The forms that it may take, in the order in which they are tried. */
  readonly branches = once((): Branch[] => this.tree.branchesOf(this.schemas));
  readonly notes = once(
    (): JsonSchema => Object.assign({}, ...this.schemas.map((schema) => this.tree.notesOf(schema))) as JsonSchema,
  );

  constructor(
    readonly tree: Tree,
    private readonly schemas: Marked[],
  ) {}
}
