import { SchemaWalk } from '../../../schema/index.js';
import { memberOf, type Link, type UiHint } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import type { Route } from '../../model/model.js';
import { linkedChoices } from './linked-choices.js';
import { optionsOf, type Field } from './options.js';
import { numberRules, textRules } from './rules.js';

const FIELD_TYPES =
  /^(hidden|text|textarea|search|tel|url|email|password|date|month|week|time|datetime-local|number|range|color)$/;
const TYPES_BY_FORMAT: Record<string, string | undefined> = { email: 'email', uri: 'url', date: 'date' };

function inputOf({ schema, suggested }: Field, hint: UiHint | undefined): object {
  const { types } = new SchemaWalk(schema);
  const isNumber = types.size > 0 && [...types].every((type) => type === 'number' || type === 'integer');
  // Nested objects, lists and files have no field type, so only their names are given.
  if (schema.format === 'binary' || !(isNumber || types.has('string'))) return {};

  const widget = hint && FIELD_TYPES.test(hint.widget) ? hint.widget : undefined;
  const value = suggested ?? schema.default;
  const [example] = schema.examples ?? [];
  return {
    type: widget ?? (isNumber ? 'number' : (TYPES_BY_FORMAT[schema.format ?? ''] ?? 'text')),
    value: typeof value === 'string' || typeof value === 'number' ? String(value) : undefined,
    placeholder: typeof example === 'string' ? example : undefined,
    ...(isNumber ? numberRules(schema, !types.has('number')) : textRules(schema)),
  };
}

/** The fields of a template, from the schema that the same link publishes. */
export function propertiesOf({ method, body, query }: Route, link: Link, site: Site): object[] {
  const declared = method === 'GET' ? query : body;
  // A narrowed body stands in the link; any other is the route's own.
  const whole =
    link.body && !link.body.$ref ? link.body : site.worded(declared?.whole ?? declared?.schema.schema ?? {});
  return Object.entries(whole.properties ?? {}).map(([name, schema]) => {
    const field: Field = {
      schema,
      list: [schema, ...(schema.anyOf ?? [])].find(({ items }) => items !== undefined),
      isRequired: whole.required?.includes(name) ?? false,
      suggested: memberOf(link.payload, name),
    };
    const hint = link.ui?.[name];
    const collection = declared?.hints.find(({ path }) => path === name)?.choices;
    const options = optionsOf(field, linkedChoices(hint, collection, site), site);
    return {
      name,
      prompt: schema.title,
      required: field.isRequired || undefined,
      ...(options ? { options } : inputOf(field, hint)),
    };
  });
}
