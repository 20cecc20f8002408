import type { JsonSchema } from '../../../wire/index.js';
import { brief } from '../json.js';
import { branchesOf, valuesOf, type Branch } from './branches.js';
import { areDisjoint } from './disjoint.js';
import { unjudged, type Comparison, type Gap } from './gap.js';
import { ANNOTATIONS, companionsOf, COMPOSITION, UNDERSTOOD } from './keywords.js';
import { unmetLimits } from './limits.js';
import { itemSchemas, prefixOf } from './members.js';
import { objectGaps } from './object-gaps.js';

/** For two branches of one kind, of which the inner has too many values to list. */
export function branchGaps(comparison: Comparison, inner: Branch, outer: Branch): Gap[] {
  if (outer.values) return [comparison.changed('enum', 'none', brief(outer.values))];
  return [
    ...unmetLimits(inner, outer).map((limit) => comparison.changed(limit.name, limit.inner, limit.outer)),
    ...(inner.kind === 'object' ? objectGaps(comparison, inner, outer) : []),
    ...(inner.kind === 'array' ? itemGaps(comparison, inner, outer) : []),
    ...exclusionGaps(inner, outer),
    ...opaqueGaps(inner, outer),
  ];
}

function itemGaps(comparison: Comparison, inner: Branch, outer: Branch): Gap[] {
  const prefix = Math.max(0, ...[...inner.parts, ...outer.parts].map((part) => prefixOf(part).length));
  const length = Math.min(prefix + 1, ...valuesOf(inner, 'maxItems'));
  return Array.from({ length }, (_, index) =>
    comparison.gapsAt(index < prefix ? `[${index}]` : '[]', itemSchemas(inner, index), itemSchemas(outer, index)),
  ).flat();
}

function exclusionGaps(inner: Branch, outer: Branch): Gap[] {
  const isRuledOut = outer.excluded.every(
    (schema) =>
      areDisjoint([inner], branchesOf(outer.document, [schema])) ||
      inner.excluded.some((other) => inner.document.fingerprint(other) === outer.document.fingerprint(schema)),
  );
  return isRuledOut ? [] : [unjudged('what "not" or "oneOf" rules out changed')];
}

function opaqueGaps(inner: Branch, outer: Branch): Gap[] {
  const isOpaque = (keyword: string): boolean =>
    ![ANNOTATIONS, COMPOSITION, UNDERSTOOD].some((set) => set.has(keyword));
  const ruleOf = ({ document }: Branch, part: JsonSchema, keyword: string): string => {
    const companions = companionsOf(keyword, part);
    return document.fingerprint(Object.fromEntries(Object.entries(part).filter(([key]) => companions.includes(key))));
  };
  return outer.parts.flatMap((part) =>
    Object.keys(part)
      .filter(isOpaque)
      .filter((keyword) => !inner.parts.some((other) => ruleOf(inner, other, keyword) === ruleOf(outer, part, keyword)))
      .map((keyword) => unjudged(`${brief(keyword)} changed`)),
  );
}
