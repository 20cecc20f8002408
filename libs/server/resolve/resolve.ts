import { unwrapped } from '../../schema/index.js';
import { then, type MaybePromise } from '../../wire/index.js';
import { isPage, Page } from '../api/page.js';
import type { Exchange, RouteExchange } from '../exchange/exchange.js';
import { requestedHref } from '../exchange/requested-href.js';
import { queryWith } from '../exchange/urls.js';
import type { DocumentPlan, ListResult, Root, SingleResult } from '../model/model.js';
import { isRead } from '../nest/read/http.js';
import { rawQueryOf } from '../nest/read/request-url.js';
import { mayHave } from '../policy/conditions.js';
import { extraRelsOf } from './extra-links.js';
import { itemOf } from './item-of.js';
import { resolveItem } from './items.js';
import { resolveLinks } from './links.js';
import { notAList, resolveList } from './list.js';
import { Memory } from './memory.js';
import { Pass } from './pass.js';
import { listingOf, singleRel, type Listing, type Rel, type Resolved, type Single } from './resolved.js';
import { stateOfResult } from './state.js';

/** A GET with no interceptor has only one pass. */
const memoryOf = (exchange: RouteExchange): Memory =>
  exchange.route.isIntercepted || exchange.route.method !== 'GET'
    ? (exchange.once(Memory, undefined, () => new Memory()) as Memory)
    : new Memory();

function resolveSingle(
  value: unknown,
  document: DocumentPlan,
  exchange: RouteExchange,
  pass: Pass,
): Resolved | undefined {
  const { route, request } = exchange;
  const item = itemOf(document, value, route.method === 'DELETE' ? 'deleted' : 'top', pass);
  if (!item) return undefined;
  resolveItem(item, pass);
  // What no controller serves is at the URL that gave it.
  if (!document.self && isRead(request)) {
    const here = singleRel('self', { href: requestedHref(exchange) + queryWith(rawQueryOf(request), {}) });
    pass.atLast(() => (item.extraRels = [here, ...(item.extraRels ?? [])]));
  }
  const single: Single = { kind: 'resource', schema: document.schema, item, state: undefined };
  pass.onceComplete.push(() => (single.state = stateOfResult(item, pass)));
  return single;
}

function resolveAs(
  result: SingleResult | ListResult,
  value: unknown,
  exchange: RouteExchange,
  isFinal: boolean,
): MaybePromise<Resolved | undefined> {
  const pass = new Pass(exchange, memoryOf(exchange), isFinal, { value, document: result.document });
  return pass.run(() => {
    if (result.kind === 'single') return resolveSingle(value, result.document, exchange, pass);
    if (isPage(value) || Array.isArray(value))
      return resolveList(isPage(value) ? value : new Page(value), result, exchange, pass);
    return pass.unreadable(notAList(value, result, exchange));
  });
}

/** Settles all that a result, out of its envelope, needs to be written. Undefined where the client has left. */
export const resolveResult = (
  result: SingleResult | ListResult,
  value: unknown,
  exchange: RouteExchange,
): MaybePromise<Resolved | undefined> => resolveAs(result, value, exchange, true);

/** Awaits a result's promises and asks its policies now, while tenant and transaction interceptors are around the call. */
export const resolveEarly = (
  result: SingleResult | ListResult,
  value: unknown,
  exchange: RouteExchange,
): MaybePromise<unknown> => resolveAs(result, value, exchange, false);

/** `before` and `after` are the root's links to Halyard's own endpoints. Undefined where the client has left. */
export function resolveRoot(
  root: Root,
  before: Rel[],
  after: Rel[],
  exchange: Exchange,
): MaybePromise<Listing | undefined> {
  const { title, version } = exchange.api.settings;
  const pass = new Pass(exchange, new Memory(), true);
  return pass.run(() => {
    const listing = listingOf('root', root, { title: exchange.site.language?.text(title) ?? title, version }, before);
    resolveLinks(root, listing, pass);
    const taken = [...before, ...after, ...root.links].map(({ rel }) => rel);
    const extra = root.resources
      .filter(({ dto, options }) => !dto && options.links)
      .map((resource) => {
        const rels: Rel[] = [];
        pass.work.ask(
          () => then(exchange.caller?.identify(), () => extraRelsOf(resource, undefined, taken, exchange)),
          (given) => rels.push(...given),
        );
        return rels;
      });
    pass.atLast(() => (listing.lastRels = [...after, ...extra.flat()]));
    return listing;
  });
}

/** A resource that no route gave. Undefined where this caller may not have it, or has left. */
export async function resolveApart(
  document: DocumentPlan,
  value: unknown,
  exchange: Exchange,
): Promise<Single | undefined> {
  const pass = new Pass(exchange, new Memory(), true, { value, document });
  const single = await pass.run((): Single => {
    // Like an embedded one, it has no header for its tag.
    const item = itemOf(document, unwrapped(value), 'embedded', pass)!;
    pass.work.wait(!document.self || mayHave(document.self.target, item, exchange), (isShown) =>
      isShown ? resolveItem(item, pass) : pass.watchResult(),
    );
    return { kind: 'resource', schema: document.schema, item, state: undefined };
  });
  return single?.item.properties && single;
}
