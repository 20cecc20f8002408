import { once } from '../../wire/index.js';
import { BLANK, EMPTY, holding, isTruthy, NUMBER, OBJECT, outcomesOf, THROWS, VISIBLE } from '../source/index.js';
import { sampleMetadataOf } from './built-in.js';
import type { ValidationMetadata } from './validator-metadata.js';

const FALSY = [undefined, null, '', 0, false];
const STAND_INS = [...FALSY.map((value) => (value === '' ? EMPTY : value)), BLANK, VISIBLE, NUMBER, OBJECT, true];

// `@IsOptional` is recorded as a condition. A sample from the same build has the same source text, even when minified.
const optionalText = once(() => String(sampleMetadataOf('IsOptional')?.constraints[0]));

export const isOptional = ({ constraints }: ValidationMetadata): boolean => String(constraints[0]) === optionalText();

/**
 * The values for which a condition turns the property's rules off, or undefined if that cannot be known. Running a
 * condition would prove nothing, since it may read anything: only those whose text says it all are understood.
 */
export function skippedBy(metadata: ValidationMetadata): unknown[] | undefined {
  if (isOptional(metadata)) return [undefined, null];
  const calls = STAND_INS.map((value) => [holding(metadata.propertyName, value), value]);
  const outcomes = outcomesOf(metadata.constraints[0], calls);
  if (!outcomes || outcomes.includes(THROWS) || !outcomes.slice(FALSY.length).every(isTruthy)) return undefined;
  return FALSY.filter((_, index) => !isTruthy(outcomes[index]));
}
