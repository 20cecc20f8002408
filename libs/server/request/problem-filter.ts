import { HttpException, Logger, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { MEDIA_TYPES } from '../../wire/index.js';
import { Caller, Exchange } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { toProblem } from '../exchange/problem.js';
import type { Api } from '../model/model.js';
import { isOurs, takerOf } from '../model/route-table.js';
import { headersSent, pathnameOf, Reply, type HttpRequest, type HttpResponse } from '../nest/http.js';
import { send } from '../nest/send.js';
import { describedBy } from '../render/document-reply.js';
import { FORMATS } from '../render/formats/formats.js';
import { diagnosed } from './diagnose.js';

const logger = new Logger('ExceptionsHandler');

function linkToSchema(caller: Caller): { link?: string } {
  try {
    return { link: describedBy(caller.site.schemaUrl(caller.api.problemSchema)) };
  } catch {
    // The problem being reported may be that the request has no usable origin.
    return {};
  }
}

/** Does for an exchange without an interceptor what that would have done with its error. */
function settled(thrown: unknown, exchange: Exchange | undefined): unknown {
  if (!exchange?.awaitsResult) return thrown;
  exchange.awaitsResult = false;
  return exchange.mediaType ? diagnosed(thrown, exchange) : thrown;
}

/** Answers errors on Halyard's paths with problem documents, and leaves all others to Nest. */
export class ProblemFilter implements ExceptionFilter {
  private readonly nests: BaseExceptionFilter;

  constructor(private readonly api: Api) {
    this.nests = new BaseExceptionFilter(api.application.platform.adapter);
  }

  catch(thrown: unknown, host: ArgumentsHost): void {
    // GraphQL and microservices handle an error themselves when a filter returns nothing.
    if (host.getType() !== 'http') return;
    const [request, response] = host.getArgs<[HttpRequest, HttpResponse]>();
    const exception = settled(thrown, Exchange.of(request));
    const mediaType = this.mediaTypeOf(request);
    const problem = toProblem(exception);
    if (!mediaType || problem.status < 400 || headersSent(response)) return this.nests.catch(exception, host);

    if (problem.status >= 500) logger.error(exception instanceof HttpException ? exception.stack : exception);
    const caller = Exchange.of(request) ?? new Caller(this.api, request, 'an error');
    const own = FORMATS[mediaType]?.writeProblem?.(problem, caller);
    const headers = own
      ? { 'content-type': mediaType }
      : { 'content-type': MEDIA_TYPES.problem, ...linkToSchema(caller) };
    const reply = new Reply(
      problem.status,
      { ...headers, vary: 'Accept' },
      Buffer.from(JSON.stringify(own ?? problem)),
    );
    send(response, reply);
  }

  private mediaTypeOf(request: HttpRequest): string | undefined {
    const exchange = Exchange.of(request);
    if (exchange) return exchange.mediaType;
    const matches = this.api.table.allAt(pathnameOf(request));
    const occupant = takerOf(matches, request.method) ?? matches[0];
    return isOurs(occupant) ? mediaTypeFor(this.api, request, occupant.route?.resource.untouched ?? false) : undefined;
  }
}
