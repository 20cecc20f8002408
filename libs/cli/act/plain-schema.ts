import { isRecord, memberOf, type JsonSchema } from '../../wire/index.js';
import type { Choices } from './choices.js';
import { fits } from './fits.js';
import { flatten, typesOf } from './flat-schema.js';
import { plainNumber, plainString, type Sample } from './plain-scalars.js';

export interface Approach {
  /** Picks among choices and alternatives. */
  turn: number;
  /** Use the link's `payload`, and what the resource holds. */
  suggested?: boolean;
  examples?: boolean;
  optionals?: boolean;
  /** An empty body would try little of a handler. */
  needsMember?: boolean;
  /** A form cannot say `null`. */
  noNulls?: boolean;
}

const MAX_MEMBERS = 1000;
const MAX_DEPTH = 12;
const MAX_OPTIONAL_DEPTH = 2;

/** First, last, second, last but one: items that are of no use tend to lie together. */
const pick = <T>(items: T[], turn: number): T =>
  items.at(turn % 2 ? -1 - (((turn - 1) / 2) % items.length) : (turn / 2) % items.length)!;

/** Tightens a schema until all that it admits is small, plain and likely to be accepted. */
export class PlainSchema {
  /** The members whose values are left to chance. */
  readonly guesses: string[] = [];
  /** The members that hold files, by path, with their media type if the schema names one. */
  readonly files = new Map<string, unknown>();
  private members = 0;

  constructor(
    private readonly root: JsonSchema,
    private readonly approach: Approach,
    private readonly choices: Choices,
    private readonly sample: Sample,
  ) {}

  of(source: unknown, given: unknown, path: string[] = [], turn = this.approach.turn): JsonSchema {
    if (++this.members > MAX_MEMBERS || path.length > MAX_DEPTH) throw new Error('it would be too large');
    const schema = flatten(source, this.root, turn);
    const name = path.join('.');
    const type = typesOf(schema).find((each) => each !== 'null') ?? (schema.properties ? 'object' : schema.type);
    const listed = 'const' in schema ? [schema.const] : schema.enum;

    if (schema.format === 'binary') {
      this.files.set(name, schema.contentMediaType);
      return { const: 'file' };
    }
    if (!listed && type === 'object') return this.object(schema, given, path, turn);
    if (!listed && type === 'array') return this.list(schema, given, path, turn);
    if (given !== undefined && fits(schema, given)) return { const: given };

    const options = (this.choices.get(name) ?? listed)?.filter((value) => value !== null || listed?.length === 1);
    if (options) {
      const fitting = options.filter((value) => fits(schema, value));
      if (fitting.length === 0) throw new Error(`there is nothing to choose for "${name}"`);
      return { const: pick(fitting, turn) };
    }
    if (path.length > 0) this.guesses.push(path.at(-1)!);
    const examples = this.approach.examples ? [...(schema.examples ?? []), schema.default] : [];
    const example = examples.find((value) => value !== undefined && value !== null && fits(schema, value));
    if (example !== undefined) return { const: example };
    if (type === 'integer' || type === 'number') return plainNumber({ ...schema, type }, turn);
    if (type === 'boolean') return { const: turn % 2 === 0 };
    return type === 'string' || !type ? plainString(schema, name, this.sample) : schema;
  }

  private object(schema: JsonSchema, given: unknown, path: string[], turn: number): JsonSchema {
    const { properties = {}, required = [], additionalProperties, minProperties = 0 } = schema;
    if (Number(minProperties) > MAX_MEMBERS) throw new Error('it would be too large');
    const members = new Map<string, JsonSchema>();
    const add = (name: string): void => {
      const source = memberOf(properties, name) ?? additionalProperties;
      const value = memberOf(given, name) ?? (this.approach.noNulls ? undefined : memberOf(given, name));
      members.set(name, this.of(source, value, [...path, name], turn));
    };
    required.forEach(add);

    const least = Math.max(Number(minProperties), path.length === 0 && this.approach.needsMember ? 1 : 0);
    const isGiven = (name: string): boolean => (memberOf(given, name) ?? undefined) !== undefined;
    const optional = Object.keys(properties).filter(
      (name) => !members.has(name) && !memberOf(properties[name], 'readOnly'),
    );
    const wantsAll = this.approach.optionals && path.length < MAX_OPTIONAL_DEPTH;
    for (const name of [...optional.filter(isGiven), ...optional.filter((each) => !isGiven(each))]) {
      try {
        if (isGiven(name) || wantsAll || members.size < least) add(name);
      } catch {
        // The body can do without it.
      }
    }
    const open = members.size < Number(minProperties) && schema;
    const closed = { type: 'object', additionalProperties: false } as const;
    return { ...(open || closed), properties: Object.fromEntries(members), required: [...members.keys()] };
  }

  private list(schema: JsonSchema, given: unknown, path: string[], turn: number): JsonSchema {
    const known: unknown[] = Array.isArray(given) ? given : [];
    const prefix: unknown[] = Array.isArray(schema.prefixItems) ? schema.prefixItems : [];
    const wanted = Array.isArray(given) ? known.length : Math.max(prefix.length, path.length > 3 ? 0 : 1);
    const length = Math.min(Math.max(wanted, schema.minItems ?? 0), schema.maxItems ?? Infinity);
    if (length > MAX_MEMBERS) throw new Error('it would be too large');
    const prefixItems = Array.from({ length }, (_, index) => {
      const rules = [prefix[index] ?? schema.items, index === 0 && isRecord(schema.contains) ? schema.contains : {}];
      // Each item gets another turn, so that the items differ.
      return this.of({ allOf: rules }, known[index], path, turn + 2 * index);
    });
    return { type: 'array', prefixItems, minItems: length, maxItems: length };
  }
}
