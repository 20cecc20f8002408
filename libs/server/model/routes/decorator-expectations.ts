import { isRecord } from '../../../wire/index.js';
import type { ActionOptions, Deprecation, FileOptions, HalOptions } from '../../api/decorator-options.js';
import { isDto } from '../../nest/read/responses.js';
import {
  A_BOOLEAN,
  A_CLASS,
  A_COUNT,
  A_FUNCTION,
  AN_OBJECT,
  isListOf,
  isText,
  TEXT,
  type Expectation,
} from '../expectations.js';
import { PLAIN_JSON } from '../settings.js';

// What each option of each decorator must be.

export const isRel = (value: unknown): value is string =>
  isText(value) && /^\S+$/.test(value) && !(value in Object.prototype);
export const isDtoOrList = (value: unknown): boolean =>
  isDto(value) || (Array.isArray(value) && value.length === 1 && isDto(value[0]));
/** A URL goes into a `Link` header, between `<` and `>`. */
const fitsInHeader = (value: unknown): value is string => isText(value) && /^[!#-;=?-~]+$/.test(value);
export const isAbsoluteUrl = (value: unknown): boolean => fitsInHeader(value) && URL.canParse(value);
const isMediaType = (value: unknown): boolean => isText(value) && /^[\w.+-]+\/[\w.+*-]+$/.test(value);

const A_REL: Expectation = ['one word or a URI', isRel];
const A_MAPPING: Expectation = [
  "a map from path parameters to properties, such as { orderNo: 'id' }",
  (value) => isRecord(value) && Object.values(value).every(isText),
];
const A_DATE: Expectation = [
  "a date, such as '2030-01-31'",
  (value) => (isText(value) || value instanceof Date) && !Number.isNaN(new Date(value).getTime()),
];

export const HAL: Record<keyof HalOptions, Expectation> = {
  key: TEXT,
  canonical: A_BOOLEAN,
  links: A_FUNCTION,
  describedby: ['a list of absolute URLs', (value) => isListOf(value, isAbsoluteUrl)],
  unwrap: A_FUNCTION,
  plainJson: PLAIN_JSON,
  parent: A_BOOLEAN,
};
export const SELF = { params: A_MAPPING, allow: A_FUNCTION, policy: A_CLASS };
export const COLLECTION = { rel: A_REL, meta: A_CLASS };
export const DEPRECATED: Record<keyof Deprecation, Expectation> = {
  since: A_DATE,
  sunset: A_DATE,
  href: ['a URL, with any space or accent escaped', fitsInHeader],
};
export const FILE: Record<keyof FileOptions, Expectation> = {
  required: A_BOOLEAN,
  maxCount: A_COUNT,
  accept: ["a list of media types, such as ['image/*']", (value) => isListOf(value, isMediaType)],
  maxBytes: A_COUNT,
};
export const ACTION: Record<keyof ActionOptions, Expectation> = {
  rel: A_REL,
  title: TEXT,
  description: TEXT,
  idempotencyKey: A_BOOLEAN,
  load: A_BOOLEAN,
  params: A_MAPPING,
  body: ['a class, [a class] or a JSON Schema', (value) => isDtoOrList(value) || isRecord(value)],
  inline: A_BOOLEAN,
  contentType: ['a media type, or a list of them', (value) => isListOf([value].flat(), isMediaType)],
  files: ['a list of field names, or { name: options }', (value) => isListOf(value, isText) || isRecord(value)],
  deprecated: AN_OBJECT,
  policy: A_CLASS,
  allow: A_FUNCTION,
  when: A_FUNCTION,
  narrow: A_FUNCTION,
  payload: A_FUNCTION,
};

export const RELATED = {
  rel: A_REL,
  target: A_FUNCTION,
  params: A_MAPPING,
  sameParent: A_BOOLEAN,
  embeddable: A_BOOLEAN,
};
export const EMBEDDED = { rel: A_REL, target: A_FUNCTION, sameParent: A_BOOLEAN };
export const RETURNS = { unwrap: A_FUNCTION, links: A_FUNCTION, events: A_BOOLEAN };
export const WIDGET = { widget: TEXT, options: AN_OBJECT };
