import { MethodNotAllowedException } from '@nestjs/common';
import { then, type MaybePromise } from '../../wire/index.js';
import { exchangeOf } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { routesAt } from '../exchange/routes-at.js';
import type { Api, Match } from '../model/model.js';
import { isOurs } from '../model/routes/roles.js';
import { takerOf } from '../model/routes/route-table.js';
import { Reply, setHeader, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import { optionsReply } from './options.js';
import { fileReply } from './pages.js';

const isDescribed = ({ route, root }: Match): boolean => (route ?? root) !== undefined;

/** The route that takes each method at the request's URL, where that URL is a `@Hal` one or Halyard's own. */
export function ourRoutesAt(api: Api, request: HttpRequest): Match[] | undefined {
  const all = routesAt(api, request);
  const takers = [...new Set(all.map(({ nest }) => takerOf(all, nest.method)!))];
  const ours = takers.find(isOurs);
  if (!ours || takerOf(all, request.method)) return undefined;
  return mediaTypeFor(api, request, ours.route?.resource.untouched ?? false) ? takers : undefined;
}

function allowOf(methods: string[]): string {
  const all = methods.flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : [method]));
  return [...new Set([...all, 'OPTIONS'])].join(', ');
}

function answerWith(allow: string, { method }: HttpRequest, response: HttpResponse): Reply {
  if (method === 'OPTIONS') return new Reply(204, { allow });
  setHeader(response, 'allow', allow);
  throw new MethodNotAllowedException(`${method} is not allowed here. Use one of: ${allow}.`);
}

/** Problem pages and the explorer's assets are in no route table, so the media type tells the filter that they are ours. */
function answerAtFile(api: Api, request: HttpRequest, response: HttpResponse): Reply {
  exchangeOf(api, request, response).mediaType = mediaTypeFor(api, request, false);
  return answerWith(allowOf(['GET']), request, response);
}

/** Answers OPTIONS, and any other method that a URL of ours has no route for. */
export function answerUnrouted(
  api: Api,
  request: HttpRequest,
  response: HttpResponse,
): MaybePromise<Reply | undefined> {
  const matches = ourRoutesAt(api, request);
  if (!matches) return then(fileReply(api, request), (file) => file && answerAtFile(api, request, response));
  const allow = allowOf(matches.map(({ nest }) => nest.method));
  return request.method === 'OPTIONS' && matches.some(isDescribed)
    ? optionsReply(api, request, response, matches, allow)
    : answerWith(allow, request, response);
}
