import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Operation, Response } from '../../api/openapi-document.js';
import type { Route } from '../../model/model.js';

type Responses = Operation['responses'];

const isSuccess = (status: string): boolean => status.startsWith('2');
const isError = (status: string): boolean => /^([45]|default)/.test(status);

function joined<T extends object>(first: T | undefined, second: T | undefined): T | undefined {
  return first && second ? { ...first, ...second } : (first ?? second);
}

/** Ours has the last word on each media type that it names. */
function mergedResponse(their: Response | undefined, own: Response | undefined): Response {
  if (!their || !own || their.$ref) return (their ?? own)!;
  return {
    ...their,
    description: their.description || own.description,
    headers: joined(own.headers, their.headers),
    content: joined(their.content, own.content),
    links: joined(own.links, their.links),
  };
}

/** Moves swagger's one success from Nest's default status to Halyard's, unless the handler can set the status itself. */
function movedToOurs(theirs: Responses, status: string, { parameters }: Route): Responses {
  const successes = Object.keys(theirs).filter(isSuccess);
  if (successes.length !== 1 || parameters.some(({ kind }) => kind === 'response')) return theirs;
  const { [successes[0]]: success, ...others } = theirs;
  return { ...others, [status]: status === '204' ? { ...success, content: undefined } : success };
}

export function mergedResponses(given: Responses, ours: Responses, route: Route): Responses {
  const usual = Object.keys(ours).find((status) => !isError(status)) ?? 'default';
  const isRaw = route.result.kind === 'raw';
  // What a raw route sends, or an untouched one to a plain client, is as they describe it.
  const isTheirs = isRaw || route.resource.untouched;
  const theirs = isTheirs ? given : movedToOurs(given, usual, route);
  const isAnswered = isRaw && Object.keys(theirs).some((status) => !isError(status));

  const ownFor = (status: string): Response | undefined => {
    if (ours[status] || isError(status)) return ours[status] ?? ours.default;
    const hasDocument = !isTheirs && isSuccess(status) && theirs[status].content?.[MEDIA_TYPES.json];
    return hasDocument ? ours[usual] : undefined;
  };
  const statuses = [...Object.keys(theirs), ...Object.keys(ours).filter((status) => !isAnswered || isError(status))];
  return Object.fromEntries(statuses.map((status) => [status, mergedResponse(theirs[status], ownFor(status))]));
}
