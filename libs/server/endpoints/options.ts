import { STATUS_CODES } from 'node:http';
import { ForbiddenException } from '@nestjs/common';
import { MEDIA_TYPES, type JsonSchema } from '../../wire/index.js';
import { Caller } from '../exchange/exchange.js';
import { resultSchemaOf } from '../model/entry-links.js';
import type { Api, NamedSchema, Root, Route } from '../model/model.js';
import { isOurs, type Match } from '../model/route-table.js';
import { DerivedRequest } from '../nest/derived-request.js';
import { override, Reply, type HttpRequest } from '../nest/http.js';
import { ask } from '../policy/ask.js';
import { derive } from '../policy/link-guards.js';
import { load, notFound, paramsFor } from '../policy/load.js';
import { narrowedSchema } from '../policy/narrowing.js';
import { offerOf, subjectOf, type Offer, type Subject } from '../policy/offer.js';
import { usualStatusOf } from '../render/respond.js';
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

function operationOf(route: Route, { narrowing }: Offer, caller: Caller): Operation {
  const { body, declared } = route;
  const media = body && {
    ...described(body.schema, caller),
    ...(narrowing && { schema: narrowedSchema(route, narrowing, caller) }),
  };
  const types = body?.mediaTypes.filter((type) => type !== MEDIA_TYPES.jsonApi) ?? [];
  return {
    ...(declared.action?.title && { summary: declared.action.title }),
    ...(declared.action?.deprecated && { deprecated: true }),
    ...((route.query || route.method === 'GET') && { parameters: queryParametersOf(route) }),
    ...(media && { requestBody: { required: true, content: Object.fromEntries(types.map((type) => [type, media])) } }),
    responses: responsesOf(route.httpCode ?? usualStatusOf(route), resultSchemaOf(route), caller),
  };
}

async function passGuardsOf(route: Route, params: Record<string, string>, caller: Caller): Promise<void> {
  const derived = derive(caller, route, params);
  await derived.mustPass((await route.callable(caller.request)).guards);
  caller.foundUser ??= derived.request.user;
}

async function passGuardsOfRoot({ nest, path, callable }: Root, caller: Caller): Promise<void> {
  const derived = new DerivedRequest(caller.request, nest, path, {});
  await derived.mustPass((await callable(caller.request)).guards);
  caller.foundUser ??= derived.request.user;
}

/** Lets the caller in as a GET of this URL, or of the document that links to it, would; and loads the item if it is one. */
async function enter({ route, params }: Match & { route: Route }, caller: Caller): Promise<Subject> {
  const { self, collection, parent, version } = route.resource;
  const isItem = route.role === 'self' || route.role === 'item';
  const isGet = route.method === 'GET';
  const loadable = isItem && self?.result.kind === 'single' ? self : undefined;
  if (isGet && route !== loadable) await passGuardsOf(route, params, caller);

  if (loadable) {
    const selfParams = paramsFor(loadable, route, params);
    const resource = await load(loadable, selfParams, caller, isGet && route !== loadable ? 'unskipped' : 'all');
    if (!resource) throw notFound(route);
    if (!(await ask(loadable, 'allow', caller, resource, selfParams)))
      throw new ForbiddenException('You may not do this.');
    return { ...subjectOf(resource, { stem: '', params: selfParams }), visible: true };
  }
  if (isGet) return subjectOf();
  const owner = (isItem ? self : undefined) ?? collection ?? parent?.self;
  if (owner) await passGuardsOf(owner, paramsFor(owner, route, params), caller);
  else await passGuardsOfRoot(caller.api.roots.find((root) => root.version === version) ?? caller.api.roots[0], caller);
  return subjectOf();
}

async function operationsAt(matches: Match[], caller: Caller): Promise<[string, Operation][]> {
  const operations: [string, Operation][] = [];
  const root = matches.find((match) => match.root)?.root;
  if (root) {
    await passGuardsOfRoot(root, caller);
    operations.push(['get', { parameters: [], responses: responsesOf(200, root.schema, caller) }]);
  }
  const routed = matches.filter((match): match is Match & { route: Route } => match.route !== undefined);
  // One URL may hold routes of several controllers, each with its own guards and its own item.
  const subjects = new Map<unknown, Subject>();
  for (const match of routed.toSorted((a, b) => Number(b.route.method === 'GET') - Number(a.route.method === 'GET'))) {
    const { route, params } = match;
    const isShown = route.linked || route.role === 'self' || route.role === 'collection';
    if (!isShown && subjects.size > 0) continue;
    const key =
      route.role === 'self' || route.role === 'item'
        ? (route.resource.self ?? route.resource)
        : route.resource.controller;
    if (!subjects.has(key)) subjects.set(key, await enter(match, caller));
    const offer =
      isShown && (route.role === 'self' ? {} : await offerOf(route, subjects.get(key)!, { stem: '', params }, caller));
    if (offer) operations.push([route.method.toLowerCase(), operationOf(route, offer, caller)]);
  }
  return operations;
}

/** What the links would offer this caller now at one URL. `matches` holds one route for each method. */
export async function optionsReply(api: Api, request: HttpRequest, matches: Match[], allow: string): Promise<Reply> {
  const caller = new Caller(api, override(request, { params: matches.find(isOurs)!.params }), 'OPTIONS');
  const patch = matches.find(({ route }) => route?.method === 'PATCH')?.route?.body;
  const headers = {
    'content-type': MEDIA_TYPES.json,
    allow,
    'cache-control': 'private, no-cache',
    ...(patch && { 'accept-patch': patch.mediaTypes.join(', ') }),
  };
  return new Reply(200, headers, Buffer.from(JSON.stringify(Object.fromEntries(await operationsAt(matches, caller)))));
}
