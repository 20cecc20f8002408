import { HttpException, Logger, type CanActivate } from '@nestjs/common';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import type { DerivedRequest } from '../nest/invoke/derived-request.js';
import { runWith, StoreCopies } from '../nest/invoke/stores.js';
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

/** One of a route's guards that is in `linkGuards`. */
interface Listed {
  guard: CanActivate;
  once: boolean;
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
    const verdict = derived.passes(guard);
    return isThenable(verdict) ? verdict.then(learn, (error: unknown) => refused(route, guard, error)) : learn(verdict);
  } catch (error) {
    return refused(route, guard, error);
  }
}

function listedGuardsOf(route: Route, exchange: Exchange): MaybePromise<Listed[]> {
  return then(route.callable(exchange.request), ({ guards }) =>
    guards.flatMap((guard) => {
      const listed = route.linkGuards.find((entry) => guard instanceof entry.guard);
      return listed ? { guard, once: listed.once } : [];
    }),
  );
}

/** The guards of one link, which share a derived request. */
class Round {
  derived: DerivedRequest | undefined = undefined;

  constructor(
    readonly route: Route,
    readonly params: Record<string, string>,
    readonly exchange: Exchange,
  ) {}
}

const derivedIn = (round: Round): DerivedRequest =>
  (round.derived ??= derive(round.exchange, round.route, round.params));

/** Asks a guard that is listed with `once`. Gives a way to repeat what it wrote, such as a tenant, or false where it refused. */
function askOnce(
  route: Route,
  guard: CanActivate,
  derivedOf: () => DerivedRequest,
  exchange: Exchange,
): MaybePromise<((other: DerivedRequest) => void) | false> {
  return exchange.once(guard, route, () => {
    const derived = derivedOf();
    const writes = derived.watchWrites();
    const stores = StoreCopies.of(exchange.api.application);
    const repeatInStores = stores?.watchWrites();
    const verdict = runWith(stores, () => askGuard(route, guard, derived, exchange));
    return then(verdict, (passed) => {
      if (!passed) return false;
      repeatInStores?.();
      const onRequest = writes();
      return (other: DerivedRequest): void => (other.repeat(onRequest), repeatInStores?.());
    });
  });
}

const passesOnceIn = (round: Round, guard: CanActivate): MaybePromise<boolean> =>
  then(
    askOnce(round.route, guard, () => derivedIn(round), round.exchange),
    Boolean,
  );

function passesFrom(index: number, guards: Listed[], round: Round): MaybePromise<boolean> {
  if (index === guards.length) return true;
  const { guard, once } = guards[index];
  const verdict = once ? passesOnceIn(round, guard) : askGuard(round.route, guard, derivedIn(round), round.exchange);
  return index === guards.length - 1
    ? verdict
    : then(verdict, (passed) => passed && passesFrom(index + 1, guards, round));
}

const passesOnceListed = (listed: Promise<Listed[]>, round: Round): Promise<boolean> =>
  listed.then((guards) => passesFrom(0, guards, round));

/** Asks those of a route's guards that are in `linkGuards`, in the order in which they would run. */
export function passesLinkGuards(
  route: Route,
  params: Record<string, string>,
  exchange: Exchange,
): MaybePromise<boolean> {
  const listed = exchange.once(listedGuardsOf, route, listedGuardsOf);
  const round = new Round(route, params, exchange);
  return isThenable(listed) ? passesOnceListed(listed, round) : passesFrom(0, listed, round);
}

/** For the loads of one response: a guard that is listed with `once` is asked for the first, and what it wrote holds for all. */
export function askedOnce(guard: CanActivate, route: Route, derived: DerivedRequest, exchange: Exchange): CanActivate {
  if (!route.linkGuards.some((listed) => listed.once && guard instanceof listed.guard)) return guard;
  const canActivate = (): MaybePromise<boolean> =>
    then(
      askOnce(route, guard, () => derived, exchange),
      (repeatOn) => {
        if (!repeatOn) return false;
        repeatOn(derived);
        derived.request.user ??= exchange.foundUser;
        return true;
      },
    );
  return { canActivate };
}
