import { groupBy, isRecord, memoized } from '../../wire/index.js';
import { routesAt } from '../exchange/routes-at.js';
import type { InputPlace } from '../model/inputs/input-place.js';
import type { Api, Query, Route } from '../model/model.js';
import { takerOf } from '../model/routes/route-table.js';
import type { ExpressLayers } from '../nest/patch/express-layers.js';
import { peek, realOf, type HttpRequest } from '../nest/read/http.js';
import { familyOf, readBrackets, Unreadable } from './brackets.js';
import { ifOurs } from './intake.js';

// A query is read before any middleware, hook or guard looks at it, so that `kind[]=` cannot pass a check of `kind`.
// What is not read here keeps its brackets, and `admission/query-names.ts` refuses it.

type Parameters = HttpRequest['query'];

const HAS_BRACKETS_OR_BLANKS = /\[|%5b|=(&|$)|[?&][^=&?]+(&|$)/i;

const needsReading = (request: HttpRequest): boolean => HAS_BRACKETS_OR_BLANKS.test(peek(request, 'url'));

/** A pipe would make 0 of a blank number, and `false` of a blank boolean. */
const takesNoBlank = ({ isChoice, items, types }: InputPlace): boolean =>
  isChoice || items.isChoice || (types.size > 0 && !types.has('string') && !types.has('array'));

/** A form sends a field that nobody has filled as a blank. */
function withoutBlanks(value: unknown, place: InputPlace): unknown {
  if (value === '') return takesNoBlank(place) ? undefined : value;
  if (Array.isArray(value)) {
    const items = value.map((item) => withoutBlanks(item, place.items)).filter((item) => item !== undefined);
    return items.length > 0 ? items : undefined;
  }
  if (!isRecord(value) || !place.types.has('object')) return value;
  const members = Object.entries(value).map(([name, member]) => [
    name,
    place.keepsText(name) ? member : withoutBlanks(member, place.member(name)),
  ]);
  return Object.fromEntries(members.filter(([, member]) => member !== undefined) as [string, unknown][]);
}

/** A name that is declared with its brackets stands for itself. */
export const byFamily = (pairs: [string, unknown][], { parameters }: Query): Map<string, [string, unknown][]> =>
  groupBy(pairs, ([name]) => (parameters.has(name) ? name : familyOf(name)));

function readQuery(parsed: Parameters, { query }: Route, { settings }: Api): Parameters {
  if (!query || !isRecord(parsed)) return parsed;
  const entries = [...byFamily(Object.entries(parsed), query)].flatMap(([family, pairs]): [string, unknown][] => {
    const parameter = query.parameters.get(family);
    if (!parameter) return pairs;
    const { place, keepsText } = parameter;
    const isFlat = pairs.some(([name]) => name !== family);
    const value = isFlat ? readBrackets(pairs, place, settings.limits.depth) : pairs[0][1];
    if (value instanceof Unreadable) return pairs;
    const kept = keepsText ? value : withoutBlanks(value, place);
    return kept === undefined ? [] : [[family, kept]];
  });
  return Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(parsed) as object) as Parameters;
}

/** On Fastify, whose router has chosen before the first hook. */
export function readQueryOf(api: Api, request: HttpRequest, routeOf: () => Route | undefined): void {
  const route = needsReading(request) ? routeOf() : undefined;
  if (route) request.query = readQuery(request.query, route, api);
}

/** Express parses the query anew for each reader. The route at the first reading holds for all, so that they agree. */
export function readQueriesOnExpress(api: Api, layers: ExpressLayers): void {
  const firstRouteOf = memoized((request: HttpRequest): { route?: Route } => ({
    route: ifOurs(api, request, takerOf(routesAt(api, request), request.method)?.route),
  }));
  layers.afterQueryParser((parsed, request) => {
    const route = needsReading(request) ? firstRouteOf(realOf(request)).route : undefined;
    return route ? readQuery(parsed, route, api) : parsed;
  });
}
