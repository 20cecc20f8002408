import { isUnloaded } from '../../schema/index.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import { warnOnce } from '../exchange/log-once.js';
import { locate } from '../exchange/place.js';
import type { LinkPlan, SingleResult } from '../model/model.js';
import { skipsMiddlewareOf } from '../model/routes/middleware.js';
import { loadAsSent, paramsFor } from '../policy/load.js';
import { describeValue, lacks } from '../policy/resource-check.js';
import { watchPromises } from '../policy/watch-promises.js';
import { resolveEarly } from '../resolve/resolve.js';
import { isAtSelf, missingIn, type Flaw } from './result-flaws.js';

// An ORM's write seldom returns the whole resource. The write is done by then, so Halyard loads the resource or sends
// no content, and does not answer 500.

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
    // Loading has gained nothing, and the handler's result may hold something that is shown only once, such as a token.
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
