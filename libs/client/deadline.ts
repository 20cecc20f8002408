import { isObject } from '../wire/index.js';
import { matcherOf } from './pattern.js';

const MAX_MILLISECONDS = 2000;
/** `JSON.parse` cannot be stopped, so longer JSON is refused unparsed. */
const MAX_CHARACTERS = 5_000_000;
const STEPS_PER_LOOK_AT_CLOCK = 16;

/** Makes a copy of JSON, any use of which throws once the time is up. */
export type Watch = <T>(json: T) => T;

/** Runs the validator, which has no way to be stopped, so that it throws a RangeError when it takes too long. */
export function beforeDeadline<T>(work: (watch: Watch) => T): T {
  const deadline = Date.now() + MAX_MILLISECONDS;
  let steps = 0;
  const tick = (): void => {
    if (!(++steps % STEPS_PER_LOOK_AT_CLOCK) && Date.now() > deadline) throw new RangeError('It takes too long.');
  };
  // Every loop of the validator reads the schema or the value, so both become proxies. Their handler is itself a proxy,
  // which ticks whenever it is asked for a trap and gives none, so the read goes on as usual.
  const ticking = new Proxy({}, { get: tick });
  const watched = (_: string, value: unknown): unknown => (isObject(value) ? new Proxy(value, ticking) : value);

  // The validator has no option for another pattern engine, so the global is swapped for ours.
  // No code of the application runs before the global is put back.
  const Native = RegExp;
  const matchers = Object.create(null) as Record<string, unknown>;
  try {
    globalThis.RegExp = function (pattern: string) {
      return (matchers[pattern] ??= { test: matcherOf(pattern, tick) });
    } as RegExpConstructor;
    return work((json) => {
      const text = JSON.stringify(json);
      if (text.length > MAX_CHARACTERS) throw new RangeError('It takes too long.');
      return JSON.parse(text, watched) as typeof json;
    });
  } finally {
    globalThis.RegExp = Native;
  }
}
