import { memoized } from '../../wire/index.js';
import {
  BLANK,
  EMPTY,
  holding,
  isTrimming,
  NUMBER,
  OBJECT,
  outcomesOf,
  Text,
  THROWS,
  VISIBLE,
  type TextMethod,
} from '../source/index.js';
import type { Member } from './reading.js';

/** What a `@Transform` does that only trims or changes case. */
export interface Tidying {
  /** In the order of their calls. */
  methods: TextMethod[];
  /** As in `value.trim() || undefined`. */
  dropsEmpty: boolean;
}

const NOT_TEXT = [undefined, null, 0, false, true, NUMBER, OBJECT];

const isDropped = (outcome: unknown): boolean => outcome === undefined || outcome === null;
const isNothing = (outcome: unknown): boolean =>
  isDropped(outcome) || outcome === '' || (outcome instanceof Text && outcome.kind === 'empty');

function read(transform: object): Tidying | null {
  const calls = [VISIBLE, BLANK, EMPTY, ...NOT_TEXT].map((value) => [holding('value', value)]);
  const [visible, blank, empty, ...others] = outcomesOf(transform, calls) ?? [];
  if (!(visible instanceof Text) || visible.calls.length === 0) return null;
  const methods = visible.calls;
  const treatsBlankAlike = methods.some(isTrimming)
    ? isNothing(blank)
    : blank instanceof Text && blank.calls.every((method) => methods.includes(method));
  const makesNoText = others.every(
    (outcome, index) => outcome === NOT_TEXT[index] || outcome === THROWS || isNothing(outcome),
  );
  return treatsBlankAlike && isNothing(empty) && makesNoText ? { methods, dropsEmpty: isDropped(empty) } : null;
}

/** Null unless the transform's text shows that it does nothing else. */
export const tidyingOf = memoized(read);

/**
 * What stands between the value that was sent and the rules. A `@Transform` may do anything, unless it only trims or
 * changes case. No other is run to make a schema.
 */
export function changeOf({ transforms, computed }: Member): 'none' | 'tidied' | 'unknown' {
  if (computed) return 'unknown';
  if (!transforms.length) return 'none';
  return transforms.every(({ transformFn }) => tidyingOf(transformFn)) ? 'tidied' : 'unknown';
}
