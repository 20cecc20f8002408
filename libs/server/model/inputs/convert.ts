import { SchemaWalk, type TextReader } from '../../../schema/index.js';
import { isRecord } from '../../../wire/index.js';
import type { Body } from '../model.js';
import { InputPlace } from './input-place.js';
import type { Input } from './types.js';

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

/** How one media type spells what is not text. */
interface Spelling {
  /** Finds the items in what stands where the schema has an array. */
  itemsIn(value: unknown, items: InputPlace): unknown[];
  /** An object or a list may come as JSON. */
  takesJson?: boolean;
}

function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string' && value.trim() === '') return [];
  // `qs` gives an array with many items as an object with their indexes.
  const names = isRecord(value) ? Object.keys(value) : [];
  return names.length > 0 && names.every((name) => /^\d+$/.test(name)) ? Object.values(value as object) : [value];
}

export const TEXT_READER: TextReader = { scalar: fromText, list: listOf };

/** XML either repeats an element, or wraps the items in one: `<lines><line/><line/></lines>`. */
function listOfXml(value: unknown, items: InputPlace): unknown[] {
  const [only, ...others] = isRecord(value) ? Object.entries(value) : [];
  const { types, propertyNames } = items;
  const isDescribed = propertyNames.size > 0 || (types.size > 0 && !types.has('object'));
  return listOf(only && others.length === 0 && isDescribed && !propertyNames.has(only[0]) ? only[1] : value);
}

const FORM: Spelling = { itemsIn: listOf };

/** Undefined for text that is not the JSON of such a value. What is inside keeps the types that JSON gave it. */
function fromJson(text: string, { types, items }: InputPlace): unknown {
  const isMeant = types.has('object') ? /^\s*([[{]|null\s*$)/ : /^\s*\[/;
  try {
    const value: unknown = isMeant.test(text) ? JSON.parse(text) : undefined;
    // In a list of texts, `[2024]` is one of them.
    const holdsText = items.types.size === 1 && items.types.has('string');
    return holdsText && Array.isArray(value) && value.some((item) => typeof item !== 'string') ? undefined : value;
  } catch {
    return undefined;
  }
}

function converted(value: unknown, place: InputPlace, spelling: Spelling): unknown {
  const { types } = place;
  const json =
    spelling.takesJson && typeof value === 'string' && place.isStructured ? fromJson(value, place) : undefined;
  if (json !== undefined) return json;
  if (types.has('array') && (types.size === 1 || Array.isArray(value)))
    return spelling.itemsIn(value, place.items).map((item) => converted(item, place.items, spelling) ?? item);
  if (typeof value === 'string') return value === '' && place.isChoice ? undefined : fromText(value, types);
  if (!isRecord(value)) return value;

  const members = Object.keys(value).map((name): [string, unknown] => [
    name,
    place.keepsText(name) ? value[name] : converted(value[name], place.member(name), spelling),
  ]);
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}

/** Gives the text of a query, a form or XML the types that its schema names. */
export function convertInput(
  value: unknown,
  { schema, dto }: Pick<Input, 'schema' | 'dto'>,
  spelling: Spelling = FORM,
): unknown {
  return converted(value, new InputPlace(new SchemaWalk(schema), dto ? [dto] : []), spelling);
}

export function convertBody(value: unknown, { inputs, stated }: Body, spelling?: Spelling): unknown {
  let body = stated ? convertInput(value, { schema: stated }, spelling) : value;
  for (const input of inputs) {
    if (input.key === undefined) body = convertInput(body, input, spelling);
    else if (isRecord(body) && Object.hasOwn(body, input.key))
      body = { ...body, [input.key]: convertInput(body[input.key], input, spelling) };
  }
  return body;
}

export const convertXmlBody = (value: unknown, body: Body): unknown => convertBody(value, body, { itemsIn: listOfXml });

export const convertMultipartBody = (value: unknown, body: Body): unknown =>
  convertBody(value, body, { ...FORM, takesJson: true });
