import { essenceOf, isJsonType, methodOf } from '../../../client/internal.js';
import type { Offer } from '../commands.js';
import { exactly, parseExactly, stringifyExactly } from '../exact-json.js';
import { Shape } from '../shape.js';
import { dataOf, isPlain, isSame, objectOf } from '../values.js';
import { isCollection } from '../words.js';
import { entryOf, holdsChoice, valueOf, withMember, type Entry } from './entry.js';
import { merged } from './merge.js';
import { completedFrom, type Depth } from './patch.js';
import { retyped, type Place } from './place.js';
import { filled, startOfEdit, writable } from './starting-values.js';

/** What has been typed into a link's form, with the version of the resource that it was typed over. */
export interface Draft {
  offer: Offer;
  shape: Shape;
  /** Where the form edits the resource itself: what the server holds, as far as the body can say it. */
  held?: unknown;
  /** There too: the resource's own schema, which may allow less than the body's. */
  output?: Shape;
  start: Entry;
  entry: Entry;
  /** The body's text, while it is edited as JSON. */
  json?: string;
}

const isUpdate = ({ link }: Offer): boolean => /^(PUT|PATCH)$/.test(methodOf(link));

/** Elsewhere than at its own URL, a member that shares a property's name may mean something else. */
function editsResource(offer: Offer, body: Shape): boolean {
  const { resource, link } = offer;
  if (!isUpdate(offer) || !link.body || body.kind === 'array') return false;
  if (isCollection(resource) || !isPlain(resource.data) || !(resource.can('self') || resource.response)) return false;
  const [target, self] = [new URL(link.href.replace(/\{[?&].*/, ''), resource.base), new URL(resource.url)];
  const placeOf = (url: URL): string => url.origin + url.pathname.replace(/\/$/, '');
  const agrees = ([name, value]: [string, string]): boolean => (self.searchParams.get(name) ?? value) === value;
  return placeOf(target) === placeOf(self) && [...target.searchParams].every(agrees);
}

/** How deep its patch goes, or undefined where the whole body is sent. */
export function patchDepthOf({ offer: { link }, held }: Draft): Depth | undefined {
  if (held === undefined || methodOf(link) !== 'PATCH') return undefined;
  return essenceOf(link.content_type ?? null) === 'application/merge-patch+json' ? 'merge' : 'top';
}

/** A form starts from the link's `payload`; one that edits a resource starts from that resource too. */
export function draftFor(offer: Offer, shape: Shape, { query, output }: { query?: object; output?: Shape }): Draft {
  const [body, payload] = [shape.property('body'), exactly(offer.link.payload)];
  const stored = editsResource(offer, body) ? dataOf(offer.resource) : undefined;
  const value = objectOf(shape.names, (name) => {
    if (name === 'query') return query ?? filled(shape.property(name), {});
    return stored ? startOfEdit(body, stored, payload) : filled(body, writable(body, payload));
  });
  const start = entryOf(shape, value, { body: stored });
  return { offer, shape, start, entry: start, ...(!!stored && { held: writable(body, stored), output }) };
}

export const takesJson = ({ link }: Offer): boolean => !link.content_type || isJsonType(link.content_type);

export function topOf({ offer, shape, output, entry, start }: Draft): Place {
  const emptying = !isUpdate(offer) ? 'omit' : takesJson(offer) ? 'json' : 'text';
  return {
    shape,
    path: [],
    isRequired: true,
    emptying,
    entry,
    start,
    output: output && Shape.of({ body: output }, []),
  };
}

export const bodyOf = ({ entry }: Draft): unknown => valueOf(entry.members!.get('body'));

export const asJson = (draft: Draft): Draft => ({ ...draft, json: stringifyExactly(bodyOf(draft) ?? {}, 2) });

/** The draft with its JSON text read into the fields. Throws where that is not JSON. */
export function asFields({ json, ...draft }: Draft): Draft {
  if (json === undefined) return draft;
  const [shape, given] = [draft.shape.property('body'), parseExactly(json)];
  const value = patchDepthOf(draft) ? completedFrom(shape, given, draft.held) : given;
  const body = retyped(draft.entry.members!.get('body')!, entryOf(shape, value));
  return { ...draft, entry: withMember(draft.entry, 'body', body) };
}

export const isEdited = (draft: Draft): boolean =>
  !isSame(valueOf(draft.entry), valueOf(draft.start)) ||
  (draft.json !== undefined && draft.json !== asJson(draft).json);

/** The same edits, made on the draft of a newer version. Throws like `asFields`. */
export function carriedOver(draft: Draft, newer: Draft): Draft {
  const versions = { base: draft.start, mine: asFields(draft).entry, theirs: newer.start };
  return { ...newer, entry: merged(versions, isUpdate(newer.offer) ? 'ask' : 'keep-mine') };
}

/** Whether a newer version already holds all of a draft's edits. */
export function isIn(newer: Draft, draft: Draft): boolean {
  const { entry } = carriedOver(draft, newer);
  return !holdsChoice(entry) && isSame(valueOf(entry), valueOf(newer.start));
}
