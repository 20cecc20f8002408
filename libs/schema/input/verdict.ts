import type { Class } from '../class.js';
import { passes, subjectsOf } from '../rules/index.js';
import type { PropertyStage } from './journey.js';
import { alwaysForbidden, isUnknownValue, readingOf } from './reading.js';
import { changeOf } from './tidying.js';
import { transformed } from './transformer.js';

type Check = Pick<PropertyStage, 'rules' | 'options'>;

/** Whether the pipe's options turn all rules but `@IsDefined` off for this value. */
export const isSkipped = ({ options }: Check, value: unknown): boolean =>
  (value === undefined && (options.skipUndefinedProperties === true || options.skipMissingProperties === true)) ||
  (value === null && (options.skipNullProperties === true || options.skipMissingProperties === true));

export const goesUnchecked = (step: PropertyStage, value: unknown): boolean =>
  isSkipped(step, value) || Boolean(step.rules?.skipped.includes(value));

/** False only if the rules are certain to refuse the value. */
export function mayPass(check: Check, value: unknown): boolean {
  if (!check.rules || check.rules.conditional || check.rules.skipped.includes(value)) return true;
  const skipped = isSkipped(check, value);
  if (!skipped && check.rules.nested && !mayPassNested(check, value)) return false;
  return check.rules.rules.every(
    (rule) =>
      !rule.builtIn ||
      rule.conditional ||
      (skipped && rule.name !== 'isDefined') ||
      subjectsOf(rule, value).every((subject) => passes(rule, subject)),
  );
}

function mayPassNested(check: Check, value: unknown): boolean {
  if (value === undefined || isSkipped(check, value)) return true;
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    return [...(value.values() as Iterable<unknown>)].every((item) => mayPassNested(check, item));
  }
  const { options } = check;
  const blank = value as Record<string, unknown>;
  const reading = readingOf((value.constructor as Class | undefined) ?? Object, options);
  if (isUnknownValue(reading) || alwaysForbidden({ ...reading, blank }).length) return false;
  return [...reading.members.values()].every(
    ({ rules, property, computed }) => computed || mayPass({ rules, options }, blank[property]),
  );
}

/** The same for a value that has yet to go through the property's transforms. */
export function mayPassSent(step: PropertyStage, sent: unknown): boolean {
  if (changeOf(step.member) === 'unknown') return true;
  try {
    return mayPass(step, transformed(step.member.transforms, sent));
  } catch {
    return false;
  }
}

export function mayBeAbsent(step: PropertyStage): boolean {
  const { member, options, absent } = step;
  if (member.computed) return true;
  // An exposed property goes through its transforms even when nothing was sent.
  const runs = member.exposed && member.transforms.length > 0 && !options.transformOptions?.exposeDefaultValues;
  return runs ? mayPassSent(step, undefined) || (absent !== undefined && mayPass(step, absent)) : mayPass(step, absent);
}
