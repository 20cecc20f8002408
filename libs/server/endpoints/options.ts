import { STATUS_CODES } from 'node:http';
import { MEDIA_TYPES, UNDECIDED, type JsonSchema } from '../../wire/index.js';
import { exchangeOf, type Exchange } from '../exchange/exchange.js';
import { languageOf } from '../exchange/language.js';
import type { Api, Match, NamedSchema, Route } from '../model/model.js';
import { resultSchemaOf, usualStatusOf } from '../model/routes/result-types.js';
import { isOurs } from '../model/routes/roles.js';
import { override, Reply, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import type { Offer } from '../policy/inquiry.js';
import { offeredAt } from './offered.js';
import { isRequired, linkParametersOf, responseTypesOf } from './operation.js';
import { passRootGuards } from './options-guards.js';
import { wordedOpenApi } from './worded-openapi.js';

type Operation = Record<string, unknown>;

function described(schema: NamedSchema, { site, api }: Exchange): { schema: string | JsonSchema; context?: string } {
  return {
    schema: site.schemaUrl(schema),
    ...(api.formats.some((format) => 'contextsOf' in format) && { context: site.contextUrl(schema) }),
  };
}

function responsesOf(status: number, schema: NamedSchema | undefined, exchange: Exchange): object {
  const content =
    schema && status !== 204
      ? responseTypesOf(exchange.api, schema).map(
          ([type, own]) =>
            [type, own === schema ? described(own, exchange) : { schema: exchange.site.schemaUrl(own) }] as const,
        )
      : [];
  return {
    [status]: {
      description: STATUS_CODES[status],
      ...(content.length > 0 && { content: Object.fromEntries(content) }),
    },
  };
}

function requestBodyOf(route: Route, { narrowed }: Offer, exchange: Exchange): object {
  const { schema, mediaTypes } = route.body!;
  const media = {
    ...described(schema, exchange),
    ...(narrowed && { schema: narrowed }),
  };
  const content = mediaTypes.map(
    (type) =>
      [type, schema.inFormat[type] ? { schema: exchange.site.schemaUrl(schema.inFormat[type]) } : media] as const,
  );
  return { required: isRequired(route.body!), content: Object.fromEntries(content) };
}

function operationOf(route: Route, offer: Offer, exchange: Exchange): Operation {
  const { declared } = route;
  const parameters = linkParametersOf(route);
  return {
    ...(declared.action?.title && { summary: declared.action.title }),
    ...(declared.action?.description && { description: declared.action.description }),
    ...(declared.action?.deprecated && { deprecated: true }),
    ...((parameters.length > 0 || route.query || route.method === 'GET') && { parameters }),
    ...(route.body && { requestBody: requestBodyOf(route, offer, exchange) }),
    responses: responsesOf(route.httpCode ?? usualStatusOf(route), resultSchemaOf(route), exchange),
  };
}

async function pathItemOf(matches: Match[], exchange: Exchange): Promise<object> {
  const item: Record<string, Operation> = {};
  const undecided: string[] = [];
  const root = matches.find((match) => match.root)?.root;
  if (root) {
    await passRootGuards(root, exchange);
    item.get = { parameters: [], responses: responsesOf(200, root.schema, exchange) };
  }
  for (const [route, offer] of await offeredAt(matches, exchange)) {
    if (offer) item[route.method.toLowerCase()] = operationOf(route, offer, exchange);
    else undecided.push(route.method.toLowerCase());
  }
  return undecided.length > 0 ? { ...item, [UNDECIDED]: undecided } : item;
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
  const exchange = exchangeOf(api, request, response);
  const patch = matches.find(({ route }) => route?.method === 'PATCH')?.route?.body;
  const language = languageOf(api, request);
  const headers = {
    ...language?.headers,
    'content-type': MEDIA_TYPES.json,
    allow,
    'cache-control': 'private, no-cache',
    ...(patch && { 'accept-patch': patch.mediaTypes.join(', ') }),
  };
  const item = await pathItemOf(matches, exchange);
  return new Reply(200, headers, Buffer.from(JSON.stringify(wordedOpenApi(item, language))));
}
