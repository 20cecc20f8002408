import { types } from 'node:util';
import { isUnloaded, unwrapped, type Field } from '../../schema/index.js';
import { isRecord, memoized } from '../../wire/index.js';
import { isPage } from '../api/page.js';
import { paramsOf, type Exchange, type RouteExchange } from '../exchange/exchange.js';
import { warnOnce } from '../exchange/log-once.js';
import { locate } from '../exchange/place.js';
import type { DocumentPlan, LinkPlan, Route, SingleResult } from '../model/model.js';
import { skipsMiddlewareOf } from '../model/routes/middleware.js';
import { isRead, peek } from '../nest/read/http.js';
import { loadAsSent, paramsFor } from '../policy/load.js';
import { describeValue, heldFieldsOf, isResource, lacks } from '../policy/resource-check.js';
import { ownValueOf, watchPromises } from '../policy/watch-promises.js';
import { isPresent } from '../resolve/links.js';
import { resolveEarly } from '../resolve/resolve.js';

// What an ORM's write returns is seldom the resource. The write has been done by then, so that is no reason for a 500.

/**
 * - `foreign`: a count, a driver's result, an entity that has lost its key.
 * - `partial`: only what was saved.
 * - `doubtful`: what was saved, and nulls. TypeORM's `save` gives null for each nullable column that it was not given.
 */
export type Flaw = 'foreign' | 'partial' | 'doubtful';

const isAtSelf = ({ path, resource: { self } }: Route): boolean => path.shape === self?.path.shape;

/** The properties that a whole record holds, or that its tag is made from. */
const wantedOf = memoized((document: DocumentPlan): string[] => [
  ...new Set([
    ...heldFieldsOf(document).map(({ property }) => property),
    ...(document.revision ? [document.revision] : []),
  ]),
]);

const missingIn = (document: DocumentPlan, record: object): string[] =>
  wantedOf(document).filter((property) => lacks(record, property));

const updatesSelf = (route: Route, { shape }: DocumentPlan): boolean =>
  (route.method === 'PUT' || route.method === 'PATCH') && isAtSelf(route) && shape.dto === route.resource.dto;

const writableFieldsOf = memoized(({ shape, key, revision }: DocumentPlan): Field[] =>
  shape.fields.filter(({ property, embedded }) => !embedded && property !== key?.property && property !== revision),
);

const holds = (owner: object, property: string): boolean => isPresent(unwrapped(ownValueOf(owner, property)));

/** What was not sent is empty in it, though it was not before; or nothing in it shows that it was read at all. */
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

/** Self's parameters: from the result where it has them, else from the same places in the URL. */
function paramsOfResult(
  { target, address }: LinkPlan,
  record: object | undefined,
  exchange: RouteExchange,
): Record<string, string> {
  const { route, request } = exchange;
  const { literals } = target.path;
  const sharesPlace = (index: number): boolean =>
    literals.slice(0, index + 1).every((literal, at) => literal === route.path.literals[at]);
  const ofUrl = paramsFor(target, route, paramsOf(request));
  return Object.fromEntries(
    address.parameters.map((parameter, index) => {
      const own = record && locate({ ...address, parameters: [parameter] }, record, exchange)?.params[parameter.name];
      const value = own ?? (sharesPlace(index) ? ofUrl[parameter.name] : undefined);
      if (value === undefined) throw new Error(`nothing gives :${parameter.name}`);
      return [parameter.name, value];
    }),
  );
}

async function loadAfresh(record: object | undefined, exchange: RouteExchange): Promise<object> {
  const { route, api } = exchange;
  const result = route.result as SingleResult;
  const self = result.document.self!;
  if (skipsMiddlewareOf(self.target, route, api.application))
    throw new Error(`${self.target.name} has route middleware, which may refuse the caller`);
  const fresh = await loadAsSent(self.target, paramsOfResult(self, record, exchange), exchange, (loaded) =>
    self.target.isIntercepted ? resolveEarly(result, loaded, exchange) : undefined,
  );
  if (!fresh) throw new Error(`${self.target.name} found nothing`);
  return fresh;
}

/** What to send for a flawed result. Undefined for no content. */
export async function mended(value: unknown, flaw: Flaw, exchange: RouteExchange): Promise<unknown> {
  const { route } = exchange;
  if (flaw === 'doubtful') return loadAfresh(value as object, exchange).catch(() => value);
  const record = flaw === 'partial' ? (value as object) : undefined;
  const document = (route.result as Partial<SingleResult>).document;
  const missing = record ? missingIn(document!, record) : [];
  const gave = record
    ? `a ${document!.shape.dto.name} without ${missing.join(', ') || 'its properties'}`
    : describeValue(value);
  const fix =
    route.method === 'DELETE' ? 'If that is meant, return nothing.' : 'Return the whole resource, or nothing.';
  const say = (topic: string, outcome: string): undefined =>
    warnOnce(route, `${route.name}: it gave ${gave}, so ${outcome}. ${fix}`, topic);
  watchPromises(value, document);
  if (route.method === 'DELETE' && (!record || isAtSelf(route))) return say('dropped', 'the answer has no content');
  try {
    const fresh = await loadAfresh(record, exchange);
    // Self lacks them too, and the handler's result may hold what it gives only once.
    if (record && !isUnloaded(record) && missing.every((property) => lacks(fresh, property))) {
      say('kept', 'Halyard loads it again, to no gain. If they may be absent, add @IsOptional()');
      return record;
    }
    say('loaded', 'Halyard loads the resource again for the answer');
    return fresh;
  } catch (error) {
    return say(
      'failed',
      `the answer has no content, since loading it again failed (${(error as Error | undefined)?.message})`,
    );
  }
}
