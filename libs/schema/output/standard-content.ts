import { types } from 'node:util';
import { memoized, once } from '../../wire/index.js';
import { classOf, type Class } from '../class.js';
import type { Branch } from '../standard/branch.js';
import { classOfObject } from '../standard/classes.js';
import { discriminatorOf } from '../standard/discriminator.js';
import { branchesFor, takesName } from '../standard/matching.js';
import { isWriteOnlyAt } from '../standard/place-marks.js';
import type { SchemaPlace } from '../standard/place.js';
import { classNumbered } from '../standard/schema-type.js';
import type { Content, Field, SerializationOptions, Shape } from './shape.js';
import { concealsAnything } from './visibility.js';

/** Stands in for an object that has nothing to send, such as one that matches no subclass. */
export class Unmatched {}

export const hasMembers = (branch: Branch): boolean => branch.kind === 'object' && branch.members().size > 0;
const isClosedObject = (branch: Branch): boolean => hasMembers(branch) && branch.further.length === 0;
const isLeaf = ({ kind }: Branch): boolean => kind === 'scalar' || kind === 'opaque';

/** With `lead: User.schema`, what the decorators of `User` hide stays hidden. */
const concealingClassesOf = ({ parts }: Branch): Class[] =>
  parts.flatMap(({ $classes = [] }) => $classes.map(classNumbered)).filter(concealsAnything);

/** The places in a list or a record. */
export const placesIn = (branch: Branch): SchemaPlace[] => (branch.kind === 'object' ? branch.further : branch.items);

/** What a property that a Standard Schema declares may hold. */
export function standardContentOf(
  root: SchemaPlace,
  field: Field,
  options: SerializationOptions,
  shapeOf: (dto: Class, others?: Class[]) => Shape,
): Content {
  const base: Content = { options, field };
  const scalar: Content = { ...base, isScalar: !field.transformed };
  const free: Content = { ...base, isScalar: false };
  const empty = once((): Content => ({ ...base, shape: shapeOf(Unmatched) }));
  const shapeOfObject = (object: Branch): Shape =>
    shapeOf(classOfObject(object, field.member), concealingClassesOf(object));

  /** The content, if a class could declare it too, so that the fast writer applies. A list has that of its items. */
  function uniform(place: SchemaPlace, above: SchemaPlace[] = []): Content | undefined {
    const branches = place.branches().filter(({ type }) => type !== 'null');
    if (branches.every(isLeaf)) return scalar;
    const [first, second] = branches;
    if (first.kind === 'any') return free;
    if (!second && first.kind === 'array' && first.tupleLength === 0 && !above.includes(place))
      return uniform(first.item(0) ?? place, [...above, place]);
    if (!branches.every(isClosedObject)) return undefined;
    if (!second) return { ...base, shape: shapeOfObject(first) };
    const discriminator = discriminatorOf(place);
    if (!discriminator) return undefined;
    const shapes = new Map([...discriminator.byTag].map(([tag, object]) => [tag, shapeOfObject(object)]));
    return { ...empty(), variants: { property: discriminator.property, shapes } };
  }

  const sent = (place: SchemaPlace | undefined): Content | undefined =>
    place && !isWriteOnlyAt(place) ? contentAt(place) : undefined;

  const formsOf = memoized((branch: Branch) => ({
    list: { ...free, at: (index) => sent(branch.item(index as number)) } satisfies Content,
    record: {
      ...free,
      entries: free,
      at: (name) => (takesName(branch, name as string) ? sent(branch.member(name as string)) : undefined),
    } satisfies Content,
    declared: hasMembers(branch) ? { ...base, shape: shapeOfObject(branch) } : undefined,
    isOpen: branch.further.length > 0,
  }));

  function choose(place: SchemaPlace, value: object): Content | undefined {
    const branch = branchesFor(place, value).next().value;
    if (!branch) return undefined;
    if (branch.kind === 'any') return free;
    if (isLeaf(branch)) return scalar;
    const { list, record, declared, isOpen } = formsOf(branch);
    if (branch.kind === 'array') return list;
    // An instance's further members may be an ORM's whole state.
    if (isOpen && (!classOf(value) || types.isMap(value))) return record;
    return types.isMap(value) ? undefined : (declared ?? (isOpen ? undefined : empty()));
  }

  function shapesAt(start: SchemaPlace): Shape[] {
    const places = new Set([start]);
    for (const place of places) for (const inner of place.branches().flatMap(placesIn)) places.add(inner);
    return [...places].flatMap((place) => place.branches().filter(hasMembers).map(shapeOfObject));
  }

  const contentAt = memoized(
    (place: SchemaPlace): Content =>
      uniform(place) ?? {
        ...base,
        union: { choose: (value) => choose(place, value), shapes: once(() => shapesAt(place)) },
      },
  );
  return contentAt(root);
}
