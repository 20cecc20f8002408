import type { RouteExchange } from '../exchange/exchange.js';
import { setCurrent } from '../nest/patch/current.js';
import { narrowingOf, requireAllow, requireWhen } from '../policy/ask.js';
import { matterOfRequest } from './authorize.js';
import { holdToLimits } from './body-limits.js';
import { holdToNarrowing } from './narrow.js';
import { noteWhatWasSent } from './only-sent.js';
import { checkPreconditions, presumesResource } from './preconditions.js';
import { refuseBySample } from './sample.js';
import { dropSentBack } from './sent-back.js';
import { checkMediaType, takeBody } from './take-body.js';
import { Target } from './target.js';
import { validateBody, validateQuery } from './validate.js';

/** What stands between the guards and the pipes, in order: 404, 403, 415, 409, 428, 412, 400. */
export async function admit(exchange: RouteExchange): Promise<void> {
  const { route, request, mediaType } = exchange;
  exchange.caller?.forgetNobody();
  const target = new Target(exchange);
  const { params, parent } = await matterOfRequest(exchange, undefined);
  // Self's `allow` needs the resource, so it is asked after the handler.
  const hasPolicy = route.policy !== undefined && route.role !== 'self';

  const resource = route.loads ? await target.get() : undefined;
  if (resource) setCurrent(request, resource);
  else if (target.self && presumesResource(exchange)) await target.get();
  const matter = { resource, params, parent };
  if (hasPolicy) await requireAllow(route, exchange, matter);
  if (mediaType) checkMediaType(exchange);
  if (hasPolicy) await requireWhen(route, exchange, matter);
  await checkPreconditions(exchange, target);

  if (mediaType && route.query) await validateQuery(exchange);
  if (!route.body) return;
  // A plain client is spared Halyard's own validation, but not a policy.
  if (!mediaType) return holdToNarrowing(await narrowingOf(route, exchange, matter), exchange);
  await takeBody(exchange, route.body);
  const isLarge = holdToLimits(exchange);
  if (exchange.intake?.checkAgainst) await exchange.intake.checkAgainst(target.self, await target.find());
  await dropSentBack(exchange, target);
  noteWhatWasSent(exchange);
  if (isLarge) await refuseBySample(exchange);
  await validateBody(exchange, route.body, await narrowingOf(route, exchange, matter));
}
