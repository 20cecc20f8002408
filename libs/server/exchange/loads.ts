import { isThenable, type MaybePromise } from '../../wire/index.js';
import { peek, realOf, type HttpRequest } from '../nest/read/http.js';
import { Expected, WaitingRoom } from './waiting-room.js';

const LOADS = Symbol('halyard.loads');
type Carrier = { [LOADS]?: Loads };

/** What `batched` keeps for one request. It lies apart from the exchange, since any route or middleware may use it. */
export class Loads {
  readonly room = new WaitingRoom();
  /** By loader. */
  readonly answers = new Map<object, unknown>();

  constructor(readonly request: HttpRequest) {}
}

const ofFrozen = new WeakMap<object, Loads>();

function begunLoadsOf(real: HttpRequest): Loads | undefined {
  const loads = peek(real as Carrier, LOADS) ?? ofFrozen.get(real);
  // A copy of a request is another one.
  return loads?.request === real ? loads : undefined;
}

export function loadsOf(request: HttpRequest): Loads {
  const real = realOf(request);
  const known = begunLoadsOf(real);
  if (known) return known;
  const loads = new Loads(real);
  if (!Reflect.defineProperty(real, LOADS, { value: loads, configurable: true })) ofFrozen.set(real, loads);
  return loads;
}

export const forgetLoads = (request: HttpRequest): void => begunLoadsOf(realOf(request))?.answers.clear();

/** Waits for an answer that another task has asked for, without counting against `limits.concurrency`. */
export function shared<T>(answer: MaybePromise<T>, request: HttpRequest): MaybePromise<T> {
  if (!isThenable(answer)) return answer;
  const { room } = loadsOf(request);
  const expected = new Expected<undefined>();
  Promise.resolve(answer).then(
    (value) => ((expected.valueFor = (): unknown => value), room.settle(expected)),
    (error: unknown) => ((expected.error = error), room.settle(expected)),
  );
  return room.park(expected, undefined) as Promise<T>;
}
