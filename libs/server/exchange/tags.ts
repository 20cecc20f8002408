import { hash } from 'node:crypto';
import { PreconditionFailedException } from '@nestjs/common';

export const digest = (data: string | Buffer, length: number): string =>
  hash('sha1', data, 'base64url').slice(0, length);

/** The bytes make it strong; the state lets `If-Match` pass with a tag from another format or another caller. */
export const tagOf = (body: Buffer, state?: string): string => `"${state ? `${state}.` : ''}${digest(body, 22)}"`;

export const tagOfState = (state: string): string => `"${state}"`;

/** The entity tags in a header, in order. Whatever is no tag is passed over. */
function tagsIn(header: string): { weak: boolean; opaque: string }[] {
  return [...header.matchAll(/(W\/)?"([^"]*)"/g)].map(([, weak, opaque]) => ({ weak: weak !== undefined, opaque }));
}

export const isAnyTag = (header: string): boolean => header.trim() === '*';

/** Whether a header holds a tag of this state. `If-Match` compares strongly, so a weak tag never passes it. */
export function namesState(header: string, state: string, comparison: 'strong' | 'weak'): boolean {
  return (
    isAnyTag(header) ||
    tagsIn(header).some(({ weak, opaque }) => (!weak || comparison === 'weak') && opaque.split('.', 1)[0] === state)
  );
}

export const namesTag = (header: string, tag: string): boolean =>
  isAnyTag(header) || tagsIn(header).some(({ opaque }) => `"${opaque}"` === tag);

export const holdsOurTag = (header: string): boolean =>
  tagsIn(header).some(({ opaque }) => /^[\w-]{16}\.[\w-]{22}$/.test(opaque));

export const changedSince = (): PreconditionFailedException =>
  new PreconditionFailedException('The resource has changed since the tag in If-Match was given. Fetch it again.');
