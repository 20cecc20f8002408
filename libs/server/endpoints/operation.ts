import { MEDIA_TYPES, type JsonSchema } from '../../wire/index.js';
import { jsonParametersOf } from '../model/inputs/json-text.js';
import type { Api, Body, NamedSchema, Query, Route } from '../model/model.js';
import { schemaIn } from '../model/routes/result-types.js';

// What OPTIONS and OpenAPI both say of an operation.

interface QueryParameter {
  name: string;
  in: 'query';
  required: boolean;
  description?: string;
  schema?: JsonSchema;
  style?: 'deepObject';
  explode?: true;
  content?: Record<string, { schema: JsonSchema }>;
}

/** How the value is written. OpenAPI defines `deepObject` only with `explode`. */
function spellingOf(name: string, schema: JsonSchema, query: Query): Partial<QueryParameter> {
  if (jsonParametersOf(query).includes(name)) return { content: { [MEDIA_TYPES.json]: { schema } } };
  const isFlat = query.variables.some((variable) => variable.name === name);
  return isFlat ? { schema } : { schema, style: 'deepObject', explode: true };
}

function queryParametersOf({ query }: Route): QueryParameter[] {
  const { properties = {}, required = [] } = query?.whole ?? query?.schema.schema ?? {};
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    ...(schema.description && { description: schema.description }),
    ...spellingOf(name, query!.whole ? schema : {}, query!),
  }));
}

interface HeaderParameter extends Omit<QueryParameter, 'in' | 'style'> {
  in: 'header';
}

/** Not required: Halyard refuses no request for the lack of it. */
const IDEMPOTENCY_KEY: HeaderParameter = {
  name: 'Idempotency-Key',
  in: 'header',
  required: false,
  description: 'A unique value for each submission. Send the same one again to retry it.',
  schema: { type: 'string' },
};

/** The query's parameters, and the headers that the link asks for. */
export const linkParametersOf = (route: Route): (QueryParameter | HeaderParameter)[] => [
  ...queryParametersOf(route),
  ...(route.declared.action?.idempotencyKey ? [IDEMPOTENCY_KEY] : []),
];

/** False where a request may come with no body at all. */
export const isRequired = ({ files, inputs, stated }: Body): boolean =>
  stated !== undefined || [...files, ...inputs].some(({ required }) => required);

/** The media types in which a document is offered, each with the schema that it passes. */
export function responseTypesOf(api: Api, schema: NamedSchema): [string, NamedSchema][] {
  return api.formats.map(({ mediaType: type }) => [type, schemaIn(type, schema)]);
}
