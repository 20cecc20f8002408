import type { ExecutionContext } from '@nestjs/common';
import { groupBy } from '../../wire/index.js';
import { settleQuery } from '../admission/query-names.js';
import { takeWanted } from '../admission/wanted.js';
import type { Deprecation } from '../api/decorator-options.js';
import { exchangeOf, type RouteExchange } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { formatOf } from '../formats/registry.js';
import type { Api } from '../model/model.js';
import { mergeHeader } from '../nest/patch/send.js';
import { setHeader, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import { RouteFinder } from './route-finder.js';

function hrefTo(url: string, exchange: RouteExchange): string {
  try {
    return exchange.site.hrefTo(url);
  } catch {
    // A plain client is served even if its request has no usable origin.
    return url;
  }
}

function announce({ since, sunset, href }: Deprecation, exchange: RouteExchange): void {
  const { response } = exchange;
  setHeader(response, 'deprecation', `@${Math.floor(new Date(since).getTime() / 1000)}`);
  if (sunset) setHeader(response, 'sunset', new Date(sunset).toUTCString());
  mergeHeader(response, 'link', `<${hrefTo(href, exchange)}>; rel="deprecation"`);
}

/** Begins the exchange for a request to a `@Hal` route. Undefined for any other. */
export type Opener = (context: ExecutionContext) => RouteExchange | undefined;

export function openerFor(api: Api): Opener {
  const byController = groupBy(api.routes, ({ nest }): unknown => nest.controller);
  const finders = new Map([...byController].map(([controller, routes]) => [controller, new RouteFinder(routes)]));

  return (context) => {
    const finder = finders.get(context.getClass());
    if (!finder || context.getType() !== 'http') return undefined;
    const request = context.getArgByIndex<HttpRequest>(0);
    const response = context.getArgByIndex<HttpResponse>(1);
    const route = finder.find(context, request);
    const { untouched } = route.resource;
    const exchange = exchangeOf(api, request, response) as RouteExchange;
    exchange.route = route;
    exchange.mediaType = mediaTypeFor(api, request, untouched);

    if (exchange.mediaType) {
      // A request with no usable origin is refused before its handler can change anything.
      void exchange.site;
      const format = formatOf(exchange.mediaType);
      format.checkRequest?.(exchange);
      if (route.embeddable.length > 0) takeWanted(exchange, format.embedAlias);
      if (route.query) settleQuery(exchange, route.query);
    }
    if (untouched) mergeHeader(response, 'vary', 'Accept');
    if (route.declared.action?.deprecated) announce(route.declared.action.deprecated, exchange);
    return exchange;
  };
}
