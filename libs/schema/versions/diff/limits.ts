import { brief } from '../json.js';
import { valuesOf, type Branch, type Kind } from './branches.js';
import { impliesPattern } from './patterns.js';

/** A rule of the outer branch that the inner one does not guarantee, with each side's wording of it. */
interface Limit {
  name: string;
  inner: string;
  outer: string;
}

interface Bound {
  /** Negated for an upper bound, so that greater is always tighter. */
  at: number;
  exclusive: boolean;
  text: string;
}

const NUMBER_BOUNDS = ['minimum', 'maximum'];
const BOUNDS: Partial<Record<Kind, string[]>> = {
  string: ['minLength', 'maxLength'],
  integer: NUMBER_BOUNDS,
  fraction: NUMBER_BOUNDS,
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
};
const EXCLUSIVE: Record<string, string | undefined> = { minimum: 'exclusiveMinimum', maximum: 'exclusiveMaximum' };

const isAmong = (wanted: unknown, given: unknown[]): boolean => given.includes(wanted);

// Only whole divisors: 0.3 is no multiple of 0.1 to a validator.
const divides = (wanted: unknown, given: unknown[]): boolean =>
  given.some((each) => each === wanted || (Number.isInteger(wanted) && Number(each) % Number(wanted) === 0));

type Rule = [keyword: string, kinds: Kind[], isImplied: (wanted: unknown, given: unknown[]) => boolean];

const RULES: Rule[] = [
  ['pattern', ['string'], impliesPattern],
  ['format', ['string', 'integer', 'fraction'], isAmong],
  ['multipleOf', ['integer'], (wanted, given) => divides(wanted, [1, ...given])],
  ['multipleOf', ['fraction'], divides],
  ['uniqueItems', ['array'], (wanted, given) => !wanted || given.includes(true)],
];

/** For two branches of one kind. */
export function unmetLimits(inner: Branch, outer: Branch): Limit[] {
  const bounds = (BOUNDS[inner.kind] ?? []).flatMap((name) => {
    const [given, wanted] = [boundOf(inner, name), boundOf(outer, name)];
    return tightness(given, wanted) >= 0 ? [] : [{ name, inner: given.text, outer: wanted.text }];
  });
  const list = (values: unknown[]): string => values.map(brief).join(' and ') || 'none';
  const rules = RULES.filter(([, kinds]) => kinds.includes(inner.kind)).flatMap(([name, , isImplied]) => {
    const [given, wanted] = [valuesOf(inner, name), valuesOf(outer, name)];
    return wanted.every((each) => isImplied(each, given)) ? [] : [{ name, inner: list(given), outer: list(wanted) }];
  });
  return [...bounds, ...rules];
}

/** Whether one branch's range ends before the other's begins. */
export function rangesAreApart(one: Branch, other: Branch): boolean {
  const [min, max] = BOUNDS[one.kind] ?? [];
  const isAbove = (high: Branch, low: Branch): boolean => {
    const [floor, ceiling] = [boundOf(high, min), boundOf(low, max)];
    return floor.at > -ceiling.at || (floor.at === -ceiling.at && (floor.exclusive || ceiling.exclusive));
  };
  return min !== undefined && (isAbove(one, other) || isAbove(other, one));
}

const tightness = (one: Bound, other: Bound): number =>
  one.at === other.at ? Number(one.exclusive) - Number(other.exclusive) : one.at - other.at;

function boundOf(branch: Branch, keyword: string): Bound {
  const sign = keyword.startsWith('min') ? 1 : -1;
  const read = (name: string | undefined, exclusive: boolean): Bound[] =>
    (name ? (valuesOf(branch, name) as number[]) : []).map((value) => {
      const [at, text] = [sign * value, exclusive ? `${value} (exclusive)` : String(value)];
      if (branch.kind === 'fraction') return { at, exclusive: exclusive || Number.isInteger(at), text };
      return { at: exclusive ? Math.floor(at) + 1 : Math.ceil(at), exclusive: false, text };
    });
  const isCount = !NUMBER_BOUNDS.includes(keyword);
  const none: Bound = { at: isCount && sign > 0 ? 0 : -Infinity, exclusive: false, text: 'none' };
  return [none, ...read(keyword, false), ...read(EXCLUSIVE[keyword], true)].sort(tightness).at(-1) ?? none;
}
