import { isRecord, type Problem, type Violation } from '../wire/index.js';
import { readJson } from './read-text.js';

const listed = (errors: Violation[]): string =>
  errors
    .slice(0, 10)
    .map(({ pointer, parameter, detail }) => `\n  ${pointer ?? parameter ?? '#'}: ${detail}`)
    .join('');

/** A refusal: the server's, or the client's own of a body that the server would refuse. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';
  readonly status: number;
  /** The reasons, field by field. Empty when the problem names none. */
  readonly errors: Violation[];

  constructor(
    readonly problem: Problem,
    /** Absent when the request was never sent. */
    readonly response?: Response,
  ) {
    const errors = Array.isArray(problem.errors) ? problem.errors.filter(isRecord) : [];
    super(`${problem.status} ${problem.title}${problem.detail ? `: ${problem.detail}` : ''}${listed(errors)}`);
    this.status = problem.status;
    this.errors = errors;
  }
}

/** A successful response that is not the JSON that it claims to be, or that breaks its own schema. */
export class InvalidResponseError extends Error {
  override readonly name = 'InvalidResponseError';

  constructor(
    message: string,
    readonly response: Response,
    readonly errors: Violation[] = [],
  ) {
    super(message + listed(errors));
  }
}

/** Reads any failed response as a problem, also a proxy's HTML page or another framework's JSON. */
export async function problemFrom(response: Response): Promise<ProblemError> {
  const body = await readJson(response);
  const members = isRecord(body) ? body : {};
  const text = (...names: string[]): string | undefined =>
    names.map((name) => members[name]).find((value) => typeof value === 'string');
  const problem: Problem = {
    ...members,
    type: text('type') ?? 'about:blank',
    title: text('title') ?? (response.statusText || 'Request failed'),
    status: response.status,
    detail: text('detail', 'message', 'error'),
  };
  return new ProblemError(problem, response);
}
