import type { Class } from '../../../schema/index.js';
import type { Trail } from './promised.js';

/** The value is inside itself. Under another declared class it is not: that is a finite view of the same object. */
export function isBackReference(trail: Trail | undefined, value: object, dto?: Class): boolean {
  for (let step = trail; step; step = step.outer) {
    if (step.value === value && (dto === undefined || step.dto === dto)) return true;
  }
  return false;
}
