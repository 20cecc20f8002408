import { plainToInstance, type ClassConstructor } from 'class-transformer';
import { descriptorOf } from '../class.js';
import { run, subjectsOf } from '../rules/index.js';
import { subjectFor } from './indexed-array.js';
import type { Fault } from './input-field.js';
import { handsOn } from './pipe-options.js';
import { readingOf, type Member, type Reading } from './reading.js';
import { isScalar } from './target.js';
import { changeOf } from './tidying.js';
import { transformed } from './transformer.js';
import { copyOf, isContainer } from './wire-value.js';

/** The error that the request ended with. */
export interface Thrown {
  message: string;
  /** class-transformer itself threw it. */
  byTransformer: boolean;
  /** How many of its causes are worth finding. Each costs a throw. */
  wanted: number;
}

/** Undefined if it does not throw. */
function errorIn(attempt: () => unknown): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    return isContainer(error) ? String(error.message) : '';
  }
}

/** The value itself, or the items of a list or a Map, each with its path. */
function itemsOf({ target }: Member, sent: unknown): [string[], unknown][] {
  const many = Array.isArray(sent) || (target.container === 'map' && isContainer(sent));
  return many ? Object.entries(sent).map(([key, item]) => [[key], item]) : [[[], sent]];
}

/** Nested classes are walked, not converted: only what has no members of its own is. */
function convert({ target: { type } }: Member, { options }: Reading, item: unknown): unknown {
  if (!type || !(isScalar(type) || readingOf(type, options).members.size === 0)) return item;
  return plainToInstance(type as ClassConstructor<unknown>, copyOf(item));
}

function discriminatorCrashes(member: Member, { options }: Reading, sent: unknown, thrown: Thrown): Fault[] {
  if (!member.target.discriminator || !thrown.byTransformer) return [];
  const { property, subTypes, kept } = member.target.discriminator;
  const items = itemsOf(member, sent);
  if (Array.isArray(sent) && thrown.message.includes(`null (reading '${property}')`)) {
    const detail = `each value in ${member.name} must be an object`;
    return items.filter(([, item]) => item === null).map(([path]) => ({ path, rule: 'nestedValidation', detail }));
  }
  // A pipe without `transform` serialises its instance again, and finds no name for the base class.
  if (handsOn(options) !== 'serialised' || !sent || !/reading 'name'|Cannot create property/.test(thrown.message))
    return [];
  const names = subTypes.map(({ name }) => name);
  const detail = `${property} must be one of the following values: ${names.join(', ')}`;
  if (!kept) return [{ path: Array.isArray(sent) ? [] : [property], rule: 'discriminator', detail }];
  const unnamed = items.filter(([, item]) => !isContainer(item) || !names.includes(item[property] as string));
  return unnamed.map(([path]) => ({ path: [...path, property], rule: 'discriminator', detail }));
}

function ruleCrashes(member: Member, value: unknown, thrown: Thrown): Fault[] {
  return (member.rules?.rules ?? []).flatMap((rule) => {
    const throwsOn = (subject: unknown): boolean =>
      errorIn(() => run(rule, subjectFor({ name: rule.name }, subject))) === thrown.message;
    const subjects = subjectsOf(rule, value);
    // A rule that throws on any text was given a wrong option, which is no fault of the client.
    if (!rule.builtIn || !subjects.some(throwsOn) || throwsOn('1')) return [];
    const keys = value instanceof Map ? [...(value as Map<string, unknown>).keys()] : subjects.keys();
    const detail = `${member.name} holds a value that ${rule.name} cannot check`;
    let found = 0;
    return [...keys]
      .filter((_, index) => found < thrown.wanted && throwsOn(subjects[index]) && ++found)
      .map((key) => ({ path: subjects[0] === value ? [] : [String(key)], rule: rule.name, detail }));
  });
}

/** Repeats what the pipe does with one property, and gives the faults below it where that ends in the same error. */
export function crashCausesIn(
  member: Member,
  reading: Reading,
  object: Record<string, unknown>,
  thrown: Thrown,
): Fault[] {
  const { name, property, transforms, target } = member;
  const sent = object[name];
  if (!member.read) {
    const isGetter = member.computed && descriptorOf(reading.dto, property)?.set === undefined;
    const threw = isGetter && thrown.byTransformer && thrown.message.startsWith(`Cannot set property ${property} `);
    return threw && name in object
      ? [{ path: [], rule: 'whitelistValidation', detail: `property ${name} should not exist` }]
      : [];
  }
  if (sent === undefined && !member.exposed) return [];
  const causes = discriminatorCrashes(member, reading, sent, thrown);
  const unconvertible = { rule: 'type', detail: `${name} holds a value of the wrong type` };
  const items = itemsOf(member, sent).map(([path, item]): [string, unknown] => {
    // A scalar sent for a Map is left as it is.
    if (target.container === 'map' && !path.length) return ['', item];
    let converted: unknown;
    if (causes.length < thrown.wanted && errorIn(() => (converted = convert(member, reading, item))) === thrown.message)
      causes.push({ path, ...unconvertible });
    return [path[0], converted];
  });
  if (causes.length) return causes;

  let value: unknown = Array.isArray(sent)
    ? items.map(([, item]) => item)
    : target.container === 'map' && isContainer(sent)
      ? new Map(items)
      : items[0][1];
  const error = errorIn(() => (value = transformed(transforms, value, object)));
  // Any other transform is the application's code, and so is its failure.
  if (error !== undefined)
    return error === thrown.message && changeOf(member) === 'tidied' ? [{ path: [], ...unconvertible }] : [];
  return ruleCrashes(member, value, thrown);
}
