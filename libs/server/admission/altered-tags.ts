import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import { holdsAlteredTag } from '../exchange/tags.js';
import type { Route, SingleResult } from '../model/model.js';
import { isRead, peek } from '../nest/read/http.js';
import { loadAsSent, paramsFor } from '../policy/load.js';
import { currentTag, isNamedIn } from '../resolve/current-state.js';
import { Target } from './target.js';

async function translate(ifMatch: string, self: Route, exchange: RouteExchange): Promise<void> {
  const { route, request } = exchange;
  const { document } = self.result as SingleResult;
  let tag: string | undefined;
  const sent = await loadAsSent(self, paramsFor(self, route, paramsOf(request)), exchange, async (loaded) => {
    tag = await currentTag(document, loaded, exchange);
  });
  if (sent && (await isNamedIn(ifMatch, 'strong', document, sent, exchange))) exchange.unalteredTag = tag;
}

/**
 * A tag stands for what was sent, and admission compares what self's handler gives. Where an interceptor made the two
 * differ, this finds the tag that the handler's would have. It runs before the write's own interceptors, so that no
 * transaction or lock of theirs is entered twice.
 */
export function translateAlteredTag(exchange: RouteExchange): Promise<void> | undefined {
  const { route, request } = exchange;
  const ifMatch = route.method === 'GET' ? undefined : peek(request, 'headers')['if-match'];
  if (ifMatch === undefined || isRead(request) || !holdsAlteredTag(ifMatch)) return undefined;
  const { self } = new Target(exchange);
  // Admission loads again, and answers for whatever fails.
  return self?.isIntercepted ? translate(ifMatch, self, exchange).catch(() => undefined) : undefined;
}
