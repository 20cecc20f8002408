import { HttpException, Logger, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { MEDIA_TYPES, type Problem } from '../../wire/index.js';
import { begunExchangeOf, exchangeOf, type Exchange } from '../exchange/exchange.js';
import { languageOf } from '../exchange/language.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { toProblem } from '../exchange/problem.js';
import { routesAt } from '../exchange/routes-at.js';
import { formatOf } from '../formats/registry.js';
import { describedBy } from '../formats/reply.js';
import type { Api } from '../model/model.js';
import { isOurs } from '../model/routes/roles.js';
import { takerOf } from '../model/routes/route-table.js';
import { send } from '../nest/patch/send.js';
import { headersSent, Reply, routePathOf, type HttpRequest, type HttpResponse } from '../nest/read/http.js';

const logger = new Logger('ExceptionsHandler');

function linkToSchema(exchange: Exchange): { link?: string } {
  try {
    return { link: describedBy(exchange.site.schemaUrl(exchange.api.problemSchema)) };
  } catch {
    // The problem being reported may be that the request has no usable origin.
    return {};
  }
}

/** What a person gets in place of an error's document. */
export interface ErrorPages {
  pageFor(request: HttpRequest, status: number): Promise<Reply> | undefined;
}

/** Answers errors on Halyard's paths with problem documents, and leaves all others to Nest. */
export class ProblemFilter implements ExceptionFilter {
  private readonly nests: BaseExceptionFilter;

  constructor(
    private readonly api: Api,
    private readonly pages: ErrorPages,
  ) {
    this.nests = new BaseExceptionFilter(api.application.platform.adapter);
  }

  catch(exception: unknown, host: ArgumentsHost): void {
    // GraphQL and microservices handle an error themselves when a filter returns nothing.
    if (host.getType() !== 'http') return;
    const [request, response] = host.getArgs<[HttpRequest, HttpResponse]>();
    const problem = toProblem(exception);
    const answer = (): void => this.answer(exception, problem, host);
    const page = headersSent(response) ? undefined : this.pages.pageFor(request, problem.status);
    if (!page) return answer();
    // There is no page where the request has no usable origin.
    page.then((reply) => void send(response, reply), answer).catch((error: unknown) => logger.error(error));
  }

  private answer(exception: unknown, problem: Problem, host: ArgumentsHost): void {
    const [request, response] = host.getArgs<[HttpRequest, HttpResponse]>();
    const mediaType = this.mediaTypeOf(request);
    if (!mediaType || problem.status < 400 || headersSent(response)) return this.nests.catch(exception, host);

    if (problem.status >= 500) logger.error(exception instanceof HttpException ? exception.stack : exception);
    const exchange = exchangeOf(this.api, request, response);
    const language = languageOf(this.api, request);
    const worded = language?.problem(problem) ?? problem;
    const own = formatOf(mediaType).writeProblem?.(worded, exchange);
    const headers = own
      ? { 'content-type': mediaType }
      : { 'content-type': MEDIA_TYPES.problem, ...linkToSchema(exchange) };
    const reply = new Reply(
      problem.status,
      { ...headers, vary: 'Accept', ...language?.headers },
      Buffer.from(JSON.stringify(own ?? worded)),
    );
    send(response, reply);
  }

  private mediaTypeOf(request: HttpRequest): string | undefined {
    const exchange = begunExchangeOf(request);
    if (exchange?.route ?? exchange?.mediaType) return exchange.mediaType;
    const [chosen] = this.api.table.registeredAt(routePathOf(request) ?? '', request.method, request.hostname);
    const matches = chosen ? [] : routesAt(this.api, request);
    const entry = chosen ?? takerOf(matches, request.method) ?? matches[0];
    return isOurs(entry) ? mediaTypeFor(this.api, request, entry.route?.resource.untouched ?? false) : undefined;
  }
}
