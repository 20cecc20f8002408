import type { JsonSchema } from '../../wire/index.js';
import type { Class } from '../class.js';
import { annotationsIn, isOpen, keeping, orNull, union } from '../compose/index.js';
import { withNames } from '../notes.js';
import type { Branch } from '../standard/branch.js';
import { classOfObject } from '../standard/classes.js';
import type { SchemaPlace } from '../standard/place.js';
import { publishedScalar } from '../standard/published.js';
import { hasMembers, placesIn } from './standard-content.js';

/** The schema of a nested class. Undefined where something else goes out in its place. */
type ObjectSchemaOf = (dto: Class) => JsonSchema | undefined;

function arraySchema(branch: Branch, items: JsonSchema[]): JsonSchema {
  const sizes = branch.parts.map((part) => keeping(part, (keyword) => /^m(in|ax)Items$/.test(keyword)));
  const array = Object.assign({ type: 'array' }, ...sizes) as JsonSchema;
  const { tupleLength } = branch;
  // A strict validator takes a tuple only with a fixed length.
  if (tupleLength > 0 && items.length === tupleLength && array.minItems === tupleLength)
    return { ...array, prefixItems: items, maxItems: tupleLength };
  const item = union(items);
  return isOpen(item) ? array : { ...array, items: item };
}

/** The schema of what goes out at a place in a Standard Schema. `name` is for the classes of its objects. */
export function standardValueSchema(root: SchemaPlace, name: string, objectSchemaOf: ObjectSchemaOf): JsonSchema {
  function ofBranch(branch: Branch, above: Branch[]): JsonSchema {
    if (branch.kind === 'scalar') return publishedScalar(branch);
    if (hasMembers(branch)) return objectSchemaOf(classOfObject(branch, name)) ?? {};
    if (!branch.type) return {};
    // A list or a record that holds itself is described down to there.
    const inner = above.includes(branch) ? [{}] : placesIn(branch).map((place) => ofPlace(place, [...above, branch]));
    if (branch.kind === 'array') return above.includes(branch) ? { type: 'array' } : arraySchema(branch, inner);
    const value = inner.length > 0 ? union(inner) : {};
    return isOpen(value) ? { type: 'object' } : { type: 'object', additionalProperties: value };
  }

  function ofPlace(place: SchemaPlace, above: Branch[]): JsonSchema {
    const all = place.branches();
    const branches = all.filter(({ type }) => type !== 'null');
    const notesOf = (branch: Branch): JsonSchema =>
      branches.length > 1 && branch.kind === 'scalar' ? annotationsIn(branch.parts.at(-1)!) : {};
    const value = union(branches.map((branch) => ({ ...notesOf(branch), ...ofBranch(branch, above) })));
    const names = branches.flatMap(({ parts }) => parts.flatMap(({ $names = [] }) => $names));
    return withNames({ ...(branches.length < all.length ? orNull(value) : value), ...place.notes() }, names);
  }

  return ofPlace(root, []);
}
