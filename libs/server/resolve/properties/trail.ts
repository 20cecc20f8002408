import type { Class } from '../../../schema/index.js';
import type { Promised } from './promised.js';

/** The objects and arrays that are being written, innermost first. A list, so that it survives an `await`. */
export interface Trail {
  value: object;
  /** The class that it is written as. */
  dto: Class | undefined;
  outer: Trail | undefined;
  promised: Promised;
  /** What its `toJSON` returned is written in its place. */
  replaced?: true;
}

/** The value is inside itself. Under another declared class it is not: that is a finite view of the same object. */
export function isBackReference(trail: Trail | undefined, value: object, dto?: Class): boolean {
  for (let step = trail; step; step = step.outer) {
    if (step.value === value && (dto === undefined || step.dto === dto)) return true;
  }
  return false;
}

export const emptyTrail = (promised: Promised): Trail => ({
  value: promised,
  dto: undefined,
  outer: undefined,
  promised,
});
