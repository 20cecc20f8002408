import { SchemaWalk } from '../schema-walk.js';
import type { SchemaPlace } from '../standard/place.js';
import { shapesIn } from './content.js';
import { fieldSchema } from './field-schema.js';
import type { Field, Shape } from './shape.js';
import { placesIn } from './standard-content.js';

/**
 * What a property sends. `one` and `list` hold only scalars and objects whose members are declared. `free` is all
 * else: members that the data names, a list with gaps, or now a list and now not.
 */
type ValueForm = 'one' | 'list' | 'free';

function standardFormOf(start: SchemaPlace): ValueForm {
  const places = new Set([start]);
  for (const place of places) {
    for (const branch of place.branches()) {
      if (branch.kind === 'any' || (branch.kind === 'object' && branch.further.length > 0)) return 'free';
      for (const item of placesIn(branch)) {
        if (item.branches().some(({ type }) => type === 'null')) return 'free';
        places.add(item);
      }
    }
  }
  const values = start.branches().filter(({ type }) => type !== 'null');
  const lists = values.filter(({ kind }) => kind === 'array');
  return lists.length === 0 ? 'one' : lists.length === values.length ? 'list' : 'free';
}

export function valueFormOf(owner: Shape, field: Field): ValueForm {
  if (field.standard && !field.embedded) return field.transformed ? 'free' : standardFormOf(field.standard.place);
  const content = field.content();
  const isShaped = shapesIn(content).length > 0 && !field.transformed;
  if (field.dynamic || content.entries || !(isShaped || field.expected().isScalar)) return 'free';
  const { types } = new SchemaWalk(fieldSchema(owner, field, () => (isShaped ? { type: 'object' } : undefined)).schema);
  return !types.has('array') ? 'one' : types.size === 1 ? 'list' : 'free';
}
