import { ConflictException, ForbiddenException } from '@nestjs/common';
import type { JsonSchema } from '../../wire/index.js';
import { paramsOf, type Exchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';
import type { Route } from '../model/model.js';
import { setCurrent } from '../nest/current.js';
import { ask, policyFor, situationOf } from '../policy/ask.js';
import { load, notFound, paramsFor, resourceIn } from '../policy/load.js';
import { checkMediaType, takeBody, validateBody, validateQuery } from './body.js';
import { narrowingViolations } from './narrow.js';
import { checkConditions, conditionsOf, refuseTags, requireTag } from './preconditions.js';
import { dropUnchanged, readOnlyFieldsIn } from './sent-back.js';

const forbidden = (): ForbiddenException => new ForbiddenException('You may not do this.');

/** The self whose tag a request to this route may carry: its own, or that of the parent that links to it. */
function selfBehind({ role, resource }: Route): Route | undefined {
  const self = role === 'item' ? resource.self : resource.collection ? undefined : resource.parent?.self;
  return self?.result.kind === 'single' ? self : undefined;
}

/** Loads the resource, where there is one, and lets self's `allow` have its say. */
async function loadAllowed(self: Route, exchange: Exchange): Promise<object | undefined> {
  const params = paramsFor(self, exchange.route, paramsOf(exchange.request));
  const resource = await load(self, params, exchange, self === exchange.route ? 'none' : 'unskipped');
  if (resource && !(await ask(self, 'allow', exchange, resource, params))) throw forbidden();
  return resource;
}

/** Self's own `allow`, on what its handler returned. */
export async function authorizeResult(result: unknown, exchange: Exchange): Promise<void> {
  const { route, request } = exchange;
  const resource = resourceIn(result, route, exchange);
  if (resource && !(await ask(route, 'allow', exchange, resource, paramsOf(request)))) throw forbidden();
}

/** For a result that an interceptor gave in the handler's place: a cache must not pass `allow` by. */
export async function authorizeLate(exchange: Exchange): Promise<void> {
  const { route, request } = exchange;
  const self = route.role === 'self' ? route : route.loads ? route.resource.self : undefined;
  const resource = self && (await loadAllowed(self, exchange));
  if (self && !resource) throw notFound(route);
  if (route !== self && !(await ask(route, 'allow', exchange, resource, paramsOf(request)))) throw forbidden();
}

async function narrowingOf(exchange: Exchange, resource: object | undefined): Promise<JsonSchema | undefined> {
  const { route, request } = exchange;
  const policy = route.policy && (await policyFor(route.policy, exchange));
  return policy?.narrow?.(situationOf(exchange, resource, paramsOf(request)));
}

/** What stands between the guards and the pipes, in order: 404, 403, 415, 409, 428, 412, 400. */
export async function admit(exchange: Exchange): Promise<void> {
  const { route, request, mediaType } = exchange;
  const { body } = route;
  const self = selfBehind(route);
  const conditions = conditionsOf(exchange);

  let loaded: Promise<object | undefined> | undefined;
  const loadOnce = (): Promise<object | undefined> => (loaded ??= loadAllowed(self!, exchange));
  const mustLoad = async (): Promise<object> => (await loadOnce()) ?? Promise.reject(notFound(route));
  if (route.loads || (self && conditions?.ifMatch !== undefined)) await mustLoad();
  const resource = route.loads ? await loaded : undefined;
  if (resource) setCurrent(request, resource);

  const hasOwnPolicy = route.policy && route.role !== 'self';
  if (hasOwnPolicy && !(await ask(route, 'allow', exchange, resource, paramsOf(request)))) throw forbidden();
  if (mediaType) checkMediaType(exchange);
  if (hasOwnPolicy && !(await ask(route, 'when', exchange, resource, paramsOf(request)))) {
    throw new ConflictException(`"${route.rel}" cannot be done in the resource's present state.`);
  }

  requireTag(exchange);
  const current = conditions && self && (await loadOnce());
  if (current) await checkConditions(conditions, self, current);
  else if (conditions) refuseTags(conditions);

  if (mediaType && route.query) await validateQuery(exchange);
  if (!body) return;
  if (!mediaType) return narrowOnly(exchange, await narrowingOf(exchange, resource));

  await takeBody(exchange, body);
  const sentBack = readOnlyFieldsIn(request.body, route);
  const original = sentBack.length > 0 ? await loadOnce() : undefined;
  if (original) await dropUnchanged(request.body as Record<string, unknown>, sentBack, self!, original);
  await validateBody(exchange, body, await narrowingOf(exchange, resource));
}

/** A plain client is spared Halyard's own validation, but not a policy. */
async function narrowOnly(exchange: Exchange, narrowing: JsonSchema | undefined): Promise<void> {
  const violations = narrowing ? await narrowingViolations(narrowing, exchange) : [];
  if (violations.length > 0) throw invalid(exchange, 'body', violations);
}
