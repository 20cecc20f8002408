import { parse } from 'content-type';
import { MEDIA_TYPES } from '../../wire/index.js';
import type { ContentType } from '../exchange/intake.js';
import { peek, type HttpRequest } from '../nest/read/http.js';

const PLAIN_JSON: ContentType = { type: MEDIA_TYPES.json, parameters: {} };

export function contentTypeOf(request: HttpRequest): ContentType {
  const header = peek(request, 'headers')['content-type'] ?? '';
  // Nearly every write has this one, and it is asked for more than once.
  if (header === MEDIA_TYPES.json) return PLAIN_JSON;
  const { type, parameters } = parse(header);
  return { type: type.toLowerCase(), parameters };
}

export const isJson = (type: string): boolean => type === MEDIA_TYPES.json || /[/+]json$/.test(type);

export const isXml = (type: string): boolean => /[/+]xml$/.test(type);

export const isUtf8 = ({ parameters }: ContentType): boolean => /^utf-8$/i.test(parameters.charset ?? 'utf-8');

/** Whether Halyard reads a body of this type into properties. */
export const isStructured = (type: string): boolean => isJson(type) || isXml(type) || type === MEDIA_TYPES.form;

/** The list may hold ranges, such as `image/*`. */
export const isAmong = (type: string, accepted: readonly string[]): boolean =>
  accepted.some((range) => range === type || range === '*/*' || range === type.replace(/\/.*/, '/*'));
