import type { Link, Resource } from '../../client/index.js';
import { isJsonType, memberOf, methodOf } from '../../client/internal.js';
import { isLocal, webUrl } from './address.js';
import { ofToken } from './authorization.js';
import { embeddedRels } from './shapes.js';
import { textOf } from './values.js';
import { humanize, segmentsOf, singular, titleOf } from './words.js';

/** The resource for which a key stands. */
export interface Related {
  url: string;
  /** Where the document says it. */
  name?: string;
  /** It is plainly a resource, so a GET for its name does no harm. */
  isReadable: boolean;
}

export const KEY_ENDING = /(?<=.)(_id|Id|ID)s?$/;

/** `productIds`, `product_id` and `products` all give `product`. */
const nounOf = (name: string): string => singular(name.replace(KEY_ENDING, '').replace(/[_-]/g, '').toLowerCase());
const isKey = (value: unknown): boolean => typeof value === 'number' || (typeof value === 'string' && value !== '');
const keyIn = (url: string): string => segmentsOf(url).at(-1) ?? '';

/** The rel after which a property is named: `customerId` for `customer`, `productIds` for `products`. */
export const relOf = (resource: Resource<unknown>, property: string): string | undefined =>
  [...resource.rels, ...embeddedRels(resource)].find((rel) => rel !== 'self' && nounOf(rel) === nounOf(property));

/** The keys that a resource holds for others. The URL of a download or an action ends in none of them. */
const keysIn = (resource: Resource<unknown>, rel: string): string[] =>
  Object.entries(resource.data ?? {})
    .filter(([name]) => KEY_ENDING.test(name) || nounOf(name) === nounOf(rel))
    .flatMap(([, value]) => [value].flat().filter(isKey).map(textOf));

function promisesDocument(link: Link): boolean {
  const type = memberOf(link, 'type');
  return typeof type === 'string' ? isJsonType(type) : !!link.describedby;
}

interface Relation {
  byUrl: Map<string, Related>;
  byKey: Map<string, Related>;
}

function readRelation(resource: Resource<unknown>, rel: string): Relation {
  const [byUrl, byKey] = [new Map<string, Related>(), new Map<string, Related>()];
  const keys = new Set(keysIn(resource, rel));
  for (const link of resource.links(rel)) {
    const url = methodOf(link) === 'GET' && !link.templated && webUrl(link.href, resource.base);
    if (!url) continue;
    const [title, isKeyed] = [textOf(link.title), keys.has(keyIn(url))];
    // A title may label the link, and not name what it leads to.
    const isName = title && isKeyed && nounOf(title) !== nounOf(humanize(rel));
    byUrl.set(url, {
      url,
      name: isName ? title : undefined,
      isReadable: isKeyed && isLocal(url) && promisesDocument(link),
    });
  }
  for (const embedded of resource.embedded(rel).filter((each) => each.can('self'))) {
    const related = { url: embedded.url, name: titleOf(embedded), isReadable: false };
    byUrl.set(related.url, related);
    if (isKey(embedded.data.id)) byKey.set(textOf(embedded.data.id), related);
  }
  for (const [url, related] of byUrl) if (!byKey.has(keyIn(url))) byKey.set(keyIn(url), related);
  return { byUrl, byKey };
}

const relations = ofToken(() => new WeakMap<object, Map<string, Relation>>());

function relationOf(resource: Resource<unknown>, rel: string): Relation {
  const known = relations().get(resource) ?? new Map<string, Relation>();
  relations().set(resource, known);
  if (!known.has(rel)) known.set(rel, readRelation(resource, rel));
  return known.get(rel)!;
}

/** What a link leads to, unless it is an action or a template. */
export const relatedBy = (resource: Resource<unknown>, rel: string, { href }: Link): Related | undefined =>
  relationOf(resource, rel).byUrl.get(webUrl(href, resource.base) ?? '');

/** What a property's value stands for. The property may lie deep in the resource, as in an order's lines. */
export function relatedTo(resource: Resource<unknown>, property: string, key: unknown): Related | undefined {
  const rel = isKey(key) && relOf(resource, property);
  if (!rel) return undefined;
  const { byUrl, byKey } = relationOf(resource, rel);
  // A URL need not hold the key.
  const isLone = byUrl.size === 1 && KEY_ENDING.test(property) && memberOf(resource.data, property) === key;
  return byKey.get(textOf(key)) ?? (isLone ? [...byUrl.values()][0] : undefined);
}
