import { sameJson } from '../compose/index.js';
import type { PropertyStage } from './journey.js';
import { instantiate } from './reading.js';
import { mayPass } from './verdict.js';
import { wireValue } from './wire-value.js';

const YEAR = 365 * 24 * 60 * 60 * 1000;

/** A default that was read from the clock would make each start's schema another. */
export function looksLikeNow(value: unknown): boolean {
  if (typeof value === 'object' && value) return Object.values(value).some(looksLikeNow);
  if (typeof value === 'string') return /^\d{4}-\d\d-\d\d/.test(value);
  return typeof value === 'number' && [value, value * 1000].some((time) => Math.abs(time - Date.now()) < 2 * YEAR);
}

/** The initial value of a property, if every instance has the same one and a client could send it. */
export function defaultOf(step: PropertyStage): unknown {
  const { reading, member, absent, options } = step;
  if (absent === undefined || !mayPass(step, absent)) return undefined;
  const [first, second] = [absent, instantiate(reading.dto)[member.property]].map((value) =>
    wireValue(value, { options, target: member.target }),
  );
  return sameJson(first, second) && !looksLikeNow(first) ? first : undefined;
}
