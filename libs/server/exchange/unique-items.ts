import type { OutputUnit, Schema } from '@cfworker/json-schema';
import { cfworker } from '../../on-demand/index.cjs';
import { getOrAdd, isRecord } from '../../wire/index.js';

// For `uniqueItems` the validator compares every item with every other, and it takes no keywords of ours. So the long
// arrays that repeat an item are found beforehand, and the schema is made to refuse just those.

/** Up to this length the validator's own way is quick. */
const SHORT = 64;
const NEVER = -1;

/** Numbers each value so that equal ones get the same number, and notes the long arrays in which one occurs twice. */
function repeatingArraysIn(root: unknown): unknown[] {
  const numbers = new Map<string, number>();
  const repeating = new Map<number, unknown>();
  function numberOf(value: unknown): number {
    const items = Array.isArray(value) ? value.map(numberOf) : undefined;
    const members = isRecord(value)
      ? Object.keys(value)
          .sort()
          .map((name) => `${numberOf(name)}:${numberOf(value[name])}`)
      : undefined;
    const text = items ? `[${items.join()}` : members ? `{${members.join()}` : `${typeof value} ${String(value)}`;
    const number = getOrAdd(numbers, text, () => numbers.size);
    if (items && items.length > SHORT && new Set(items).size < items.length) repeating.set(number, value);
    return number;
  }
  numberOf(root);
  return [...repeating.values()];
}

/** Rewrites a schema in place, to judge this one value as it would have. */
export function settleUniqueItems(schema: Schema, value: unknown): void {
  const unique = [...new Set(Object.values(cfworker().dereference(schema)))].filter(
    (part): part is Schema => typeof part === 'object' && part.uniqueItems === true,
  );
  if (unique.length === 0) return;
  // The validator would print them all for each array that is not among them.
  const repeating = Object.assign(repeatingArraysIn(value), { toJSON: (): unknown[] => [] });
  for (const part of unique) {
    delete part.uniqueItems;
    const ofLong: Schema = { if: { enum: repeating }, then: { maxItems: NEVER } };
    part.allOf = [...(part.allOf ?? []), { if: { maxItems: SHORT }, then: { uniqueItems: true }, else: ofLong }];
  }
}

/** Gives an error of the rewritten schema the keyword that was meant. */
export const asUniqueItems = (unit: OutputUnit): OutputUnit =>
  unit.keyword === 'maxItems' && unit.error.endsWith(`> ${NEVER}).`) ? { ...unit, keyword: 'uniqueItems' } : unit;
