import type { JsonSchema } from '../../wire/index.js';
import type { Api, NamedSchema, Route } from '../model/model.js';
import { schemaIn } from '../model/routes/result-types.js';

// What OPTIONS and OpenAPI both say of an operation.

interface QueryParameter {
  name: string;
  in: 'query';
  required: boolean;
  description?: string;
  schema: JsonSchema;
  style?: 'deepObject';
}

export function queryParametersOf({ query }: Route): QueryParameter[] {
  const { properties = {}, required = [] } = query?.whole ?? query?.schema.schema ?? {};
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    ...(schema.description && { description: schema.description }),
    schema: query!.whole ? schema : {},
    ...(!query!.variables.some((variable) => variable.name === name) && { style: 'deepObject' }),
  }));
}

/** The media types in which a document is offered, each with the schema that it passes. */
export function responseTypesOf(api: Api, schema: NamedSchema): [string, NamedSchema][] {
  return api.formats.map(({ mediaType: type }) => [type, schemaIn(type, schema)]);
}
