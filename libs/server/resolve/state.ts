import { scalarOf } from '../../schema/index.js';
import { isObject, isRecord, memberOf, memoized, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { keyTextIn } from '../exchange/keys.js';
import { digest, type Relation, type State } from '../exchange/tags.js';
import { documentOf } from '../model/documents/all-documents.js';
import type { DocumentPlan, Route } from '../model/model.js';
import { isCache } from '../nest/read/serializers.js';
import { isPresent } from './links.js';
import type { Pass } from './pass.js';
import { asMembers, fromMembers } from './properties/members.js';
import { bytesIn, type Span } from './properties/output.js';
import type { Walk } from './properties/walk.js';
import { writtenProperties } from './properties/written-properties.js';
import type { Item } from './resolved.js';

const LENGTH = 16;

/** A date counts as its JSON, which is what a copy of the resource holds. */
function textOf(value: unknown): string {
  const scalar = isObject(value) ? scalarOf(value) : value;
  return isObject(scalar) ? JSON.stringify(scalar) : `${scalar as string}`;
}

const revisionOf = ({ revision }: DocumentPlan, resource: object): unknown =>
  revision === undefined ? undefined : (resource as Record<string, unknown>)[revision];

export const documentOfSelf = (document: DocumentPlan): DocumentPlan => documentOf(document.resource?.self) ?? document;

/** What two views of one value have in common; undefined where that is nothing. */
function commonTo(one: unknown, other: unknown): unknown {
  if (Array.isArray(one) && Array.isArray(other) && one.length === other.length)
    return one.map((item, index) => commonTo(item, other[index]));
  if (!isRecord(one) || !isRecord(other)) return one === other ? one : undefined;
  return Object.fromEntries(
    Object.entries(one).map(([name, member]) => [name, commonTo(member, memberOf(other, name))]),
  );
}

/**
 * Stands for a resource's `@Revision`, else for those of its `properties` that self shows too. A hash gives away what
 * it was made from to anybody who can guess, so the state holds nothing that this document hides; and `If-Match` tells
 * whether a guess is right, so it holds nothing that self hides.
 */
export function stateOf(
  document: DocumentPlan,
  resource: object,
  properties: Span | undefined,
  walk: Walk,
): MaybePromise<string> {
  const revision = revisionOf(document, resource);
  if (isPresent(revision)) return digest(`${textOf(document.key?.read(resource))} ${textOf(revision)}`, LENGTH);
  const { shape } = documentOfSelf(document);
  return then(properties ?? writtenProperties(document.shape, resource, walk), (own) =>
    shape === document.shape
      ? digest(bytesIn(own), LENGTH)
      : then(writtenProperties(shape, resource, walk), (ofSelf) =>
          digest(bytesIn(asMembers(commonTo(fromMembers(ofSelf), fromMembers(own)) as object)), LENGTH),
        ),
  );
}

/** Whether the tag covers embedded relations. A revision does already, and another view than self's may embed only some. */
export const countsRelations = (document: DocumentPlan, resource: object): boolean =>
  document.embeds.length > 0 && document === documentOfSelf(document) && !isPresent(revisionOf(document, resource));

/** The keys of what an item embeds, as far as this caller sees them. */
export function relationsOf({ document, embeds }: Item, exchange: Exchange): Relation[] {
  const keyOf = ({ document: { key }, resource }: Item): string => (key && keyTextIn(resource, key, exchange)) ?? '';
  return document.embeds.flatMap(({ rel, linked }, index): Relation[] => {
    const items = embeds[index]?.linked;
    const isShown = items && (linked || items.every(({ position }) => position !== 'reference'));
    return isShown ? [[rel, items.map(keyOf)]] : [];
  });
}

/** What a cache gives has been through the interceptors inside it, where no pass can see what they did. */
const cachesAltered = memoized(({ interceptors }: Route): boolean => interceptors.slice(0, -1).some(isCache));

function isAltered(item: Item, { memory, exchange: { route }, items }: Pass): boolean {
  const { top, count } = memory;
  if (!top) return false;
  if (top.state !== item.state || cachesAltered(route!)) return true;
  return countsRelations(item.document, item.resource) && (top.resource !== item.resource || count !== items.length);
}

/** What the tag of a response's own resource stands for, once the final pass is complete. */
export function stateOfResult(item: Item, pass: Pass): State | undefined {
  if (item.state === undefined) return undefined;
  const relations = countsRelations(item.document, item.resource) ? relationsOf(item, pass.exchange) : [];
  return { own: item.state, relations, isAltered: isAltered(item, pass) };
}
