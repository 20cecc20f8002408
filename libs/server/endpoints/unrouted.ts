import { MethodNotAllowedException } from '@nestjs/common';
import type { MaybePromise } from '../../wire/index.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { routesAt } from '../exchange/routes-at.js';
import type { Api, Match } from '../model/model.js';
import { takerOf } from '../model/routes/route-table.js';
import { setHeader, type HttpRequest, type HttpResponse, type Reply } from '../nest/read/http.js';
import { optionsReply } from './options.js';

/** The route that takes each method at the request's URL, where that URL is a `@Hal` one or the root. */
export function ourRoutesAt(api: Api, request: HttpRequest): Match[] | undefined {
  const all = routesAt(api, request);
  const takers = [...new Set(all.map(({ nest }) => takerOf(all, nest.method)!))];
  const ours = takers.find(({ route, root }) => route ?? root);
  if (!ours || takerOf(all, request.method)) return undefined;
  return mediaTypeFor(api, request, ours.route?.resource.untouched ?? false) ? takers : undefined;
}

/** Answers OPTIONS, and any other method that a URL of ours has no route for. */
export function answerUnrouted(
  api: Api,
  request: HttpRequest,
  response: HttpResponse,
): MaybePromise<Reply | undefined> {
  const matches = ourRoutesAt(api, request);
  if (!matches) return undefined;
  const methods = matches.flatMap(({ nest }) => (nest.method === 'GET' ? ['GET', 'HEAD'] : [nest.method]));
  const allow = [...new Set([...methods, 'OPTIONS'])].join(', ');
  if (request.method === 'OPTIONS') return optionsReply(api, request, response, matches, allow);
  setHeader(response, 'allow', allow);
  throw new MethodNotAllowedException(`${request.method} is not allowed here. Use one of: ${allow}.`);
}
