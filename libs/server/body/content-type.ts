import { parse } from 'content-type';
import { MEDIA_TYPES } from '../../wire/index.js';
import type { ContentType } from '../exchange/intake.js';
import { peek, type HttpRequest } from '../nest/read/http.js';

export function contentTypeOf(request: HttpRequest): ContentType {
  const { type, parameters } = parse(peek(request, 'headers')['content-type'] ?? '');
  return { type: type.toLowerCase(), parameters };
}

export const isJson = (type: string): boolean => /[/+]json$/.test(type);

export const isXml = (type: string): boolean => /[/+]xml$/.test(type);

export const isUtf8 = ({ parameters }: ContentType): boolean => /^utf-8$/i.test(parameters.charset ?? 'utf-8');

/** Whether Halyard reads a body of this type into properties. */
export const isStructured = (type: string): boolean => isJson(type) || isXml(type) || type === MEDIA_TYPES.form;

/** The list may hold ranges, such as `image/*`. */
export const isAmong = (type: string, accepted: readonly string[]): boolean =>
  accepted.some((range) => range === type || range === '*/*' || range === type.replace(/\/.*/, '/*'));
