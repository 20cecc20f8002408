import { brief } from '../json.js';
import { accepts, branchesOf, type Branch } from './branches.js';
import { rangesAreApart } from './limits.js';
import { memberSchemas, requiredNames } from './members.js';

/** Required members can recur without end, and discriminators lie near the top. */
const MAX_DEPTH = 3;

/** True only if no value passes both. False may mean "cannot tell". */
export function areDisjoint(ones: Branch[], others: Branch[], depth = 0): boolean {
  return ones.every((one) =>
    others.every((other) => {
      if (one.kind !== other.kind) return true;
      if (one.values) return !one.values.some((value) => accepts(other, value));
      if (other.values) return !other.values.some((value) => accepts(one, value));
      if (rangesAreApart(one, other)) return true;
      if (one.kind !== 'object' || depth === MAX_DEPTH) return false;
      return [...new Set([...requiredNames(one), ...requiredNames(other)])].some((name) =>
        areDisjoint(memberBranches(one, name), memberBranches(other, name), depth + 1),
      );
    }),
  );
}

/** The required members that have one possible value, such as `kind = "cat"`. Empty if there are none. */
export function tagOf(branch: Branch): string {
  const tag = (name: string): string[] => {
    const [only, ...more] = memberBranches(branch, name);
    return only?.values?.length === 1 && more.length === 0 ? [`${name} = ${brief(only.values[0])}`] : [];
  };
  return branch.kind === 'object' ? [...new Set(requiredNames(branch))].sort().flatMap(tag).join(', ') : '';
}

const memberBranches = (branch: Branch, name: string): Branch[] =>
  branchesOf(branch.document, memberSchemas(branch, name));
