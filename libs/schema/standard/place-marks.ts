import { memoized } from '../../wire/index.js';
import type { Marked } from './marks.js';
import type { SchemaPlace } from './place.js';

export const isMarked = (place: SchemaPlace | undefined, mark: keyof Marked): boolean =>
  place?.branches().some(({ parts }) => parts.some((part) => part[mark])) ?? false;

/** Whether the place, one of its branches or any of its items is write-only, and so must not be sent. */
export const isWriteOnlyAt = memoized((place: SchemaPlace): boolean => holdsWriteOnly(place, []));

function holdsWriteOnly(place: SchemaPlace, above: SchemaPlace[]): boolean {
  if (place.notes().writeOnly || isMarked(place, 'writeOnly')) return true;
  const items = above.includes(place) ? [] : place.branches().flatMap((branch) => branch.items);
  return items.some((item) => holdsWriteOnly(item, [...above, place]));
}

/** Whether a response may lack it although it is required: it is write-only, or its value may be `undefined`. */
export const mayBeAbsent = (place: SchemaPlace | undefined): boolean =>
  place !== undefined &&
  (isWriteOnlyAt(place) ||
    isMarked(place, '$optional') ||
    place.branches().some(({ kind }) => kind === 'any' || kind === 'opaque'));
