import { apiProperties } from '../annotations-swagger.js';
import { propertyAnnotations } from '../annotations.js';
import type { Class } from '../class.js';
import { metadataOf } from '../rules/validator-metadata.js';
import { standardInputFields } from '../standard/input.js';
import { standardSchemaOf } from '../standard/schema-type.js';
import type { InputField, ValidationOptions } from './input-field.js';
import { readingOf, type Member, type Reading } from './reading.js';
import { classesOf, isScalar } from './target.js';

/** Whether class-validator has anything to check, in any group. */
export const hasRules = (dto: Class): boolean => metadataOf(dto, {}).length > 0;

function widgetOf(dto: Class, { property, target, rules }: Member): InputField['widget'] {
  const widgets = rules?.rules.map(({ builtIn }) => builtIn?.row.widget);
  const widget = target.type === Date ? 'date-time' : widgets?.find(Boolean);
  if (!widget || propertyAnnotations(dto)(property).assertions.format) return undefined;
  return widget === 'date-time' && apiProperties(dto).get(property)?.format === 'date' ? 'date' : widget;
}

function fieldOf(dto: Class, member: Member): InputField {
  const { property, name, target, transforms } = member;
  const widget = widgetOf(dto, member);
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
  if (standardSchemaOf(dto)) return standardInputFields(dto);
  const reading = readingOf(dto, validation);
  const known =
    fields.get(reading) ??
    [...reading.members.values()]
      .filter(({ read, rules }) => read && (rules ?? !validation?.whitelist))
      .map((member) => fieldOf(dto, member));
  fields.set(reading, known);
  return known;
}
