import type { Parameter } from '../../api/openapi-document.js';
import type { Api, Route } from '../../model/model.js';
import { headerNamesOf } from '../../nest/read/documented-parameters.js';
import { linkParametersOf } from '../operation.js';
import { nameOf, type Describing } from './describing.js';
import { pathSchemaOf } from './path-schema.js';

/** OpenAPI says these by media types and security schemes, and ignores such a parameter. */
const SAID_ELSEWHERE = /^(accept|content-type|authorization)$/i;

type Named = { name?: string; in?: string };

/** A header's name has no case, and `@Headers()` mostly spells it in lower case. */
export const isSameParameter = (a: Named, b: Named): boolean =>
  a.in === b.in && (a.in === 'header' ? a.name?.toLowerCase() === b.name?.toLowerCase() : a.name === b.name);

const header = (name: string, description?: string, required = false): Parameter => ({
  name,
  in: 'header',
  required,
  ...(description && { description }),
  schema: { type: 'string' },
});

const IF_NONE_MATCH = header('If-None-Match', 'The ETag of a copy that the caller has. 304 if it is current.');

function conditionsOf({ method, role, result, resource }: Route, { settings }: Api): Parameter[] {
  if (method === 'GET') return 'document' in result ? [IF_NONE_MATCH] : [];
  if (role !== 'item') return [];
  const own = resource.self?.result;
  const isDated = own?.kind === 'single' && own.document.lastModified !== undefined;
  return [
    // A plain client of an untouched route need not send it.
    header('If-Match', "The resource's ETag.", settings.requireIfMatch && !resource.untouched),
    ...(isDated ? [header('If-Unmodified-Since', "The resource's Last-Modified. If-Match overrides it.")] : []),
  ];
}

export function parametersOf(route: Route, describing: Describing): Parameter[] {
  const { api } = describing;
  const all: Parameter[] = [
    ...route.path.parameters.map(({ name }, index): Parameter => ({
      name: nameOf(name, route, describing),
      in: 'path',
      required: true,
      schema: pathSchemaOf(api, route, index),
    })),
    ...linkParametersOf(route).map((parameter) => ({ ...parameter })),
    ...conditionsOf(route, api),
    ...headerNamesOf(route.nest).flatMap((name) => (SAID_ELSEWHERE.test(name) ? [] : [header(name)])),
  ];
  return all.filter((parameter) => all.find((other) => isSameParameter(other, parameter)) === parameter);
}
