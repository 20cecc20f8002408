import { hash } from 'node:crypto';
import { PreconditionFailedException } from '@nestjs/common';
import { isStateTag } from '../../wire/index.js';

// A resource's tag is "state.bytes", or "state.more.bytes". The digest of the bytes makes it strong. The state lets
// `If-Match` pass with a tag from another format or another caller.

export type Relation = [rel: string, keys: string[]];

/** What a resource's tag stands for. */
export interface State {
  /** A digest of its revision, or of its properties. */
  own: string;
  /** What it embeds. Each stands apart in the tag, since not every route loads them all. */
  relations: Relation[];
  /** An interceptor has changed what the handler gave. */
  isAltered: boolean;
}

const ALTERED = '~';
const [REL_LENGTH, KEYS_LENGTH] = [4, 10];
const RELATION = new RegExp(`[\\w-]{${REL_LENGTH + KEYS_LENGTH}}`, 'g');

export const digest = (data: string | Buffer, length: number): string =>
  hash('sha1', data, 'base64url').slice(0, length);

const partOf = ([rel, keys]: Relation, isOrdered: boolean): string =>
  digest(rel, REL_LENGTH) + digest(JSON.stringify([isOrdered, isOrdered ? keys : keys.toSorted()]), KEYS_LENGTH);

/** `isOrdered` is false for a write's result, which may list a relation in another order than the database will. */
export function tagOf(body: Buffer | string, state?: State, isOrdered = true): string {
  if (!state) return `"${digest(body, 22)}"`;
  let more = state.isAltered ? ALTERED : '';
  for (const relation of state.relations) more += partOf(relation, isOrdered);
  return `"${state.own}.${more && `${more}.`}${digest(body, 22)}"`;
}

/** A tag of its own for each language, also where the bytes are the same. The state in it stays. */
export const inLanguage = (tag: string, language: { tag: string } | undefined): string =>
  language ? tag.replace(/[^."]+(?="$)/, (bytes) => digest(bytes + language.tag, bytes.length)) : tag;

/** For a link, which has no bytes of its own. */
export const tagOfState = (own: string): string => `"${own}.link"`;

interface Tag {
  isWeak: boolean;
  opaque: string;
  own: string;
  more: string;
}

/** The entity tags in a header, in order. Whatever is no tag is passed over. */
function tagsIn(header: string): Tag[] {
  return [...header.matchAll(/(W\/)?"([^"]*)"/g)].map(([, weak, opaque]) => {
    const [own, ...rest] = opaque.split('.', 3);
    return { isWeak: weak !== undefined, opaque, own, more: rest.length > 1 ? rest[0] : '' };
  });
}

export const isAnyTag = (header: string): boolean => header.trim() === '*';

/** A relation that only one of the two has loaded says nothing. */
function agreesWith(relations: Relation[], { more }: Tag): boolean {
  const current = relations.flatMap((relation) => [partOf(relation, true), partOf(relation, false)]);
  const isLoaded = (part: string): boolean => current.some((other) => other.startsWith(part.slice(0, REL_LENGTH)));
  return (more.match(RELATION) ?? []).every((part) => current.includes(part) || !isLoaded(part));
}

export type Comparison = 'strong' | 'weak';

/** Whether a header holds a tag of this state. `If-Match` compares strongly, so a weak tag never passes it. */
export function namesState(
  header: string,
  { own, relations }: Omit<State, 'isAltered'>,
  comparison: Comparison,
): boolean {
  const passes = (tag: Tag): boolean =>
    (!tag.isWeak || comparison === 'weak') && tag.own === own && agreesWith(relations, tag);
  return isAnyTag(header) || tagsIn(header).some(passes);
}

export const namesTag = (header: string, tag: string): boolean =>
  isAnyTag(header) || tagsIn(header).some(({ opaque }) => `"${opaque}"` === tag);

export const holdsOurTag = (header: string): boolean => tagsIn(header).some(({ opaque }) => isStateTag(opaque));

export const holdsRelations = (header: string): boolean =>
  tagsIn(header).some(({ more }) => more.length > ALTERED.length);

export const holdsAlteredTag = (header: string): boolean => tagsIn(header).some(({ more }) => more.startsWith(ALTERED));

export function changedSince(header: string): PreconditionFailedException {
  const tags = tagsIn(header);
  return new PreconditionFailedException(
    tags.length > 0 && tags.every(({ isWeak, opaque }) => isWeak && isStateTag(opaque))
      ? 'If-Match takes no weak tag. A proxy has weakened this one: send it without the W/.'
      : 'The resource has changed since the tag in If-Match was given. Fetch it again.',
  );
}
