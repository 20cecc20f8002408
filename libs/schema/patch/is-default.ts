import { isRecord, memberOf } from '../../wire/index.js';
import { sameJson } from '../compose/index.js';
import type { SchemaWalk } from '../schema-walk.js';
import { isMarked } from '../standard/place-marks.js';
import type { SchemaPlace } from '../standard/place.js';
import type { BodyMember } from './body-member.js';
import type { PatchPlace } from './patch-place.js';

// Tells a default from a value that the client sent and a pipe moved or renamed.

/** Hears whether a member was dropped or kept, when it was not sent and nothing says whether it is a default. */
export type Doubt = (name: string, outcome: 'dropped' | 'kept') => void;

/** A place in the body of one request. */
export interface Position {
  place: PatchPlace;
  /** What the request had here, before any pipe. */
  sent: unknown;
  schema: SchemaWalk;
  /** A pipe or a Standard Schema has run, which may add and move members as no class says. */
  isRewritten: boolean;
  /** The same place in a Standard Schema. */
  standard: SchemaPlace[];
  onDoubt: Doubt;
  /** The objects that hold this one, since a pipe may bring in a cycle. */
  above: object[];
}

const spelling = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

/** Whether the client sent this very value, under another spelling of the name or in a wrapper. */
const isAmong = (moved: [string, unknown][], member: BodyMember, value: unknown): boolean =>
  moved.some(
    ([name, sent]) =>
      (member.names.some((own) => spelling(own) === spelling(name)) && sameJson(sent, value)) ||
      (isRecord(sent) && isAmong(Object.entries(sent), member, value)),
  );

/** The members that were sent and are gone, and so may have become others. */
export function movedMembers(
  { sent, place, isRewritten }: Position,
  members: Map<string, BodyMember>,
): [string, unknown][] {
  const present = new Set([...members.values()].flatMap(({ names }) => names));
  return Object.entries(isRecord(sent) ? sent : {}).filter(
    ([name]) => !present.has(name) && (isRewritten || place.member(name).hasSetter),
  );
}

export const placesAt = ({ standard }: Position, step: string | number): SchemaPlace[] =>
  standard
    .flatMap((place) => place.branches())
    .flatMap((branch) => (typeof step === 'string' ? branch.members().get(step) : branch.item(step)) ?? []);

/** Whether a transform of the whole object has computed this member from others. */
function isDerived(at: Position, name: string, value: unknown, moved: [string, unknown][]): boolean {
  if (!at.standard.some((place) => isMarked(place, '$reshaped'))) return false;
  const defaulted = placesAt(at, name).filter((place) => isMarked(place, '$defaulted'));
  const isOther = (place: SchemaPlace): boolean =>
    'default' in place.notes() && !sameJson(place.notes().default, value);
  return defaulted.length === 0 || (moved.length > 0 && defaulted.every(isOther));
}

/** Whether the value is a default. It is asked only about a member that the resource has and the client did not send. */
export function isDefault(at: Position, member: BodyMember, value: unknown, moved: [string, unknown][]): boolean {
  if (isAmong(moved, member, value)) return false;
  if (member.hasDefault) return moved.length === 0 || member.mayBeDefault(value);
  if (at.place.hasClass || !at.isRewritten) return false;
  const [name] = member.names;
  const described = at.schema.propertyNames;
  if (described.size > 0) {
    // A transform may have given `stock_level` the name `stockLevel`.
    const source = described.has(name) ? name : [...described].find((one) => spelling(one) === spelling(name));
    return source !== undefined && memberOf(at.sent, source) === undefined && !isDerived(at, source, value, moved);
  }
  at.onDoubt(name, moved.length === 0 ? 'dropped' : 'kept');
  return moved.length === 0;
}
