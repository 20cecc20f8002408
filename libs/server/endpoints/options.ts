import { STATUS_CODES } from 'node:http';
import { MEDIA_TYPES, type JsonSchema } from '../../wire/index.js';
import { Caller, type Visit } from '../exchange/exchange.js';
import type { Api, NamedSchema, Route } from '../model/model.js';
import { resultSchemaOf } from '../model/result-types.js';
import { isOurs, type Match } from '../model/route-table.js';
import { override, Reply, type HttpRequest, type HttpResponse } from '../nest/http.js';
import { narrowedSchema } from '../policy/narrowing.js';
import type { Offer } from '../policy/offer.js';
import { usualStatusOf } from '../render/respond.js';
import { enterRoot, offeredAt } from './offered.js';
import { queryParametersOf, responseTypesOf } from './operation.js';

type Operation = Record<string, unknown>;

function described(schema: NamedSchema, { site, api }: Caller): { schema: string | JsonSchema; context?: string } {
  return {
    schema: site.schemaUrl(schema),
    ...(api.settings.formats.includes('json-ld') && { context: site.contextUrl(schema) }),
  };
}

function responsesOf(status: number, schema: NamedSchema | undefined, caller: Caller): object {
  const content =
    schema && status !== 204
      ? responseTypesOf(caller.api, schema).map(
          ([type, own]) =>
            [type, own === schema ? described(own, caller) : { schema: caller.site.schemaUrl(own) }] as const,
        )
      : [];
  return {
    [status]: {
      description: STATUS_CODES[status],
      ...(content.length > 0 && { content: Object.fromEntries(content) }),
    },
  };
}

function requestBodyOf(route: Route, { narrowing }: Offer, caller: Caller): object {
  const { schema, mediaTypes } = route.body!;
  const media = {
    ...described(schema, caller),
    ...(narrowing && { schema: narrowedSchema(route, narrowing, caller) }),
  };
  const content = mediaTypes.map(
    (type) =>
      [type, type === MEDIA_TYPES.jsonApi ? { schema: caller.site.schemaUrl(schema.asJsonApi!) } : media] as const,
  );
  return { required: true, content: Object.fromEntries(content) };
}

function operationOf(route: Route, offer: Offer, caller: Caller): Operation {
  const { declared } = route;
  return {
    ...(declared.action?.title && { summary: declared.action.title }),
    ...(declared.action?.deprecated && { deprecated: true }),
    ...((route.query || route.method === 'GET') && { parameters: queryParametersOf(route) }),
    ...(route.body && { requestBody: requestBodyOf(route, offer, caller) }),
    responses: responsesOf(route.httpCode ?? usualStatusOf(route), resultSchemaOf(route), caller),
  };
}

async function pathItemOf(matches: Match[], visit: Visit): Promise<Record<string, Operation>> {
  const item: Record<string, Operation> = {};
  const root = matches.find((match) => match.root)?.root;
  if (root) {
    await enterRoot(root, visit);
    item.get = { parameters: [], responses: responsesOf(200, root.schema, visit) };
  }
  for (const [route, offer] of await offeredAt(matches, visit))
    item[route.method.toLowerCase()] = operationOf(route, offer, visit);
  return item;
}

/** The answer to OPTIONS, as an OpenAPI path item. `matches` holds one route for each method. */
export async function optionsReply(
  api: Api,
  request: HttpRequest,
  response: HttpResponse,
  matches: Match[],
  allow: string,
): Promise<Reply> {
  override(request, { params: matches.find(isOurs)!.params });
  const visit = Object.assign(new Caller(api, request, 'OPTIONS'), { response });
  const patch = matches.find(({ route }) => route?.method === 'PATCH')?.route?.body;
  const headers = {
    'content-type': MEDIA_TYPES.json,
    allow,
    'cache-control': 'private, no-cache',
    ...(patch && { 'accept-patch': patch.mediaTypes.join(', ') }),
  };
  return new Reply(200, headers, Buffer.from(JSON.stringify(await pathItemOf(matches, visit))));
}
