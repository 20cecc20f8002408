import type { Class } from '../../../schema/index.js';
import { keyIn } from '../../exchange/keys.js';
import type { Trail } from './walk.js';

/** The value is inside itself. Under another declared class it is not: that is a finite view of the same object. */
export function isBackReference(trail: Trail | undefined, value: object, dto?: Class): boolean {
  for (let step = trail; step; step = step.outer) {
    if (step.value === value && (dto === undefined || step.dto === dto)) return true;
  }
  return false;
}

/** Lazy loading makes a new object each time, so what came from a promise is known by its class and key. */
export function isLoadedAgain(trail: Trail, value: object, dto: Class): boolean {
  const keyOf = (record: object): unknown => keyIn(record, dto, trail.walk.surroundings.keys);
  for (let step: Trail | undefined = trail; step; step = step.outer) {
    const key = step.dto === dto ? keyOf(step.value) : undefined;
    if (key !== undefined && key !== null && key === keyOf(value)) return true;
  }
  return false;
}
