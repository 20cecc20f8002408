import { isObject, isRecord, memberOf, type Violation } from '../../wire/index.js';
import { familyOf, readBrackets, Unreadable } from '../body/brackets.js';
import { byFamily } from '../body/query.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { warnOnce } from '../exchange/log-once.js';
import { invalid } from '../exchange/problem.js';
import { EMBED } from '../model/documents/embeddable.js';
import type { InputPlace } from '../model/inputs/input-place.js';
import type { Query, Route } from '../model/model.js';
import { override } from '../nest/read/http.js';
import { rawQueryOf } from '../nest/read/request-url.js';

const readsAnyName = ({ parameters, query }: Route): boolean =>
  query!.inputs.some(({ key, open }) => key === undefined && open) ||
  parameters.some(({ kind }) => kind === 'request' || kind === 'custom');

/** Like any unknown parameter it is no error, since a guard or a proxy may be the one to read it. */
function noteUnknown(name: string, route: Route): undefined {
  if (readsAnyName(route)) return;
  const message = `${route.name}: a client has sent ${JSON.stringify(name.slice(0, 100))}, which its query does not declare, so it is ignored.`;
  return warnOnce(route, message, 'unknown brackets');
}

/** Past its depth, `qs` leaves the rest of a name in brackets. */
const isCutShort = (value: unknown): boolean =>
  isObject(value) && Object.entries(value).some(([name, inner]) => name.startsWith('[') || isCutShort(inner));

/** `sent` are the family's names in the URL, and `flat` is one that still has its brackets in the request's query. */
function unreadIn(
  family: string,
  sent: [string, unknown][],
  flat: string | undefined,
  { route, api, request }: RouteExchange,
): Unreadable | undefined {
  const parameter = route.query!.parameters.get(family);
  if (!parameter && (family !== EMBED || route.embeddable.length === 0)) return noteUnknown(sent[0][0], route);
  // What the application's own parser has nested is its own business, unless it would be lost.
  if (!flat && !(parameter?.isStrict && parameter.place.types.size > 0)) return undefined;
  const read = parameter && readBrackets(sent, parameter.place, api.settings.limits.depth);
  if (read instanceof Unreadable) return read;
  if (flat) return new Unreadable(flat, 'this URL takes it only without brackets');
  return isCutShort(request.query[family]) ? new Unreadable(family, 'it is nested too deeply') : undefined;
}

function refuseUnread(sent: string, query: Query, exchange: RouteExchange): void {
  const names = Object.keys(exchange.request.query).filter((name) => name.includes('[') && !query.parameters.has(name));
  const flat = new Map(names.map((name) => [familyOf(name), name]));
  const violations = [...byFamily([...new URLSearchParams(sent)], query)].flatMap(([family, pairs]): Violation[] => {
    const unread = pairs.some(([name]) => name !== family) && unreadIn(family, pairs, flat.get(family), exchange);
    if (!unread) return [];
    return [{ parameter: unread.parameter, rule: 'brackets', detail: unread.message }];
  });
  if (violations.length > 0) throw invalid(exchange, 'query', violations);
}

/** A list of one is written like a single value, which a pipe would refuse. */
function withLists(value: unknown, place: InputPlace): unknown {
  const { types } = place;
  if (typeof value === 'string') return types.has('array') && types.size === 1 ? [value].filter(Boolean) : value;
  if (Array.isArray(value)) return types.has('array') ? value.map((item) => withLists(item, place.items)) : value;
  if (!isRecord(value) || !types.has('object')) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [
      name,
      place.keepsText(name) ? member : withLists(member, place.member(name)),
    ]),
  );
}

/** Refuses brackets that were not read before the guards, and gives each list its shape. */
export function settleQuery(exchange: RouteExchange, query: Query): void {
  const { request } = exchange;
  const sent = rawQueryOf(request);
  if (/\[|%5b/i.test(sent)) refuseUnread(sent, query, exchange);
  if (sent === '' || query.structured.length === 0) return;
  const parsed = override(request, { query: request.query }).query;
  for (const name of query.structured) {
    const { place, keepsText } = query.parameters.get(name)!;
    if (!keepsText && memberOf(parsed, name) !== undefined) parsed[name] = withLists(parsed[name], place);
  }
}
