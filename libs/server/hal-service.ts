import { ForbiddenException, Inject, Injectable } from '@nestjs/common';
import type { Class } from '../schema/index.js';
import { groupBy, isObject, MEDIA_TYPES, memoized, type HalDocument } from '../wire/index.js';
import { admitApart } from './admission/apart.js';
import { holdToNarrowing } from './admission/narrow.js';
import type { HandlerName } from './api/href.js';
import { API, type ApiHolder } from './endpoints/controller.js';
import { begunExchangeOf, paramsOf, type Exchange } from './exchange/exchange.js';
import { locate } from './exchange/place.js';
import { exchangeFor, renderApart } from './lifecycle/apart.js';
import { documentsOf } from './model/documents/all-documents.js';
import type { Api, DocumentPlan, LinkPlan, Route, SingleResult } from './model/model.js';
import { isOfItem } from './model/routes/roles.js';
import { isKeyless, nearestServers } from './model/routes/servers.js';
import type { HttpRequest } from './nest/read/http.js';
import { narrowingOf } from './policy/ask.js';

/** What `enforce` judges. */
interface Attempt {
  /** A request, or as much of one as `{ user, headers }`. */
  request: object;
  /** The resource that an item's action acts on. */
  resource?: object;
  /** Held to the policy's `narrow`, if it is given. */
  body?: unknown;
}

/** Each class's own document: that of the self which links to it lead to, else of any route that sends it. */
const documentsByClassOf = memoized((api: Api) => groupBy(documentsOf(api.routes), ({ shape }): Class => shape.dto));

function documentFor(api: Api, dto: Class, version: string | undefined): DocumentPlan {
  const served = api.resources.filter(
    (resource) => resource.dto === dto && resource.primary && resource.self?.result.kind === 'single',
  );
  const keyed = served.filter((resource) => !isKeyless(resource));
  const home = nearestServers(keyed.length > 0 ? keyed : served, version).at(-1);
  const document = (home?.self!.result as SingleResult | undefined)?.document ?? documentsByClassOf(api).get(dto)?.[0];
  if (document) return document;
  throw new TypeError(`HalService.render: no route sends a ${dto?.name}. Put @Hal or @Returns with that class on one.`);
}

function routeFor(api: Api, controller: Class, handler: string, version: string | undefined): Route {
  const routes = api.routes.filter(
    ({ nest, resource }) => nest.controller === controller && nest.handlerName === handler && resource.primary,
  );
  const route = routes.find(({ resource }) => resource.version === version) ?? routes.at(-1);
  if (route) return route;
  throw new TypeError(`HalService.enforce: ${controller?.name}.${handler} is no route of a @Hal controller.`);
}

/** The link to a route, else its resource's self. A bulk request asks for each of its items. */
const planOf = memoized((api: Api) =>
  memoized((route: Route): LinkPlan | undefined => {
    const plans = documentsOf(api.routes)
      .filter((document) => document.resource === route.resource)
      .flatMap(({ self, links }) => [self ?? [], links].flat());
    return plans.find(({ target, keys }) => target === route && !keys) ?? plans.find(({ rel }) => rel === 'self');
  }),
);

/** The parameters that a link to the route would have: the resource's, and any others from the request. */
function paramsOfAttempt(route: Route, resource: object | undefined, exchange: Exchange): Record<string, string> {
  const plan = planOf(exchange.api)(route);
  const values = Object.values((resource && plan && locate(plan.address, resource, exchange)?.params) ?? {});
  const given = paramsOf(exchange.request);
  return Object.fromEntries(
    route.path.parameters.flatMap(({ name }, index) =>
      (values[index] ?? given[name]) === undefined ? [] : [[name, values[index] ?? given[name]]],
    ),
  );
}

function checkedRequest(request: unknown, method: string): object {
  if (isObject(request)) return request;
  throw new TypeError(`HalService.${method} needs the request, or { user, headers }.`);
}

/** Renders resources and enforces policies outside a route's own request and response. */
@Injectable()
export class HalService {
  @Inject(API) private readonly holder!: ApiHolder;

  /** The HAL document that this caller would get. It throws a 403 where self would refuse them the resource. */
  async render(dto: Class, value: object, request: object): Promise<HalDocument> {
    const { api } = this.holder;
    const exchange = exchangeFor(api, checkedRequest(request, 'render'));
    if (!api.settings.baseUrl && !exchange.request.host)
      throw new TypeError(
        'HalService.render cannot tell the URL of the schema. Set baseUrl, or give { headers: { host } }.',
      );
    const version = begunExchangeOf(request as HttpRequest)?.route?.resource.version;
    const document = await renderApart(documentFor(api, dto, version), value, exchange);
    if (!document) throw new ForbiddenException('You may not have this.');
    return document;
  }

  /** Throws what a request to that handler would get from its listed guards and its policy. */
  async enforce<C>(controller: Class<C>, handler: HandlerName<C>, { request, resource, body }: Attempt): Promise<void> {
    const { api } = this.holder;
    const begun = begunExchangeOf(checkedRequest(request, 'enforce') as HttpRequest);
    const route = routeFor(api, controller as Class, handler, begun?.route?.resource.version);
    if (isOfItem(route) && !resource)
      throw new TypeError(`HalService.enforce: ${route.name} acts on a resource. Give it.`);
    const own = Object.assign(exchangeFor(api, request, { body }), { route, mediaType: MEDIA_TYPES.hal });
    // One bulk request shares its guards' answers and its parents among its items.
    const exchange = begun ?? own;
    const params = paramsOfAttempt(route, resource, own);
    const about = await admitApart(route, exchange, resource, params);
    if (body !== undefined) await holdToNarrowing(await narrowingOf(route, exchange, about), own);
  }
}
