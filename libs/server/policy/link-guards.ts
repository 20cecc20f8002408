import { HttpException, Logger, type CanActivate } from '@nestjs/common';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import type { DerivedRequest } from '../nest/invoke/derived-request.js';
import { guardNameOf } from '../nest/read/guard-names.js';
import { derive } from './derive.js';

const logger = new Logger('Halyard');
const reported = new WeakSet<Route>();

/** A guard that throws would not let the request through either, so there is no link. */
function refused(route: Route, guard: CanActivate, error: unknown): false {
  if (!(error instanceof HttpException) && !reported.has(route)) {
    reported.add(route);
    logger.error(
      `${route.name}: its link is withheld, because ${guardNameOf(guard)} threw when asked for it.`,
      (error as Error | undefined)?.stack,
    );
  }
  return false;
}

function askGuard(
  route: Route,
  guard: CanActivate,
  derived: DerivedRequest,
  exchange: Exchange,
): MaybePromise<boolean> {
  const learn = (passed: boolean): boolean => {
    if (passed) exchange.learnFrom(derived.request);
    return passed;
  };
  try {
    const verdict = then(derived.passes([guard]), learn);
    return isThenable(verdict) ? verdict.catch((error: unknown) => refused(route, guard, error)) : verdict;
  } catch (error) {
    return refused(route, guard, error);
  }
}

/** Asks those of a route's guards that are in `linkGuards`, in the order in which they would run. */
export function passesLinkGuards(
  route: Route,
  params: Record<string, string>,
  exchange: Exchange,
): MaybePromise<boolean> {
  let derived: DerivedRequest | undefined;
  function from(guards: CanActivate[], index: number): MaybePromise<boolean> {
    if (index === guards.length) return true;
    const guard = guards[index];
    const listed = route.linkGuards.find((entry) => guard instanceof entry.guard);
    const askNow = (): MaybePromise<boolean> =>
      askGuard(route, guard, (derived ??= derive(exchange, route, params)), exchange);
    const verdict = !listed || (listed.once ? exchange.once(guard, route, askNow) : askNow());
    return then(verdict, (passed) => passed && from(guards, index + 1));
  }
  return then(
    exchange.once(route, 'callable', () => route.callable(exchange.request)),
    ({ guards }) => from(guards, 0),
  );
}
