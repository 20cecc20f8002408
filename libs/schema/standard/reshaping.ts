import type { Branch } from './branch.js';
import { inputPlaceOf } from './classes.js';
import { isMarked } from './place-marks.js';
import type { SchemaPlace } from './place.js';
import type { StandardSchema } from './standard-schema.js';

const innerPlacesOf = (branch: Branch): SchemaPlace[] =>
  branch.kind === 'object' ? [...branch.members().values()] : branch.items;

function placesFrom(start: SchemaPlace[]): SchemaPlace[] {
  const places = new Set(start);
  for (const place of places) for (const inner of place.branches().flatMap(innerPlacesOf)) places.add(inner);
  return [...places];
}

/** Whether a transform of the application's gets an object with defaults in it, which it may move or change. */
export function reshapesDefaults(schema: StandardSchema): boolean {
  const reshaped = placesFrom([inputPlaceOf(schema) ?? []].flat()).filter((place) => isMarked(place, '$reshaped'));
  const inside = placesFrom(reshaped.flatMap((place) => place.branches().flatMap(innerPlacesOf)));
  return inside.some((place) => isMarked(place, '$defaulted'));
}
