import { STATUS_CODES } from 'node:http';
import { BadRequestException, HttpException } from '@nestjs/common';
import { isRecord, pathOf, pointerTo, type Problem, type Violation } from '../../wire/index.js';
import type { Part } from '../model/inputs/types.js';
import type { Exchange } from './exchange.js';

export const PROBLEM_TYPES = {
  body: { name: 'invalid-body', title: 'Invalid request body' },
  query: { name: 'invalid-query', title: 'Invalid query' },
} as const;

/** The `detail` of an error whose message the application's `exceptionFactory` left out. */
export const WITHHELD = 'is not valid';

const MAX_JOINED_MESSAGES = 100;

const INVALID = Symbol.for('halyard.invalid');

type Explanation = Pick<Problem, 'type' | 'title' | 'detail' | 'errors'>;

const asSent = (violation: Violation, pathAsSent: Exchange['pathAsSent']): Violation =>
  pathAsSent && violation.pointer
    ? { ...violation, pointer: pointerTo(pathAsSent(pathOf(violation.pointer))) }
    : violation;

/** Adds pointers to an exception, for `toProblem`. To an application's own filter it looks as it did. */
export function explain<T extends object>(
  exception: T,
  { api, site, pathAsSent }: Exchange,
  part: Part,
  violations: Violation[],
): T {
  const { name, title } = PROBLEM_TYPES[part];
  const errors = violations.slice(0, api.settings.limits.errors).map((violation) => asSent(violation, pathAsSent));
  const detail = errors.length < violations.length ? `Only the first ${errors.length} errors are listed.` : undefined;
  const explanation: Explanation = {
    type: `${site.hrefBase}${api.paths.problems}/${name}`,
    title,
    ...(detail && { detail }),
    errors,
  };
  return Object.defineProperty(exception, INVALID, { value: explanation, configurable: true });
}

export function invalid(exchange: Exchange, part: Part, violations: Violation[]): BadRequestException {
  const messages = violations.slice(0, exchange.api.settings.limits.errors).map(({ detail }) => detail);
  return explain(new BadRequestException(messages), exchange, part, violations);
}

/** The errors of body parsers and routers say by their own marks that they are the client's fault. */
function clientErrorOf(exception: unknown): HttpException | undefined {
  const { statusCode, message, expose, name } = (exception ?? {}) as Record<string, unknown>;
  const isMeantForClients = expose === true || name === 'FastifyError' || !(exception instanceof Error);
  if (typeof statusCode !== 'number' || statusCode < 400 || typeof message !== 'string') return undefined;
  if (isMeantForClients) return new HttpException(message, statusCode);
  // `sendFile` marks a missing file so: the status is for the client, and the message, with its path, is not.
  return expose === false ? new HttpException({}, statusCode) : undefined;
}

/** An exception's own members, less those of Nest's standard body, which the problem's own replace. */
function ownMembersOf(body: unknown, title: string): Record<string, unknown> {
  const { statusCode: _status, message, error, ...own } = isRecord(body) ? body : { message: body };
  const texts = [message].flat().filter((text) => typeof text === 'string' && text !== title);
  const isStandard = Object.keys(own).length === 0 && [message].flat().every((text) => typeof text === 'string');
  return {
    ...(texts.length > 0 && { detail: texts.slice(0, MAX_JOINED_MESSAGES).join('; ') }),
    ...(!isStandard && { message }),
    ...(error !== undefined && error !== title && { error }),
    ...own,
  };
}

/** Whether the list of errors says all that the pipe's joined messages would. */
function repeatsMessages({ errors = [] }: Explanation, body: unknown): boolean {
  return isRecord(body) && Array.isArray(body.message) && errors.every(({ detail }) => detail !== WITHHELD);
}

/** The problem document (RFC 9457) for anything thrown. A 5xx shows nothing of its cause. */
export function toProblem(exception: unknown): Problem {
  const known = exception instanceof HttpException ? exception : clientErrorOf(exception);
  const status = known?.getStatus() ?? 500;
  const plain: Problem = { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status };
  if (!known || status >= 500) return plain;

  const { type, title, detail, ...own } = ownMembersOf(known.getResponse(), plain.title);
  const explanation = 'errors' in own ? undefined : (exception as { [INVALID]?: Explanation })[INVALID];
  const isRepeated = explanation && repeatsMessages(explanation, known.getResponse());
  const texts = Object.entries({ type, title, detail: isRepeated ? undefined : detail });
  return {
    ...plain,
    ...explanation,
    ...Object.fromEntries(texts.filter(([, text]) => typeof text === 'string')),
    ...own,
    status,
  };
}
