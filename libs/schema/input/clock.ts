// Tells an initial value that comes from the clock from one that only looks like a time.
import { performance } from 'node:perf_hooks';
import { memoized } from '../../wire/index.js';
import { instantiate, type Class } from '../class.js';
import { sameJson } from '../compose/index.js';
import type { ValidationOptions } from './input-field.js';
import { wireValue } from './wire-value.js';

/** Two times that differ in every field. Both are past, since a generator of ordered ids would remember a future time. */
const MOMENTS = [Date.UTC(2021, 1, 6, 4, 5, 6, 7), Date.UTC(2024, 8, 25, 17, 38, 49, 870)];

/** Nothing else runs meanwhile, so only `make` sees the stopped clock. */
function madeAt<T>(moment: number, make: () => T): T {
  const real = Date;
  const stopped = new Proxy(real, {
    apply: () => new real(moment).toString(),
    construct: (_, given: unknown[], target) =>
      Reflect.construct(real, given.length > 0 ? given : [moment], target) as object,
    get: (_, name) => (name === 'now' ? (): number => moment : (Reflect.get(real, name) as unknown)),
  });
  Reflect.set(globalThis, 'Date', stopped);
  try {
    return make();
  } finally {
    Reflect.set(globalThis, 'Date', real);
  }
}

/** What `make` gives at other times. */
export const madeEarlier = <T>(make: () => T): T[] => MOMENTS.map((moment) => madeAt(moment, make));

const instancesOf = memoized((dto: Class) => [instantiate(dto), ...madeEarlier(() => instantiate(dto))]);

/** A constant may have been read from the clock as its module loaded, where no instance shows it. */
export function mayBeFromLoading(value: unknown): boolean {
  if (typeof value === 'object' && value) return Object.values(value).some(mayBeFromLoading);
  if (typeof value === 'string') return /^\d{4}-\d\d-\d\d/.test(value);
  const [start, now] = [performance.timeOrigin - 1000, performance.timeOrigin + performance.now() + 1000];
  return typeof value === 'number' && [value, value * 1000].some((time) => start < time && time < now);
}

/** Whether a property may have another initial value at another time. */
export function followsClock(dto: Class, property: string, options: ValidationOptions): boolean {
  const [today, ...earlier] = instancesOf(dto).map((instance) => wireValue(instance[property], { options }));
  return mayBeFromLoading(today) || earlier.some((value) => !sameJson(value, today));
}
