import { inputFields, type Class } from '../../schema/index.js';
import { isRecord } from '../model/expectations.js';
import type { Body } from '../model/inputs/body.js';
import type { Input } from '../model/inputs/input.js';
import { SchemaWalk } from '../model/inputs/schema-walk.js';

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

/** `qs` gives an array with many items as an object with their indexes. */
const listOf = (value: unknown): unknown[] => {
  if (Array.isArray(value)) return value;
  const isIndexed =
    isRecord(value) && Object.keys(value).length > 0 && Object.keys(value).every((key) => /^\d+$/.test(key));
  return isIndexed ? Object.values(value) : value === '' ? [] : [value];
};

function converted(value: unknown, schema: SchemaWalk, classes: Class[]): unknown {
  const { types } = schema;
  if (types.has('array') && (types.size === 1 || Array.isArray(value))) {
    return listOf(value).map((item) => converted(item, schema.items(), classes) ?? item);
  }
  if (typeof value === 'string') return fromText(value, types);
  if (!isRecord(value)) return value;

  const fields = classes.flatMap((dto) => inputFields(dto));
  const members = Object.entries(value).map(([name, member]): [string, unknown] => {
    const own = fields.filter((field) => field.name === name);
    // A `@Transform` such as `value === 'true'` was written for the text.
    if (own.some(({ transformed }) => transformed)) return [name, member];
    return [
      name,
      converted(
        member,
        schema.property(name),
        own.flatMap(({ nested }) => nested),
      ),
    ];
  });
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}

/** Gives the text of a query, a form or XML the types that its schema names. */
export const convertInput = (value: unknown, { schema, dto }: Pick<Input, 'schema' | 'dto'>): unknown =>
  converted(value, new SchemaWalk(schema), dto ? [dto] : []);

export function convertBody(value: unknown, { inputs, stated }: Body): unknown {
  let body = stated ? convertInput(value, { schema: stated }) : value;
  for (const input of inputs) {
    if (input.key === undefined) body = convertInput(body, input);
    else if (isRecord(body) && Object.hasOwn(body, input.key))
      body = { ...body, [input.key]: convertInput(body[input.key], input) };
  }
  return body;
}
