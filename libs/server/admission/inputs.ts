import { fromWire, parse, parseAs, type TextReader } from '../../schema/index.js';
import { isRecord } from '../../wire/index.js';
import { TEXT_READER } from '../model/inputs/convert.js';
import type { Input, Part } from '../model/inputs/types.js';
import type { Route } from '../model/model.js';
import type { HttpRequest } from '../nest/read/http.js';

export const inputsOf = (route: Route, part: Part): Input[] => route[part]?.inputs ?? [];

/** The part of the request that an argument takes. */
export function valueFor({ key }: Input, part: Part, request: HttpRequest): unknown {
  const whole = request[part];
  return key === undefined ? whole : isRecord(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
}

export const readerFor = (part: Part): TextReader | undefined => (part === 'query' ? TEXT_READER : undefined);

/** What a Standard Schema is shown of an argument: in a query, without the blanks that count as left out. */
export const asParsed = (value: unknown, { standardSchema }: Input, part: Part): unknown =>
  part === 'query' ? fromWire(standardSchema!, value, { text: TEXT_READER }) : value;

/** For an argument that has a Standard Schema. */
export const parsedInput = (
  value: unknown,
  { standardSchema, dto, list }: Input,
  part: Part,
): ReturnType<typeof parse> =>
  dto ? parseAs(list ? [dto] : dto, value, readerFor(part)) : parse(standardSchema!, value, { text: readerFor(part) });
