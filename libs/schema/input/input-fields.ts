import type { Class } from '../class.js';
import type { InputField, ValidationOptions } from './input-field.js';
import { readingOf, type Member, type Reading } from './reading.js';
import { classesOf, isScalar } from './target.js';

/** Whether class-validator has anything to check, in any group. */
export const hasRules = (dto: Class): boolean => [...readingOf(dto).members.values()].some(({ rules }) => rules);

function fieldOf({ property, name, target, transforms, rules }: Member): InputField {
  const widget =
    target.type === Date ? 'date-time' : rules?.rules.find(({ builtIn }) => builtIn?.row.widget)?.builtIn?.row.widget;
  return {
    property,
    name,
    nested: classesOf(target),
    transformed: transforms.length > 0,
    converted: isScalar(target.type),
    ...(widget ? { widget } : {}),
  };
}

const fields = new WeakMap<Reading, InputField[]>();

/** The properties that a client may send, and that reach the handler. */
export function inputFields(dto: Class, validation?: ValidationOptions): InputField[] {
  const reading = readingOf(dto, validation);
  const known =
    fields.get(reading) ??
    [...reading.members.values()].filter(({ read, rules }) => read && (rules ?? !validation?.whitelist)).map(fieldOf);
  fields.set(reading, known);
  return known;
}
