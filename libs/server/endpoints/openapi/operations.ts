import { STATUS_CODES } from 'node:http';
import { MEDIA_TYPES, pointerTo, type JsonSchema } from '../../../wire/index.js';
import type { AddressParameter, Api, LinkPlan, NamedSchema, Route } from '../../model/model.js';
import type { Path } from '../../model/routes/path.js';
import { hasLocation, resultSchemaOf, schemaIn, usualStatusOf } from '../../model/routes/result-types.js';
import { pipesOf } from '../../nest/read/enhancers.js';
import { roleOf } from '../../nest/read/pipes.js';
import { linkParametersOf, responseTypesOf } from '../operation.js';
import { keyFor, type Components } from './components.js';

export type Json = Record<string, unknown>;

export interface Operation extends Json {
  operationId?: string;
  parameters?: ({ name?: string; in?: string } & Json)[];
  responses?: Record<string, { content?: Json } & Json>;
}

export interface Describing {
  api: Api;
  components: Components;
  /** The routes in this document, by their operation's id. */
  ids: Map<Route, string>;
  /** OpenAPI takes paths that differ only in their parameters' names for one, so the first of each shape names them. */
  paths: Map<string, Path>;
}

function nameOf(name: string, { path }: Route, { paths }: Describing): string {
  const index = path.parameters.findIndex((parameter) => parameter.name === name);
  return paths.get(path.shape)?.parameters[index]?.name ?? name;
}

const header = (description: string): Json => ({ description, schema: { type: 'string' } });

/** What a parse pipe demands of the parameter, on this route or, when it loads its resource, on self. */
function pathSchema({ application }: Api, route: Route, index: number): JsonSchema {
  const owners = [route, ...(route.role === 'item' && route.resource.self ? [route.resource.self] : [])];
  const roles = owners.flatMap(({ parameters, path, nest }) =>
    parameters
      .filter(({ kind, key }) => kind === 'param' && key === path.parameters[index]?.name)
      .flatMap(({ pipes = [] }) => pipesOf(application, nest, pipes).map(roleOf)),
  );
  return roles.find((role) => role.kind === 'scalar')?.schema ?? { type: 'string' };
}

function parametersOf(route: Route, describing: Describing): Operation['parameters'] {
  const { api } = describing;
  const isItemWrite = route.role === 'item' && route.method !== 'GET';
  return [
    ...route.path.parameters.map(({ name }, index) => ({
      name: nameOf(name, route, describing),
      in: 'path',
      required: true,
      schema: pathSchema(api, route, index),
    })),
    ...linkParametersOf(route).map((parameter) => ({ ...parameter })),
    ...(isItemWrite
      ? [{ name: 'If-Match', in: 'header', required: api.settings.requireIfMatch, ...header("The resource's ETag.") }]
      : []),
  ];
}

function requestBodyOf({ body }: Route, { components }: Describing): Json | undefined {
  if (!body) return undefined;

  const encoding = Object.fromEntries(
    body.files.flatMap(({ name, accept }) => (accept ? [[name, { contentType: accept.join(', ') }]] : [])),
  );
  const contentOf = (type: string): Json => {
    const schema = components.refTo(schemaIn(type, body.schema));
    return type === MEDIA_TYPES.multipart ? { schema, encoding } : { schema };
  };
  const required =
    body.files.some((file) => file.required) ||
    body.inputs.some((input) => input.required) ||
    body.stated !== undefined;
  return { required, content: Object.fromEntries(body.mediaTypes.map((type) => [type, contentOf(type)])) };
}

/** A runtime expression for the value of a link's parameter, if the response or the request shows it. */
function expressionFor(
  { source }: AddressParameter,
  { keys }: LinkPlan,
  route: Route,
  describing: Describing,
): string | undefined {
  if (source.from === 'request') return `$request.path.${nameOf(source.name, route, describing)}`;
  const field = source.from === 'key' ? keys : source.field;
  const isShown = route.result.kind === 'single' && route.result.document.shape.fields.includes(field!) && !field!.many;
  return isShown ? `$response.body${pointerTo([field!.name])}` : undefined;
}

export function linksOf(plans: LinkPlan[], route: Route | undefined, describing: Describing): Json | undefined {
  const links = plans.flatMap((plan) => {
    const parameters = plan.address.parameters.map((parameter) => [
      nameOf(parameter.name, plan.target, describing),
      route && expressionFor(parameter, plan, route, describing),
    ]);
    const operationId = describing.ids.get(plan.target);
    if (!operationId || parameters.some(([, expression]) => !expression)) return [];
    return [
      [
        keyFor(plan.rel),
        { operationId, ...(parameters.length > 0 && { parameters: Object.fromEntries(parameters) as Json }) },
      ] as const,
    ];
  });
  return links.length > 0 ? Object.fromEntries(links) : undefined;
}

export function contentOf(schema: NamedSchema, isAlsoPlainJson: boolean, { api, components }: Describing): Json {
  const [hal, ...further] = responseTypesOf(api, schema);
  const types = [hal, ...(isAlsoPlainJson ? [[MEDIA_TYPES.json, schema] as const] : []), ...further];
  return Object.fromEntries(types.map(([type, named]) => [type, { schema: components.refTo(named) }]));
}

function successesOf(route: Route, describing: Describing): Operation['responses'] {
  const { result, method, resource } = route;
  const status = route.httpCode ?? usualStatusOf(route);
  const schema = status === 204 ? undefined : resultSchemaOf(route);
  const described = (code: number, more?: Json): Operation['responses'] => ({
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

export function problemResponse(description: string, { api, components }: Describing): Json {
  return { description, content: { [MEDIA_TYPES.problem]: { schema: components.refTo(api.problemSchema) } } };
}

export function operationOf(route: Route, describing: Describing): Operation {
  const { title, description, deprecated } = route.declared.action ?? {};
  const refusals = refusalsOf(route, describing).map(
    (status) => [status, problemResponse(STATUS_CODES[status]!, describing)] as const,
  );
  return {
    operationId: describing.ids.get(route),
    tags: [route.nest.controller.name.replace(/(?<=.)Controller$/, '')],
    summary: title,
    description,
    deprecated: deprecated && true,
    parameters: parametersOf(route, describing),
    requestBody: requestBodyOf(route, describing),
    responses: {
      ...successesOf(route, describing),
      ...Object.fromEntries(refusals),
      default: problemResponse('Any other problem', describing),
    },
  };
}
