import type { JsonSchema } from '../../wire/index.js';
import { annotated, classAnnotation, NO_ANNOTATION, propertyAnnotations } from '../annotations.js';
import { escapeText, NEVER } from '../compose/index.js';
import { journeyOf, type Stage } from './journey.js';
import { propertySchema } from './property-schema.js';
import { alwaysForbidden, isUnknownValue, UNDECLARED_KEY } from './reading.js';
import { cachedSchema } from './schema-cache.js';
import type { Surroundings } from './value-schema.js';
import { mayBeAbsent } from './verdict.js';

/** The schema of the objects that pass these stages. `droppedKey` is a discriminator that none of them gets to see. */
export function objectSchema(stages: Stage[], around: Omit<Surroundings, 'unsaid'>, droppedKey?: string): JsonSchema {
  const { dto } = stages[0].reading;
  const annotationOf = propertyAnnotations(dto);
  const closed = journeyOf(stages, UNDECLARED_KEY, UNDECLARED_KEY).refused;
  const properties = new Map<string, JsonSchema>(droppedKey === undefined ? [] : [[droppedKey, {}]]);
  const required: string[] = [];
  const ignored: string[] = [];
  let refusesAll = stages.some(
    ({ reading, validates }) => validates && (isUnknownValue(reading) || alwaysForbidden(reading).length > 0),
  );

  for (const property of new Set(stages.flatMap(({ reading }) => [...reading.members.keys()]))) {
    // An earlier pipe may leave the object as it was sent.
    const { name = property, alias } = stages.map(({ reading }) => reading.members.get(property)).find(Boolean) ?? {};
    const { steps, missed, refused } = journeyOf(stages, property, name === droppedKey ? undefined : name);
    const isRequired = !steps.every(mayBeAbsent);
    refusesAll ||= !missed.every(mayBeAbsent) || (refused && isRequired);
    if (refused) {
      if (!closed) properties.set(name, NEVER);
      continue;
    }
    const annotation = annotationOf(property);
    const write = (): JsonSchema => propertySchema(steps, annotation, around);
    const isCacheable = steps.length === 1 && annotation === NO_ANNOTATION;
    if (steps.length) properties.set(name, isCacheable ? cachedSchema(steps[0], around.converters, write) : write());
    else ignored.push(name);
    if (isRequired) required.push(name);
    else if (alias !== undefined) ignored.push(alias);
  }

  const schema: JsonSchema = { type: 'object' };
  if (properties.size) schema.properties = Object.fromEntries(properties);
  if (required.length) schema.required = required;
  if (closed) {
    // The pipe ignores these keys. They are not listed under `properties`, because a form would then offer them.
    const tolerated = ignored.filter((name) => !properties.has(name)).map(escapeText);
    if (tolerated.length) schema.patternProperties = { [`^(?:${tolerated.join('|')})$`]: { readOnly: true } };
    schema.additionalProperties = false;
  }
  const result = annotated(schema, classAnnotation(dto));
  return refusesAll ? { ...result, description: 'The server refuses every such object.', ...NEVER } : result;
}
