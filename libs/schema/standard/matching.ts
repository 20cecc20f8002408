import type { Validator } from '@cfworker/json-schema';
import { types } from 'node:util';
import { cfworker } from '../../on-demand/index.cjs';
import { isObject, isThenable, memoized, type Members } from '../../wire/index.js';
import { scalarOf, unwrapped } from '../records/index.js';
import type { Branch } from './branch.js';
import { discriminatorOf } from './discriminator.js';
import { isMarked, mayBeAbsent } from './place-marks.js';
import type { SchemaPlace } from './place.js';
import { publishedScalar } from './published.js';

// Which branch of a union a value is in. Nothing is parsed, so no function of the application's runs.

/** The libraries give a format's pattern too, and a validator may read the format more strictly than they do. */
const validatorOf = memoized((branch: Branch): Validator => {
  const { format, ...rules } = publishedScalar(branch);
  const { Validator } = cfworker();
  return new Validator(structuredClone(branch.native ? { ...rules, ...(format && { format }) } : rules));
});

const isList = (value: object): value is Iterable<unknown> => Array.isArray(value) || types.isSet(value);

/** Whether a value is at all of a branch's kind. A date, a Decimal or an ObjectId counts as what it goes out as. */
function isOfKind({ kind }: Branch, value: unknown): boolean {
  if (kind === 'any' || kind === 'opaque') return true;
  if (!isObject(value) || !isObject(scalarOf(value))) return kind === 'scalar';
  return kind === (isList(value) ? 'array' : 'object');
}

export function fitsScalar(branch: Branch, value: unknown): boolean {
  if (branch.kind !== 'scalar') return isOfKind(branch, value);
  if (branch.parts.some(({ $tidied }) => $tidied)) return typeof value === 'string';
  const json = isObject(value) ? scalarOf(value) : typeof value === 'bigint' ? `${value}` : value;
  return typeof json !== 'function' && typeof json !== 'symbol' && validatorOf(branch).validate(json).valid;
}

export const takesName = (branch: Branch, name: string): boolean =>
  branch.members().has(name) || fitsPlace(branch.names(), name, []);

function fitsObject(branch: Branch, value: object, above: object[]): boolean {
  const declared = branch.members();
  const read = (name: string): unknown => (types.isMap(value) ? value.get(name) : (value as Members)[name]);
  if (
    branch.required.some(
      (name) =>
        read(name) === undefined && !mayBeAbsent(declared.get(name)) && !isMarked(declared.get(name), '$defaulted'),
    )
  )
    return false;
  const own = types.isMap(value) ? [...value.keys()].map(String) : Object.keys(value);
  const members = [...new Set([...declared.keys(), ...own])].flatMap((name) => {
    const place = branch.member(name);
    return place ? [{ name, place, member: read(name) }] : [];
  });
  // Scalars first, which tell most branches apart at once.
  members.sort((one, other) => Number(isObject(one.member)) - Number(isObject(other.member)));
  return members.every(
    ({ name, place, member }) => member === undefined || (takesName(branch, name) && fitsPlace(place, member, above)),
  );
}

function fitsArray(branch: Branch, items: unknown[], above: object[]): boolean {
  const { length } = items;
  if (branch.parts.some(({ minItems = 0, maxItems = Infinity }) => length < minItems || length > maxItems))
    return false;
  return items.every((item, index) => {
    const place = branch.item(index);
    return place !== undefined && fitsPlace(place, item ?? null, above);
  });
}

function fits(branch: Branch, value: unknown, above: object[]): boolean {
  if (branch.parts.some(({ $rewritten }) => $rewritten)) return true;
  if (!isOfKind(branch, value)) return false;
  if (branch.kind === 'object') return fitsObject(branch, value as object, [...above, value as object]);
  if (branch.kind !== 'array') return fitsScalar(branch, value);
  return fitsArray(branch, [...(value as Iterable<unknown>)], [...above, value as object]);
}

function fitsPlace(place: SchemaPlace, given: unknown, above: object[]): boolean {
  const value = unwrapped(given);
  // A missing value, a promise and a cycle cannot be checked, so they fit any branch.
  if (value === undefined || isThenable(value) || above.includes(value as object)) return true;
  return place.branches().some((branch) => fits(branch, value, above));
}

const hasMoreThanStrict = (branch: Branch, value: object): boolean =>
  branch.parts.some(({ $strict }) => $strict) && Object.keys(value).some((name) => !branch.members().has(name));

/** The branches that an object or a list may be in. Where only one is of its kind, it is not looked into. */
export function* branchesFor(place: SchemaPlace, value: object): Generator<Branch, undefined> {
  const candidates = place.branches().filter((branch) => isOfKind(branch, value));
  const discriminator = candidates[0]?.kind === 'object' && discriminatorOf(place);
  if (discriminator) {
    const tagged = discriminator.byTag.get((value as Members)[discriminator.property]);
    if (tagged) yield tagged;
  } else if (candidates.length === 1 || candidates.every(({ kind }) => kind === 'scalar')) yield* candidates;
  else {
    // A database row often has undeclared members, so a strict branch is tried last for it, and not ruled out.
    candidates.sort((one, other) => Number(hasMoreThanStrict(one, value)) - Number(hasMoreThanStrict(other, value)));
    for (const branch of candidates) if (fits(branch, value, [])) yield branch;
  }
}
