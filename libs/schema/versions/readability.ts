import type { Readability } from '../../wire/index.js';
import type { Class } from '../class.js';
import type { ValidationOptions } from '../input/input-field.js';
import { readingOf } from '../input/reading.js';
import { classesOf } from '../input/target.js';
import { tidyingOf } from '../input/tidying.js';
import { shapesInside, type Shape } from '../output/index.js';
import { rulesOf } from '../rules/index.js';

type Counts = Map<string, Readability>;

function count(counts: Counts, name: string, understood: boolean[], decidesPresence: boolean): void {
  if (understood.length === 0) return;
  const entry = counts.get(name) ?? { read: 0, unread: 0, presence: false };
  for (const isRead of understood) entry[isRead ? 'read' : 'unread']++;
  entry.presence ||= decidesPresence;
  counts.set(name, entry);
}

/** By wire name, how many conditions and transforms were read in these classes and those inside them. */
export function inputReadability(
  inputs: { dto?: Class; validations: ValidationOptions[] }[],
): Record<string, Readability> {
  const counts: Counts = new Map();
  const readings = new Set(
    inputs.flatMap(({ dto, validations }) => (dto ? validations.map((options) => readingOf(dto, options)) : [])),
  );
  for (const { members, options } of readings) {
    for (const { name, read, rules, transforms, exposed, target } of members.values()) {
      if (!read) continue;
      const tidies = transforms.map(({ transformFn }) => tidyingOf(transformFn) !== null);
      count(counts, name, rules?.understood ?? [], true);
      count(counts, name, tidies, exposed);
      for (const nested of classesOf(target)) readings.add(readingOf(nested, options));
    }
  }
  return Object.fromEntries(counts);
}

/** The same for what goes out, where only conditions are read. */
export function outputReadability(shapes: Shape[]): Record<string, Readability> {
  const counts: Counts = new Map();
  for (const { dto, fields } of new Set([...shapes, ...shapesInside(shapes.flatMap(({ fields }) => fields))])) {
    const rules = rulesOf(dto);
    for (const { name, property } of fields) count(counts, name, rules.get(property)?.understood ?? [], true);
  }
  return Object.fromEntries(counts);
}
