import { inlined, inputFields, SchemaWalk } from '../../../schema/index.js';
import { mapSubschemas, type JsonSchema } from '../../../wire/index.js';
import { EMBED, embedSchema } from '../documents/embeddable.js';
import type { Draft } from '../draft.js';
import type { Query, Route } from '../model.js';
import { combinedSchema, inputOf } from './input.js';
import { parametersOf } from './parameters.js';
import type { Input } from './types.js';
import { hintsOf } from './ui.js';

/** Halyard converts the route's query before the pipes, and validates what none of them takes. */
export const convertsQuery = ({ query }: Route): boolean =>
  query?.inputs.some(({ fallback, needsConversion, declaredType }) => fallback || needsConversion || declaredType) ??
  false;

/** A plain client's handler may get something else for the same URL. */
export const reshapesQuery = (route: Route): boolean => convertsQuery(route) || Boolean(route.query?.structured.length);

const CONDITIONS = ['if', 'not'];

/** A query holds only text, so a pipe that wants a number and converts nothing refuses every value. */
function warnOfUnconverted({ findings }: Draft, { dto, validations, schema, fallback }: Input): void {
  if (!dto || fallback || validations.length === 0) return;
  for (const { property, name, converted, transformed } of inputFields(dto, validations[0])) {
    const { types } = new SchemaWalk(schema).property(name);
    if (
      converted ||
      transformed ||
      types.has('string') ||
      !['integer', 'number', 'boolean'].some((type) => types.has(type))
    )
      continue;
    findings.warn(
      'unconverted-query',
      `${dto.name}.${property}`,
      'a query holds text, so the pipe refuses every value.',
      'Convert it with @Type(() => Number) or @Transform.',
    );
  }
}

/** An optional parameter is left out: a query has no way to say null. */
function withoutNull(given: JsonSchema): JsonSchema {
  const schema = {
    ...mapSubschemas(given, (inner, keyword) => (CONDITIONS.includes(keyword) ? inner : withoutNull(inner))),
  };
  if (Array.isArray(schema.type)) {
    const types = schema.type.filter((type) => type !== 'null');
    schema.type = types.length === 1 ? types[0] : types;
  }
  if (schema.enum?.some((value) => value !== null)) schema.enum = schema.enum.filter((value) => value !== null);
  return schema;
}

/** Halyard takes `embed` out of the query before any pipe sees it. */
function withEmbed({ findings }: Draft, route: Route, schema: JsonSchema): JsonSchema {
  if (new SchemaWalk(schema).propertyNames.has(EMBED)) {
    findings.problem(
      route.name,
      `its query has a parameter ${EMBED}, which Halyard needs for ${route.embeddable[0]}.`,
      'Rename the parameter, or remove embeddable.',
    );
  }
  return { type: 'object', ...schema, properties: { ...schema.properties, [EMBED]: embedSchema(route.embeddable) } };
}

/** Undefined where the handler takes no query, or says nothing of its parameters. */
export function queryOf(draft: Draft, route: Route): Query | undefined {
  const inputs = route.parameters
    .filter(({ kind }) => kind === 'query')
    .map((parameter) => inputOf(draft, route, 'query', parameter));
  const own = withoutNull(combinedSchema(inputs));
  const embeds = route.embeddable.length > 0;
  const schema = embeds ? withEmbed(draft, route, own) : own;
  const whole = inlined(schema);
  const walk = new SchemaWalk(schema);
  const properties = [...walk.propertyNames].map((name) => ({
    name,
    types: walk.property(name).types,
    itemTypes: walk.property(name).items().types,
  }));
  if (properties.length === 0) return undefined;
  for (const input of inputs) warnOfUnconverted(draft, input);

  // A URI template cannot spell `filter[name]=`, so an object stays out of it, and a list of them.
  const isFlat = (types: Set<string>): boolean => !types.has('object') || types.has('string');
  const flat = properties.filter(({ types, itemTypes }) => isFlat(types) && isFlat(itemTypes));
  const parameters = parametersOf(inputs);
  const isOfClass = inputs.length === 1 && inputs[0].key === undefined;
  return {
    inputs,
    schema: draft.schemas.inputOf(route, 'query', () => schema, isOfClass ? inputs[0] : undefined),
    whole,
    parameters,
    structured: [...parameters].filter(([, { place }]) => place.isStructured).map(([name]) => name),
    variables: flat.map(({ name, types }) => ({ name, list: types.has('array') })),
    isOnlyEmbed: embeds && properties.length === 1,
    hints: hintsOf(draft, route, inputs, []),
  };
}
