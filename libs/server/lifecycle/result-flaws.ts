import { types } from 'node:util';
import { isUnloaded, unwrapped, type Field } from '../../schema/index.js';
import { isRecord, memoized } from '../../wire/index.js';
import { isPage } from '../api/page.js';
import type { Exchange, RouteExchange } from '../exchange/exchange.js';
import type { DocumentPlan, Route } from '../model/model.js';
import { isRead, peek } from '../nest/read/http.js';
import { heldFieldsOf, isResource, lacks } from '../policy/resource-check.js';
import { ownValueOf } from '../policy/watch-promises.js';
import { isPresent } from '../resolve/links.js';

/**
 * How a write's result falls short of the whole resource.
 * - `foreign`: a count, a driver's result, an entity that has lost its key.
 * - `partial`: only what was saved.
 * - `doubtful`: what was saved, and nulls. TypeORM's `save` gives null for each nullable column that it was not given.
 */
export type Flaw = 'foreign' | 'partial' | 'doubtful';

export const isAtSelf = ({ path, resource: { self } }: Route): boolean => path.shape === self?.path.shape;

/** The properties that a whole record holds, or that its tag is made from. */
const wantedOf = memoized((document: DocumentPlan): string[] => [
  ...new Set([
    ...heldFieldsOf(document).map(({ property }) => property),
    ...(document.revision ? [document.revision] : []),
  ]),
]);

export const missingIn = (document: DocumentPlan, record: object): string[] =>
  wantedOf(document).filter((property) => lacks(record, property));

const updatesSelf = (route: Route, { shape }: DocumentPlan): boolean =>
  (route.method === 'PUT' || route.method === 'PATCH') && isAtSelf(route) && shape.dto === route.resource.dto;

const writableFieldsOf = memoized(({ shape, key, revision }: DocumentPlan): Field[] =>
  shape.fields.filter(({ property, embedded }) => !embedded && property !== key?.property && property !== revision),
);

const holds = (owner: object, property: string): boolean => isPresent(unwrapped(ownValueOf(owner, property)));

/** Whether the record has emptied a property that was not sent, or holds only nulls and dates besides what was sent. */
function isDoubtful(document: DocumentPlan, record: object, { request, loaded }: Exchange): boolean {
  const body = peek(request, 'body');
  if (!isRecord(body)) return false;
  const fields = writableFieldsOf(document);
  const isUnsent = ({ name, property }: Field): boolean => !(name in body) && !(property in body);
  const isEmptied = ({ property }: Field): boolean => holds(loaded!, property) && !holds(record, property);
  if (loaded && fields.some((field) => isUnsent(field) && isEmptied(field))) return true;
  let hasNull = false;
  for (const field of fields) {
    const value = isUnsent(field) ? ownValueOf(record, field.property) : undefined;
    if (isPresent(value) && !types.isDate(value)) return false;
    hasNull ||= value === null;
  }
  return hasNull;
}

/** A self with no key, such as `/me`, gives the result only of its own routes. */
const canBeLoaded = ({ self, key }: DocumentPlan, route: Route): boolean =>
  self?.target.result.kind === 'single' &&
  (key !== undefined || (route.role === 'item' && route.resource.self === self.target));

export function flawOf(value: unknown, exchange: RouteExchange): Flaw | undefined {
  const { api, route, request } = exchange;
  const { result, method } = route;
  if (method === 'GET' || isRead(request)) return undefined;
  if (result.kind !== 'single') {
    const isDeclared = result.kind === 'list' && (Array.isArray(value) || isPage(value));
    return method === 'DELETE' && !isDeclared ? 'foreign' : undefined;
  }
  const { document } = result;
  if (!isResource(document, value, api)) {
    return method === 'DELETE' || updatesSelf(route, document) ? 'foreign' : undefined;
  }
  if (!canBeLoaded(document, route)) return undefined;
  if (isUnloaded(value) || missingIn(document, value).length > 0) return 'partial';
  return updatesSelf(route, document) && isDoubtful(document, value, exchange) ? 'doubtful' : undefined;
}
