import type { ValidationError } from 'class-validator';
import { isRecord, memberOf } from '../../wire/index.js';
import type { Class } from '../class.js';
import type { Fault, ValidationOptions } from './input-field.js';
import { keysOf, type Path } from './path.js';
import { readingOf, type Member, type Reading } from './reading.js';
import { toldFaults } from './rule-faults.js';
import { classesOf } from './target.js';

interface Pending {
  error: ValidationError;
  parent: Path;
  /** The classes that the object at `parent`, or its items, may have. */
  readings: Reading[];
  /** `parent` is a Map, whose keys are data. */
  inMap: boolean;
  /** What the pipe was given at `parent`. */
  holder: unknown;
}

/** Which of a discriminator's classes failed. Nest may leave the object out of an error, so the broken rules must tell. */
function likeliest(readings: Reading[], errors: ValidationError[]): Reading[] {
  if (readings.length < 2) return readings;
  const known = readings.filter(({ dto }) => dto === errors[0]?.target?.constructor);
  const explains = ({ members }: Reading, { property, constraints = {} }: ValidationError): boolean => {
    const rules = members.get(property)?.rules;
    if ('whitelistValidation' in constraints) return !rules;
    const has = (name: string): boolean =>
      name === 'nestedValidation' || !!rules?.rules.some((rule) => rule.name === name);
    return !!rules && Object.keys(constraints).every(has);
  };
  const fitting = known.length
    ? known
    : readings.filter((reading) => errors.every((error) => explains(reading, error)));
  return fitting.length ? fitting : readings;
}

/** Default messages begin with the property's name, which the client may never have seen. */
function underWireName(detail: string, { property, name }: Member): string {
  const [lead] = /^(?:each value in )?(?:(?:nested )?property |All )?/.exec(detail) ?? [''];
  const named = detail.startsWith(property, lead.length) && !/\w/.test(detail.charAt(lead.length + property.length));
  return named ? lead + name + detail.slice(lead.length + property.length) : detail;
}

/** What Nest reports, under the argument's name, of a body that is no object. */
const isAboutTheWhole = ({ constraints }: ValidationError): boolean =>
  constraints?.isObject === 'Validation failed (object is expected)';

/** A transform may make a value of nothing, or nothing of a value, and the pipe may keep values out of its errors. */
function isMissing(error: ValidationError, holder: unknown, sent: unknown): boolean {
  if (error.value !== undefined) return false;
  return 'value' in error ? sent === undefined || sent === '' : isRecord(holder) && sent === undefined;
}

/** class-validator's errors as a flat list, in their order, at paths of wire names. It ends once it has `wanted`. */
export function faultsOf(
  errors: ValidationError[],
  dto: Class,
  validation?: ValidationOptions,
  wanted = Infinity,
  given?: unknown,
): Fault[] {
  const faults: Fault[] = [];
  const pending: Pending[] = [];
  const queue = (siblings: ValidationError[], place: Omit<Pending, 'error'>): void => {
    const readings = place.inMap ? place.readings : likeliest(place.readings, siblings);
    for (let index = siblings.length - 1; index >= 0; index--)
      pending.push({ ...place, readings, error: siblings[index] });
  };
  queue(errors, { parent: undefined, readings: [readingOf(dto, validation)], inMap: false, holder: given ?? {} });

  for (let next = pending.pop(); next && faults.length < wanted; next = pending.pop()) {
    const { error, parent, readings, inMap, holder } = next;
    const members = inMap ? [] : readings.flatMap((reading) => reading.members.get(error.property) ?? []);
    const isHere = (error.property as string | undefined) === undefined || (!parent && isAboutTheWhole(error));
    const path = isHere ? parent : { key: members[0]?.name ?? String(error.property), parent };
    const names = [members[0]?.name, members[0]?.alias, String(error.property)].filter((name) => name !== undefined);
    const sent = isHere ? holder : names.map((name) => memberOf(holder, name)).find((value) => value !== undefined);
    const broken = Object.entries(error.constraints ?? {}).map(([rule, detail]) => ({
      path: keysOf(path),
      rule,
      detail: members.length ? underWireName(detail, members[0]) : detail,
    }));
    faults.push(...toldFaults(broken, members[0]?.rules, isMissing(error, holder, sent)));
    if (!error.children?.length) continue;
    const inside = members.flatMap(({ target }) => classesOf(target)).map((nested) => readingOf(nested, validation));
    // A step that names no member is an array's index or a Map's key, so the classes stay the same.
    queue(error.children, {
      parent: path,
      readings: members.length ? [...new Set(inside)] : readings,
      inMap: members.some(({ target }) => target.container === 'map'),
      holder: sent,
    });
  }
  return faults;
}
