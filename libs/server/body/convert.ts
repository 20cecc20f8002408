import { inputFields, SchemaWalk, type Class } from '../../schema/index.js';
import { isRecord } from '../../wire/index.js';
import type { Input } from '../model/inputs/types.js';
import type { Body } from '../model/model.js';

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

/** Finds the items in what stands where the schema has an array. */
type ListOf = (value: unknown, items: SchemaWalk) => unknown[];

function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string' && value.trim() === '') return [];
  // `qs` gives an array with many items as an object with their indexes.
  const names = isRecord(value) ? Object.keys(value) : [];
  return names.length > 0 && names.every((name) => /^\d+$/.test(name)) ? Object.values(value as object) : [value];
}

/** XML either repeats an element, or wraps the items in one: `<lines><line/><line/></lines>`. */
function listOfXml(value: unknown, items: SchemaWalk): unknown[] {
  const [only, ...others] = isRecord(value) ? Object.entries(value) : [];
  const { types, propertyNames } = items;
  const isDescribed = propertyNames.size > 0 || (types.size > 0 && !types.has('object'));
  return listOf(only && others.length === 0 && isDescribed && !propertyNames.has(only[0]) ? only[1] : value);
}

function converted(value: unknown, schema: SchemaWalk, classes: Class[], itemsIn: ListOf): unknown {
  const { types } = schema;
  if (types.has('array') && (types.size === 1 || Array.isArray(value))) {
    const items = schema.items();
    return itemsIn(value, items).map((item) => converted(item, items, classes, itemsIn) ?? item);
  }
  if (typeof value === 'string') return fromText(value, types);
  if (!isRecord(value)) return value;

  const fields = classes.flatMap((dto) => inputFields(dto));
  const members = Object.entries(value).map(([name, member]): [string, unknown] => {
    const own = fields.filter((field) => field.name === name);
    // A `@Transform` such as `value === 'true'` was written for the text.
    if (own.some(({ transformed }) => transformed)) return [name, member];
    const nested = own.flatMap((field) => field.nested);
    return [name, converted(member, schema.property(name), nested, itemsIn)];
  });
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}

/** Gives the text of a query, a form or XML the types that its schema names. */
export function convertInput(
  value: unknown,
  { schema, dto }: Pick<Input, 'schema' | 'dto'>,
  itemsIn: ListOf = listOf,
): unknown {
  return converted(value, new SchemaWalk(schema), dto ? [dto] : [], itemsIn);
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
