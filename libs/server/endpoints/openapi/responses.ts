import { STATUS_CODES } from 'node:http';
import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Content, Json, Operation, Response } from '../../api/openapi-document.js';
import type { NamedSchema, Route } from '../../model/model.js';
import { hasLocation, resultSchemaOf, usualStatusOf } from '../../model/routes/result-types.js';
import { responseTypesOf } from '../operation.js';
import type { Describing } from './describing.js';
import { linksOf } from './links.js';

const header = (description: string): Json => ({ description, schema: { type: 'string' } });

export function contentOf(schema: NamedSchema, isAlsoPlainJson: boolean, { api, components }: Describing): Content {
  const [hal, ...further] = responseTypesOf(api, schema);
  const types = [hal, ...(isAlsoPlainJson ? [[MEDIA_TYPES.json, schema] as const] : []), ...further];
  return Object.fromEntries(types.map(([type, named]) => [type, { schema: components.refTo(named) }]));
}

function successesOf(route: Route, describing: Describing): Operation['responses'] {
  const { result, method, resource } = route;
  const status = route.httpCode ?? usualStatusOf(route);
  const schema = status === 204 ? undefined : resultSchemaOf(route);
  const described = (code: number, more?: Partial<Response>): Operation['responses'] => ({
    [code]: { description: STATUS_CODES[code] ?? 'Success', ...more },
  });
  if (!schema || !('document' in result)) return described(status);

  const { self, links } = result.document;
  const plans = result.kind === 'list' ? result.links : method === 'DELETE' ? [] : [self ?? [], links].flat();
  const isLocated = hasLocation(status) && result.kind === 'single' && self !== undefined;
  const location = status === 201 ? 'The new resource.' : 'The resource in the response, to follow its progress.';
  return {
    ...described(status, {
      headers: {
        ETag: header('For If-Match and If-None-Match.'),
        ...(isLocated && { Location: header(location) }),
      },
      content: contentOf(schema, !resource.untouched, describing),
      links: linksOf(plans, route, describing),
    }),
    // Only a result can show whether a write's handler returns anything.
    ...(method === 'GET' ? described(304) : route.httpCode === undefined && !route.declared.returns && described(204)),
  };
}

function refusalsOf({ body, query, policy, role, method, resource, loads }: Route, { api }: Describing): number[] {
  const isItemWrite = role === 'item' && method !== 'GET';
  const statuses: Record<number, unknown> = {
    400: body ?? query,
    403: policy?.known.allow !== undefined || (loads && resource.self?.policy) || resource.options.parent,
    404: role === 'self' || loads || resource.options.parent,
    409: policy?.known.when !== undefined,
    412: isItemWrite,
    415: body,
    428: isItemWrite && api.settings.requireIfMatch,
  };
  return Object.keys(statuses)
    .map(Number)
    .filter((status) => statuses[status]);
}

/** Any route may refuse with other statuses than those that Halyard knows of. */
export function problemsOf(statuses: number[], { api, components }: Describing): Operation['responses'] {
  const problem = (description: string): Response => ({
    description,
    content: { [MEDIA_TYPES.problem]: { schema: components.refTo(api.problemSchema) } },
  });
  return {
    ...Object.fromEntries(statuses.map((status) => [status, problem(STATUS_CODES[status]!)])),
    '4XX': problem('The request is refused'),
    default: problem('Any other problem'),
  };
}

export const responsesOf = (route: Route, describing: Describing): Operation['responses'] => ({
  ...successesOf(route, describing),
  ...problemsOf(refusalsOf(route, describing), describing),
});
