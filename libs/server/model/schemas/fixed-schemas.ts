import { composed, ENVELOPE_PROPERTIES } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';

export const ROOT_SCHEMA: JsonSchema = {
  title: 'API root',
  type: 'object',
  properties: { ...ENVELOPE_PROPERTIES, title: { type: 'string' }, version: { type: 'string' } },
  required: ['title', 'version'],
};

const VIOLATION: JsonSchema = {
  type: 'object',
  properties: {
    pointer: { type: 'string', description: 'Where in the body, as a JSON Pointer in a URI fragment.' },
    parameter: { type: 'string', description: 'The query parameter, in place of pointer.' },
    rule: { type: 'string' },
    args: { type: 'array', description: 'The arguments of a built-in rule.' },
    detail: { type: 'string' },
  },
  required: ['rule', 'detail'],
};

export const PROBLEM_SCHEMA: JsonSchema = {
  title: 'Problem',
  type: 'object',
  properties: {
    type: { type: 'string', format: 'uri-reference' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    errors: { description: 'What is wrong with the body or the query.' },
  },
  required: ['type', 'title', 'status'],
  // An application's own exception may have an `errors` of any shape.
  if: { properties: { type: { type: 'string', pattern: '/problems/invalid-(body|query)$' } } },
  then: { properties: { errors: { type: 'array', items: VIOLATION } } },
};

export function collectionSchema(name: string, item: JsonSchema, meta: JsonSchema | undefined): JsonSchema {
  return composed((place) => ({
    title: `${item.title ?? name} collection`,
    type: 'object',
    properties: {
      ...ENVELOPE_PROPERTIES,
      page: { type: 'integer' },
      size: { type: 'integer' },
      total: { type: 'integer' },
      ...(meta && place('meta', meta).properties),
      _embedded: {
        type: 'object',
        properties: { item: { type: 'array', items: place(name, item) } },
        required: ['item'],
      },
    },
    required: ['_embedded'],
  }));
}
