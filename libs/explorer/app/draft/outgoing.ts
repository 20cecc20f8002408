import type { ApiRequest, Violation } from '../../../client/index.js';
import { isJsonType, methodOf, pathOf, pointerTo, variablesOf } from '../../../client/internal.js';
import { stringifyExactly } from '../exact-json.js';
import { say } from '../say.js';
import { isAbsent, isBlank, isSame, rounded } from '../values.js';
import { bodyOf, patchDepthOf, takesJson, topOf, type Draft } from './draft.js';
import { needsChoice, Unparsed, valueOf, type Path } from './entry.js';
import { patchOf } from './patch.js';
import { placesIn, type Place } from './place.js';

/** What a link is sent with. */
export interface Sent {
  query?: Record<string, unknown>;
  body?: unknown;
}

export function pathTo({ pointer, parameter }: Violation): Path {
  try {
    return parameter === undefined ? ['body', ...pathOf(pointer ?? '#')] : ['query', parameter];
  } catch {
    return [];
  }
}

export function violationAt([part, ...path]: Path, rule: string, complaint: string): Violation {
  const name = path.at(-1) ?? 'the body';
  const place = part === 'query' ? { parameter: String(path[0]) } : { pointer: pointerTo(path) };
  return { ...place, rule, detail: `${typeof name === 'number' ? say('this item') : name} ${complaint}` };
}

/** An edit that would leave the resource as it is. */
export const changesNothing = (draft: Draft): boolean =>
  draft.held !== undefined &&
  isSame(bodyOf(draft), draft.held) &&
  !Object.keys(valueOf(draft.entry.members!.get('query')) ?? {}).length;

export function sentFor(draft: Draft): Sent {
  const [sent, depth] = [valueOf(draft.entry) as Sent, patchDepthOf(draft)];
  return depth ? { ...sent, body: patchOf(draft.shape.property('body'), sent.body, draft.held, depth).body } : sent;
}

export function requestFor(draft: Draft, idempotencyKey?: string): ApiRequest {
  const { resource, link } = draft.offer;
  const { query, body } = methodOf(link) === 'GET' ? { ...sentFor(draft), body: undefined } : sentFor(draft);
  const request = resource.request(link, body, { variables: query, idempotencyKey });
  const isJson = body !== undefined && isJsonType(request.headers?.['content-type'] ?? null);
  return isJson ? { ...request, body: stringifyExactly(body) } : request;
}

function faultAt({ shape, path, entry }: Place, isJson: boolean): Violation[] {
  if (needsChoice(entry)) return [violationAt(path, 'conflict', say('needs your choice'))];
  if (entry.value instanceof Unparsed) return [violationAt(path, 'syntax', entry.value.complaint)];
  // Outside JSON an empty list looks like none, for which the server takes its default.
  if (entry.rows?.length === 0 && !(isJson && path[0] === 'body') && !isBlank(shape.schema.default))
    return [violationAt(path, 'required', say('cannot be sent empty'))];
  const isEmptyRow = typeof path.at(-1) === 'number' && valueOf(entry) === undefined;
  return isEmptyRow ? [violationAt(path, 'required', say('is empty: fill it in, or remove it'))] : [];
}

/** What keeps a draft from being sent as it is shown. */
export function faultsIn(draft: Draft): Violation[] {
  const depth = patchDepthOf(draft);
  const unsayable = depth ? patchOf(draft.shape.property('body'), bodyOf(draft), draft.held, depth).unsayable : [];
  const { query = {} } = sentFor(draft);
  const variables = draft.shape.property('query');
  return [
    ...placesIn(topOf(draft)).flatMap((place) => faultAt(place, takesJson(draft.offer))),
    ...unsayable.map((path) => violationAt(['body', ...path], 'required', say('cannot be emptied'))),
    ...variables.names
      .filter((name) => variables.requires(name) && isAbsent(query[name]))
      .map((name) => violationAt(['query', name], 'required', say('is required'))),
  ];
}

/** Where what would be sent breaks the link's schemas. Without a schema it goes unchecked: the server has the last word. */
export async function breachesIn(draft: Draft): Promise<Violation[]> {
  const { resource, link } = draft.offer;
  const { query = {}, body } = rounded(sentFor(draft)) as Sent;
  const inPath = variablesOf({ href: link.href.replace(/\{[?&][^}]*\}/g, ''), templated: true });
  const described = Object.entries(query).filter(([name]) => !inPath.includes(name));
  const checks = [
    resource.validate({ ...link, method: 'GET' }, Object.fromEntries(described)),
    ...(methodOf(link) === 'GET' ? [] : [resource.validate(link, body)]),
  ];
  return (await Promise.all(checks.map((check) => check.catch(() => [])))).flat();
}
