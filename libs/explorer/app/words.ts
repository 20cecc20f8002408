import type { Link, Resource } from '../../client/index.js';
import { memberOf, NAMING_PROPERTIES } from '../../client/internal.js';
import type { Shape } from './shape.js';
import { textOf } from './values.js';

export const BOOKKEEPING = /^(revision|(created|updated|modified|deleted)_?at)$/i;
const REL_LABELS = { 'service-desc': 'API description', 'service-meta': 'API metadata', describedby: 'Schema' };
const ACRONYM = /\b(id|url|uri|api|sku|iban|uuid|ip|isbn|vat|pdf|csv)(?=s?\b)/g;

/** `customerId`, `take_back` and `https://example.com/rels/sort-by` as a person would write them. */
export function humanize(name: string): string {
  const words = (/^\w+:.*[/#](.+)$/.exec(name)?.[1] ?? name)
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .trim()
    .toLowerCase()
    .replace(ACRONYM, (acronym) => acronym.toUpperCase());
  return words ? words[0].toUpperCase() + words.slice(1) : name;
}

export const singular = (words: string): string =>
  words.replace(/(ies|lves|(?<=ss|x|ch|sh)es|(?<![su])s)$/, (ending) => ({ ies: 'y', lves: 'lf' })[ending] ?? '');

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const propertyLabel = ({ schema: { title, $typeName } }: Shape, name: string): string =>
  (title !== $typeName && textOf(title)) || humanize(name);

export const linkLabel = (rel: string, link: Pick<Link, 'title'>): string =>
  textOf(link.title ?? memberOf(REL_LABELS, rel)) || humanize(rel);

/** The property by which a person would know a record. */
export const namingProperty = (data: unknown): string | undefined =>
  NAMING_PROPERTIES.find((name) => typeof memberOf(data, name) === 'string' && memberOf(data, name));

/** A record's properties with its key and name first, and its bookkeeping last. */
export function inReadingOrder(names: string[], record: unknown): string[] {
  const naming = namingProperty(record);
  const rank = (name: string): number => (name === 'id' ? 0 : name === naming ? 1 : BOOKKEEPING.test(name) ? 3 : 2);
  return names.toSorted((a, b) => rank(a) - rank(b));
}

export function nameOf(data: unknown): string | undefined {
  const property = namingProperty(data);
  return property && textOf(memberOf(data, property));
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export const segmentsOf = (url: string): string[] => new URL(url).pathname.split('/').filter(Boolean).map(decoded);

/** A resource's own name; else its kind and key, as "Order 7"; else the end of its path. */
export function titleOf(resource: Resource<unknown>): string {
  const [last = 'Root', before] = segmentsOf(resource.url).reverse();
  const name = nameOf(resource.data);
  if (name) return name;
  if (/\.[a-z]+$/.test(last)) return last;
  const isKey = before && (/\d/.test(last) || Object.values(resource.data ?? {}).includes(last));
  return isKey && !isCollection(resource) ? `${singular(humanize(before))} ${last}` : humanize(last);
}

export const isCollection = ({ document }: Resource<unknown>): boolean =>
  Array.isArray(document) || Array.isArray(memberOf(memberOf(document, '_embedded'), 'item'));
