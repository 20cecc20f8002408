import { inputFields, SchemaWalk, type Class, type TextReader } from '../../../schema/index.js';
import { groupBy, isRecord } from '../../../wire/index.js';
import type { Body } from '../model.js';
import type { Input } from './types.js';

type InputField = ReturnType<typeof inputFields>[number];

const NUMBER = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
const BOOLEANS = new Map(Object.entries({ true: true, on: true, 1: true, false: false, off: false, 0: false }));

/** Text that is not of the schema's type stays text, for validation to refuse. An empty field is one left out. */
function fromText(text: string, types: Set<string>): unknown {
  if (types.size === 0 || types.has('string')) return text;
  if (text.trim() === '') return types.has('object') ? {} : undefined;
  if ((types.has('number') || types.has('integer')) && NUMBER.test(text)) {
    const number = Number(text);
    const losesDigits = !Number.isFinite(number) || (!/[.e]/i.test(text) && !Number.isSafeInteger(number));
    return losesDigits ? text : number;
  }
  return (types.has('boolean') ? BOOLEANS.get(text.trim().toLowerCase()) : undefined) ?? text;
}

/** What the schema and the classes say of one place in a body. It is worked out once, however many values are there. */
class Place {
  readonly types: Set<string>;
  readonly propertyNames: Set<string>;
  private readonly fields: Map<string, InputField[]>;
  private readonly members = new Map<string | undefined, Place>();
  private ofItems: Place | undefined;

  constructor(
    private readonly schema: SchemaWalk,
    private readonly classes: Class[],
  ) {
    this.types = schema.types;
    this.propertyNames = schema.propertyNames;
    this.fields = groupBy(
      classes.flatMap((dto) => inputFields(dto)),
      ({ name }) => name,
    );
  }

  get items(): Place {
    return (this.ofItems ??= new Place(this.schema.items(), this.classes));
  }

  /** A `@Transform` such as `value === 'true'` was written for the text. */
  keepsText(name: string): boolean {
    return this.fields.get(name)?.some(({ transformed }) => transformed) ?? false;
  }

  member(name: string): Place {
    // All names that are not declared lead to the same place.
    const key = this.propertyNames.has(name) || this.fields.has(name) ? name : undefined;
    if (!this.members.has(key)) {
      const classes = new Set(this.fields.get(name)?.flatMap(({ nested }) => nested));
      this.members.set(key, new Place(this.schema.property(name), [...classes]));
    }
    return this.members.get(key)!;
  }
}

/** Finds the items in what stands where the schema has an array. */
type ListOf = (value: unknown, items: Place) => unknown[];

function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string' && value.trim() === '') return [];
  // `qs` gives an array with many items as an object with their indexes.
  const names = isRecord(value) ? Object.keys(value) : [];
  return names.length > 0 && names.every((name) => /^\d+$/.test(name)) ? Object.values(value as object) : [value];
}

export const TEXT_READER: TextReader = { scalar: fromText, list: listOf };

/** XML either repeats an element, or wraps the items in one: `<lines><line/><line/></lines>`. */
function listOfXml(value: unknown, items: Place): unknown[] {
  const [only, ...others] = isRecord(value) ? Object.entries(value) : [];
  const { types, propertyNames } = items;
  const isDescribed = propertyNames.size > 0 || (types.size > 0 && !types.has('object'));
  return listOf(only && others.length === 0 && isDescribed && !propertyNames.has(only[0]) ? only[1] : value);
}

function converted(value: unknown, place: Place, itemsIn: ListOf): unknown {
  const { types } = place;
  if (types.has('array') && (types.size === 1 || Array.isArray(value)))
    return itemsIn(value, place.items).map((item) => converted(item, place.items, itemsIn) ?? item);
  if (typeof value === 'string') return fromText(value, types);
  if (!isRecord(value)) return value;

  const members = Object.keys(value).map((name): [string, unknown] => [
    name,
    place.keepsText(name) ? value[name] : converted(value[name], place.member(name), itemsIn),
  ]);
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}

/** Gives the text of a query, a form or XML the types that its schema names. */
export function convertInput(
  value: unknown,
  { schema, dto }: Pick<Input, 'schema' | 'dto'>,
  itemsIn: ListOf = listOf,
): unknown {
  return converted(value, new Place(new SchemaWalk(schema), dto ? [dto] : []), itemsIn);
}

export function convertBody(value: unknown, { inputs, stated }: Body, itemsIn?: ListOf): unknown {
  let body = stated ? convertInput(value, { schema: stated }, itemsIn) : value;
  for (const input of inputs) {
    if (input.key === undefined) body = convertInput(body, input, itemsIn);
    else if (isRecord(body) && Object.hasOwn(body, input.key))
      body = { ...body, [input.key]: convertInput(body[input.key], input, itemsIn) };
  }
  return body;
}

export const convertXmlBody = (value: unknown, body: Body): unknown => convertBody(value, body, listOfXml);
