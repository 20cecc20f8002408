import { isRecord, MEDIA_TYPES } from '../wire/index.js';
import { essenceOf, isFile, isJsonType, stringify } from './json.js';
import type { ApiRequest } from './transport.js';

type Field = [name: string, value: string | Blob];

/** A body that the caller has encoded already goes out as it is. */
export const isEncoded = (body: unknown, mediaType: string): boolean =>
  isFile(body) ||
  body instanceof FormData ||
  body instanceof URLSearchParams ||
  (typeof body === 'string' && !isJsonType(mediaType));

const blobOf = (file: Blob | BufferSource): Blob => (file instanceof Blob ? file : new Blob([file]));

/** What JSON would make of a value, a Date for one, but keeping files. */
function plain(value: unknown): unknown {
  if (isFile(value)) return blobOf(value);
  return isRecord(value) && typeof value.toJSON === 'function' ? (value.toJSON as () => unknown)() : value;
}
const isNested = (value: unknown): value is object => typeof value === 'object' && !!value && !isFile(value);

function refuseFile(name: string): never {
  throw new TypeError(`"${name}" holds a file, but this link does not take ${MEDIA_TYPES.multipart}.`);
}

/** Nested values go by brackets, `lines[0][quantity]`; a list of scalars or files repeats its name. */
export function fieldsOf(given: unknown, name = ''): Field[] {
  const value = plain(given);
  if (value === undefined || value === null) return [];
  if (!isNested(value)) return [[name, value instanceof Blob ? value : `${value as string}`]];
  // Alone, text such as `[1]` would be taken for the JSON of the whole list.
  const needsIndex = (item: unknown): boolean => isNested(item) || (typeof item === 'string' && /^\s*\[/.test(item));
  if (Array.isArray(value) && !value.map(plain).some(needsIndex)) return value.flatMap((item) => fieldsOf(item, name));
  return Object.entries(value).flatMap(([key, member]) => fieldsOf(member, name ? `${name}[${key}]` : key));
}

/** A child element for each property, repeated for a list. */
function xmlOf(given: unknown, name: string): string {
  const value = plain(given);
  if (value === undefined || value === null) return '';
  if (value instanceof Blob) refuseFile(name);
  if (Array.isArray(value)) return value.map((item) => xmlOf(item, name)).join('');
  if (!/^[\p{L}_][\p{L}\p{M}\p{N}_.:-]*$/u.test(name)) throw new TypeError(`"${name}" cannot name an XML element.`);
  const content = isNested(value)
    ? Object.entries(value)
        .map(([key, member]) => xmlOf(member, key))
        .join('')
    : `${value as string}`.replace(/[&<>\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<${name}>${content}</${name}>`;
}

function formDataOf(body: unknown): FormData {
  const form = new FormData();
  for (const [name, value] of fieldsOf(body)) form.append(name, value);
  return form;
}

function encode(body: unknown, mediaType: string): ApiRequest['body'] {
  const essence = essenceOf(mediaType);
  if (isFile(body)) return blobOf(body);
  if (isEncoded(body, mediaType)) return body instanceof FormData ? body : String(body);
  if (isJsonType(essence)) return stringify(body, refuseFile);
  if (essence === MEDIA_TYPES.multipart) return formDataOf(body);
  if (/[/+]xml$/.test(essence)) return xmlOf(Array.isArray(body) ? { item: body } : body, 'body');
  if (essence !== MEDIA_TYPES.form) throw new TypeError(`A body in ${essence} must be a string or a Blob.`);
  const fields = fieldsOf(body).map(([name, value]) => [name, value instanceof Blob ? refuseFile(name) : value]);
  return String(new URLSearchParams(fields));
}

export function encodeBody(value: unknown, mediaType: string): Pick<ApiRequest, 'headers' | 'body'> {
  const body = encode(value, mediaType);
  if (body instanceof FormData) return { body };
  return { body, headers: { 'content-type': value instanceof URLSearchParams ? MEDIA_TYPES.form : mediaType } };
}
