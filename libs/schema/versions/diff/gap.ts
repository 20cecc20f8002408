import type { Schema } from './schema-document.js';

/** One reason why the outer schema may refuse a value that the inner one accepts. Worded from old to new. */
export interface Gap {
  /** Where in the value: `.lines[].quantity`. */
  path: string;
  message: string;
  /** It may be no gap at all, but that cannot be shown. */
  unjudged?: boolean;
  /** The gap that this one repeats, further from the root. */
  origin?: Gap;
}

/** What the rules for each kind of value need from the comparison that they are part of. */
export interface Comparison {
  /** The inner schema is the old one. */
  readonly innerIsOld: boolean;
  /** Added members count as gaps, since the aim is to list what changed and not to judge it. */
  readonly listing: boolean;
  gapsAt(step: string, inner: Schema[], outer: Schema[]): Gap[];
  /** A gap that says how something went from its old wording to its new one. */
  changed(name: string, inner: string, outer: string): Gap;
}

export const gap = (message: string, path = ''): Gap => ({ path, message });
export const unjudged = (message: string): Gap => ({ path: '', message, unjudged: true });
export const textOf = ({ path, message }: Gap): string => `${path} ${message}`;

/** In classes that all refer to each other, one change can be reached by more paths than anyone could list. */
const MAX_PATHS = 3;

/** Each gap once, and each cause by its shortest paths. */
export function distinct(gaps: Gap[]): Gap[] {
  const counts = new Map<Gap, number>();
  const depth = ({ path }: Gap): number => path.split(/[.[]/).length;
  return [...new Map(gaps.map((each) => [textOf(each), each])).values()]
    .sort((one, other) => depth(one) - depth(other))
    .filter((each) => {
      const origin = each.origin ?? each;
      const count = (counts.get(origin) ?? 0) + 1;
      counts.set(origin, count);
      return count <= MAX_PATHS;
    });
}
