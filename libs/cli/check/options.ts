// What an answer to OPTIONS says.
import { isRecord } from '../../wire/index.js';
import type { Answer } from './answers.js';

/** An OpenAPI path item: an operation for each method, in lower case. */
export type Operations = Record<string, unknown>;

const METHODS = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options', 'query'];

export function allowedBy(answer: Answer): string[] | undefined {
  if ('failure' in answer || !(answer.ok || answer.status === 405)) return undefined;
  return (answer.headers.get('allow') ?? '').toUpperCase().match(/[\w-]+/g) ?? undefined;
}

export function operationsOf(answer: Answer): Operations | undefined {
  const body = bodyOf(answer);
  return body && METHODS.some((method) => isRecord(body[method])) ? body : undefined;
}

export const isInformative = (answer: Answer): boolean => Boolean(allowedBy(answer) ?? operationsOf(answer));
export const isMissing = (answer: Answer): boolean => 'status' in answer && [404, 410].includes(answer.status);
export const isEmpty = (answer: Answer): boolean => JSON.stringify(bodyOf(answer)) === '{}';

const bodyOf = (answer: Answer): Record<string, unknown> | undefined =>
  'json' in answer && isRecord(answer.json) ? answer.json : undefined;
