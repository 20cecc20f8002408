import { unwrapped } from '../../schema/index.js';
import { isPage } from '../api/page.js';
import type { Exchange } from '../exchange/exchange.js';
import type { DocumentPlan, Route, SingleResult } from '../model/model.js';
import { assertResource, hasKey } from './resource-check.js';

/**
 * Takes a handler's result out of its envelope. If an interceptor adds the envelope, there is none yet, so `unwrap` may
 * fail or give nonsense. It is tried first anyway: an envelope with a member named like the key would pass for the
 * resource, and a policy must never be asked about that.
 */
export const unwrapEarly = (result: unknown, route: Route, document: DocumentPlan, query: object): unknown =>
  unwrapped(outOfEnvelope(result, route, document, query));

function outOfEnvelope(result: unknown, route: Route, document: DocumentPlan, query: object): unknown {
  const { unwrap } = route;
  if (!unwrap || result === undefined || result === null) return result;
  if (!route.isIntercepted) return unwrap(result, query);
  try {
    const inner = unwrapped(unwrap(result, query));
    const isContent =
      inner === null ||
      hasKey(document, inner) ||
      (route.result.kind === 'list' && (Array.isArray(inner) || isPage(inner)));
    return isContent ? inner : result;
  } catch {
    return result;
  }
}

/** The resource in what self's handler returned. */
export function resourceIn(result: unknown, self: Route, exchange: Exchange): object | undefined {
  const { document } = self.result as SingleResult;
  const resource = unwrapEarly(result, self, document, {}) ?? undefined;
  if (resource !== undefined) assertResource(document, resource, exchange);
  return resource;
}
