import { AsyncResource } from 'node:async_hooks';
import { inspect, isDeepStrictEqual, types } from 'node:util';
import { isObject, then, type MaybePromise } from '../../wire/index.js';
import type { Untyped } from '../api/policy.js';
import { begunExchangeOf } from '../exchange/exchange.js';
import { loadsOf, type Loads } from '../exchange/loads.js';
import type { HttpRequest } from '../nest/read/http.js';
import { describeValue } from './resource-check.js';

type Key = string | number;
type Load<K, V> = (keys: K[], caller: { user: Untyped; request: Untyped }) => MaybePromise<ReadonlyMap<K, V>>;

/** Guards make a new object for the same user on each derived request. Past this many users, only the very object counts. */
const MOST_COMPARED = 16;

/** One call of `load`. */
interface Batch<K, V> {
  keys: K[];
  loaded: Promise<ReadonlyMap<K, V>>;
  /** Set once it has loaded. */
  values?: ReadonlyMap<K, V>;
}

/** What one loader has been asked for one user. */
interface Asked<K, V> {
  user: unknown;
  byKey: Map<K, Batch<K, V>>;
  open: Batch<K, V> | undefined;
}

function askedBy<K, V>(user: unknown, load: Load<K, V>, { answers }: Loads): Asked<K, V> {
  if (!answers.has(load)) answers.set(load, []);
  const all = answers.get(load) as Asked<K, V>[];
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

function openBatch<K, V>(asked: Asked<K, V>, load: Load<K, V>, { room, request }: Loads): Batch<K, V> {
  // It runs in the tenant and the transaction of the first to ask.
  const scope = new AsyncResource('halyard.batched');
  const keys: K[] = [];
  const loaded = new Promise<ReadonlyMap<K, V>>((resolve, reject) =>
    room.loadWhenIdle(() => {
      asked.open = undefined;
      return scope
        .runInAsyncScope(() => loadChecked(load, keys, asked.user, request))
        .then((values) => resolve((batch.values = values)), reject);
    }),
  );
  const batch: Batch<K, V> = { keys, loaded };
  return batch;
}

function valueUnder<K, V>(key: K, user: unknown, load: Load<K, V>, loads: Loads): MaybePromise<V | undefined> {
  const asked = askedBy(user, load, loads);
  let batch = asked.byKey.get(key);
  if (!batch) {
    batch = asked.open ??= openBatch(asked, load, loads);
    batch.keys.push(key);
    asked.byKey.set(key, batch);
  }
  return batch.values ? batch.values.get(key) : loads.room.park(batch.loaded).then((values) => values.get(key));
}

function userOf(request: HttpRequest): MaybePromise<unknown> {
  const exchange = begunExchangeOf(request);
  const caller = exchange?.caller;
  return caller ? then(caller.identify(false), () => caller.user) : (request.user ?? exchange?.foundUser);
}

function lookUp<K, V>(request: object, key: K, load: Load<K, V>): MaybePromise<V | undefined> {
  if (!isObject(request))
    throw new TypeError(`batched: the first argument must be the request, not ${inspect(request)}.`);
  if (key === undefined || key === null) return undefined;
  if (typeof key !== 'string' && typeof key !== 'number')
    throw new TypeError(`batched: a key is a string or a number, not ${describeValue(key)}. Convert it with String().`);
  return then(userOf(request as HttpRequest), (user) => valueUnder(key, user, load, loadsOf(request as HttpRequest)));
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
    const value = new Promise<V | undefined>((resolve) => resolve(lookUp(request, key as K, load)));
    // A caller that asks for several and awaits them in turn hears only of the first failure.
    value.catch(() => undefined);
    return value;
  };
}
