import { isRecord, type JsonSchema } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { brief } from '../json.js';
import type { Branch } from './branches.js';
import { gap, type Comparison, type Gap } from './gap.js';
import { looseRuleGaps } from './loose-rules.js';
import {
  declaredNames,
  hasNamedMembers,
  isClosed,
  memberSchemas,
  patternsOf,
  present,
  requiredNames,
} from './members.js';

export function objectGaps(comparison: Comparison, inner: Branch, outer: Branch): Gap[] {
  const names = new Set([inner, outer].flatMap((branch) => [...declaredNames(branch), ...requiredNames(branch)]));
  return [
    ...[...names].flatMap((name) => memberGaps(comparison, inner, outer, name)),
    ...undeclaredGaps(comparison, inner, outer),
  ];
}

function memberGaps(comparison: Comparison, inner: Branch, outer: Branch, name: string): Gap[] {
  const { innerIsOld, listing } = comparison;
  const [before, after] = innerIsOld ? [inner, outer] : [outer, inner];
  const requires = (branch: Branch): boolean => requiredNames(branch).includes(name);
  const declares = (branch: Branch): boolean => declaredNames(branch).includes(name);
  const step = /^[\p{L}\p{N}_$-]+$/u.test(name) ? `.${name}` : `[${brief(name)}]`;
  const [given, wanted] = [memberSchemas(inner, name), memberSchemas(outer, name)];
  const isOnlyOuterRequired = requires(outer) && !requires(inner);

  // Whatever validators say of an open object, a reader misses a removed member, and a server no longer heeds it.
  if (declares(before) && !declares(after) && (hasNamedMembers(after) || !innerIsOld))
    return [gap('was removed', step)];

  if (declares(after) && !declares(before) && !requires(before) && (hasNamedMembers(before) || listing)) {
    const added = gap(requires(after) ? 'was added, and is required' : 'was added', step);
    if (listing || isOnlyOuterRequired || wanted.includes(false)) return [added];
    // Clients send the members that they were told of, so a new one is in nobody's way.
    if (given.every((schema) => schema === true || canonical(schema) === '{}') && innerIsOld) return [];
  }

  return [
    ...(isOnlyOuterRequired ? [gap(innerIsOld ? 'is now required' : 'is no longer required', step)] : []),
    ...comparison.gapsAt(step, given, wanted),
    ...looseRuleGaps(comparison, step, given, wanted),
    ...defaultGaps(comparison, defaultOf(before, name), defaultOf(after, name), step),
  ];
}

/** A request that leaves the member out stays valid, but means something else. */
function defaultGaps({ innerIsOld, listing }: Comparison, before: unknown, after: unknown, step: string): Gap[] {
  const counts = listing ? !innerIsOld : innerIsOld && before !== undefined;
  if (!counts || canonical(before) === canonical(after)) return [];
  const show = (value: unknown): string => (value === undefined ? 'none' : brief(value));
  return [gap(`default went from ${show(before)} to ${show(after)}`, step)];
}

const defaultOf = (branch: Branch, name: string): unknown =>
  memberSchemas(branch, name)
    .map((schema) => (isRecord(schema) ? schema.default : undefined))
    .find((value) => value !== undefined);

function undeclaredGaps(comparison: Comparison, inner: Branch, outer: Branch): Gap[] {
  return outer.parts.flatMap((part) => {
    if (part.additionalProperties === undefined) return [];
    // A name that matches a pattern escapes `additionalProperties`, so only parts with no other patterns bind.
    const binds = (other: JsonSchema): boolean =>
      Object.keys(patternsOf(other)).every((pattern) => Object.hasOwn(patternsOf(part), pattern));
    const given = present(inner.parts.filter(binds).map((other) => other.additionalProperties));
    if (part.additionalProperties !== false) return comparison.gapsAt('.*', given, [part.additionalProperties]);
    if (given.includes(false)) return [];
    if (isClosed(inner)) return [gap('patternProperties changed')];
    return [gap(comparison.innerIsOld ? 'no longer allows undeclared members' : 'now allows undeclared members')];
  });
}
