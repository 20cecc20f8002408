import { AsyncResource } from 'node:async_hooks';
import { inspect, isDeepStrictEqual, types } from 'node:util';
import { getOrAdd, isObject, type MaybePromise } from '../../wire/index.js';
import type { Untyped } from '../api/policy.js';
import type { Caller } from '../exchange/caller.js';
import { begunExchangeOf } from '../exchange/exchange.js';
import { loadsOf, type Loads } from '../exchange/loads.js';
import { Expected } from '../exchange/waiting-room.js';
import type { HttpRequest } from '../nest/read/http.js';
import { describeValue } from './resource-check.js';

type Key = string | number;
type Load<K, V> = (keys: K[], caller: { user: Untyped; request: Untyped }) => MaybePromise<ReadonlyMap<K, V>>;

/** Guards make a new user object on each derived request, so users are compared by value: but only this many. */
const MOST_COMPARED = 16;

const LONGEST_IDENTIFICATION_MS = 5000;
const WAITS_FOR_ITSELF =
  'batched: the user option has not answered in 5 seconds. If it calls batched after an await, the two wait for each other: query directly there.';

/** One call of `load`. */
class Batch<K> extends Expected<K> {
  readonly keys: K[] = [];
  hasSettled = false;
}

/** What one loader has been asked for one user. */
interface Lookups<K, V> {
  user: unknown;
  /** A key's batch, and its answer once that has been asked for again. */
  byKey: Map<K, Batch<K> | Promise<V | undefined>>;
  open: Batch<K> | undefined;
}

function lookupsOf<K, V>(user: unknown, load: Load<K, V>, { answers }: Loads): Lookups<K, V> {
  const all = getOrAdd(answers, load, () => []) as Lookups<K, V>[];
  return all.length > 0 && all[0].user === user ? all[0] : lookupsAmong(all, user);
}

function lookupsAmong<K, V>(all: Lookups<K, V>[], user: unknown): Lookups<K, V> {
  const known = all.find(
    (other, index) => other.user === user || (index < MOST_COMPARED && isDeepStrictEqual(other.user, user)),
  );
  return known ?? all[all.push({ user, byKey: new Map(), open: undefined }) - 1];
}

async function loadChecked<K, V>(
  load: Load<K, V>,
  keys: K[],
  user: unknown,
  request: HttpRequest,
): Promise<ReadonlyMap<K, V>> {
  const values: unknown = await load(keys, { user, request });
  if (types.isMap(values)) return values as ReadonlyMap<K, V>;
  throw new TypeError(
    `batched: ${load.name || 'load'} gave ${describeValue(values)}. Return a Map from each key to its value: new Map(rows.map((row) => [row.id, row])).`,
  );
}

function openBatch<K, V>(lookups: Lookups<K, V>, load: Load<K, V>, { room, request }: Loads): Batch<K> {
  // It runs in the tenant and the transaction of the first to ask.
  const scope = new AsyncResource('halyard.batched');
  const batch = new Batch<K>();
  room.loadWhenIdle(async () => {
    lookups.open = undefined;
    try {
      const values = await scope.runInAsyncScope(() => loadChecked(load, batch.keys, lookups.user, request));
      batch.valueFor = (key): unknown => values.get(key);
    } catch (error) {
      batch.error = error;
    }
    batch.hasSettled = true;
    room.settle(batch);
  });
  return batch;
}

/** A caller that awaits several keys in turn stops at the first failure. The others must not end the process. */
function markedHandled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

const failed = (error: unknown): Promise<never> => markedHandled(Promise.reject(error as Error));

function valueForUser<K, V>(key: K, user: unknown, load: Load<K, V>, loads: Loads): Promise<V | undefined> {
  const lookups = lookupsOf(user, load, loads);
  let known = lookups.byKey.get(key);
  if (!known) {
    known = lookups.open ??= openBatch(lookups, load, loads);
    known.keys.push(key);
    lookups.byKey.set(key, known);
  }
  if (!(known instanceof Batch)) return known;
  if (!known.hasSettled) return loads.room.park(known, key) as Promise<V | undefined>;
  const answer = known.valueFor ? Promise.resolve(known.valueFor(key) as V | undefined) : failed(known.error);
  lookups.byKey.set(key, answer);
  return answer;
}

function lookUp<K, V>(request: HttpRequest, key: K, load: Load<K, V>): Promise<V | undefined> {
  const exchange = begunExchangeOf(request);
  const caller = exchange?.caller;
  if (!caller) return valueForUser(key, request.user ?? exchange?.foundUser, load, loadsOf(request));
  return caller.isKnown
    ? valueForUser(key, caller.user, load, loadsOf(request))
    : markedHandled(onceIdentified(caller, request, key, load));
}

async function onceIdentified<K, V>(
  caller: Caller,
  request: HttpRequest,
  key: K,
  load: Load<K, V>,
): Promise<V | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const stuck = new Promise<never>(
    (_resolve, reject) => (timer = setTimeout(() => reject(new Error(WAITS_FOR_ITSELF)), LONGEST_IDENTIFICATION_MS)),
  );
  await Promise.race([caller.identify(false), stuck]).finally(() => clearTimeout(timer));
  return valueForUser(key, caller.user, load, loadsOf(request));
}

/**
 * Gives a function that looks one key up for one request. `load` is called once with all the keys that the request's
 * policies, guards and handlers are waiting for, and gives a Map.
 */
export function batched<K extends Key, V>(
  load: Load<K, V>,
): (request: object, key: K | null | undefined) => Promise<V | undefined> {
  if (typeof load !== 'function') throw new TypeError('batched takes a function from keys to a Map.');
  return (request, key) => {
    if (!isObject(request))
      return failed(new TypeError(`batched: the first argument must be the request, not ${inspect(request)}.`));
    if (key === undefined || key === null) return Promise.resolve(undefined);
    if (typeof key === 'string' || typeof key === 'number') return lookUp(request as HttpRequest, key, load);
    return failed(
      new TypeError(`batched: a key is a string or a number, not ${describeValue(key)}. Convert it with String().`),
    );
  };
}
