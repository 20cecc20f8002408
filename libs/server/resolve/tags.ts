import { hash } from 'node:crypto';
import { then, type MaybePromise } from '../../wire/index.js';
import type { DocumentPlan } from '../model/model.js';
import { writtenProperties } from './properties/compile-properties.js';

const digest = (data: string | Buffer, length: number): string => hash('sha1', data, 'base64url').slice(0, length);

const textOf = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : `${value as string}`);

/** Self's own view of the resource, so that the state is the same whichever route shows it. */
function shapeOfSelf(document: DocumentPlan): DocumentPlan['shape'] {
  const result = document.resource?.self?.result;
  return result?.kind === 'single' ? result.document.shape : document.shape;
}

/** Stands for a resource's `@Revision`, else its properties. `members` are those, where they are already written. */
export function stateOf(document: DocumentPlan, resource: object, members?: Buffer): MaybePromise<string> {
  const values = resource as Record<string, unknown>;
  const revision = document.revision === undefined ? undefined : values[document.revision];
  if (revision !== undefined && revision !== null) {
    return digest(`${textOf(document.key && values[document.key.property])} ${textOf(revision)}`, 16);
  }
  const shape = shapeOfSelf(document);
  const written = shape === document.shape ? members : undefined;
  return then(written ?? writtenProperties(shape, resource), (bytes) => digest(bytes, 16));
}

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
