import { isRecord, memberOf } from '../../wire/index.js';
import { classOf } from '../class.js';
import { sameJson } from '../compose/index.js';
import { isContainer } from '../input/wire-value.js';
import type { SchemaWalk } from '../schema-walk.js';
import { isMarked } from '../standard/matching.js';
import type { Place } from '../standard/place.js';
import type { BodyMember } from './body-member.js';
import type { PatchPlace } from './patch-place.js';

type Members = Record<string, unknown>;

/** What became of a member that was not sent, and of which nothing says whether it is a default. */
export type Doubt = (name: string, outcome: 'dropped' | 'kept') => void;

/** A place in the body of one request. */
interface Position {
  place: PatchPlace;
  /** What the request had here, before any pipe. */
  sent: unknown;
  schema: SchemaWalk;
  /** A pipe or a Standard Schema has run, which may add and move members as no class says. */
  isRewritten: boolean;
  /** The same place in a Standard Schema. */
  standard: Place[];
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
function movedMembers({ sent, place, isRewritten }: Position, members: Map<string, BodyMember>): [string, unknown][] {
  const present = new Set([...members.values()].flatMap(({ names }) => names));
  return Object.entries(isRecord(sent) ? sent : {}).filter(
    ([name]) => !present.has(name) && (isRewritten || place.member(name).hasSetter),
  );
}

const placesAt = ({ standard }: Position, step: string | number): Place[] =>
  standard
    .flatMap((place) => place.branches())
    .flatMap((branch) => (typeof step === 'string' ? branch.members().get(step) : branch.item(step)) ?? []);

/** A function that has the whole object has made it of other members. */
function isDerived(at: Position, name: string, value: unknown, moved: [string, unknown][]): boolean {
  if (!at.standard.some((place) => isMarked(place, '$reshaped'))) return false;
  const defaulted = placesAt(at, name).filter((place) => isMarked(place, '$defaulted'));
  const isOther = (place: Place): boolean => 'default' in place.notes() && !sameJson(place.notes().default, value);
  return defaulted.length === 0 || (moved.length > 0 && defaulted.every(isOther));
}

/** Of a member that was not sent, and that the resource has. */
function isDefault(at: Position, member: BodyMember, value: unknown, moved: [string, unknown][]): boolean {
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

function prunedObject(given: Members, position: Position): Members {
  const owner = classOf(given);
  const at = owner ? { ...position, place: position.place.with({ classes: [owner] }) } : position;
  const { place, sent, schema } = at;
  // A pipe may have loaded a record, whose values are its own.
  const isForeign = owner !== undefined && !position.place.expects(owner);
  if (isForeign && !place.hasClass) return given;
  const members = new Map(Object.keys(given).map((key) => [key, place.member(key, owner !== undefined)]));
  const moved = movedMembers(at, members);
  const object = Object.isSealed(given)
    ? Object.assign(Object.create(Object.getPrototypeOf(given) as object) as Members, given)
    : given;

  const isDropped = (member: BodyMember, value: unknown): boolean =>
    place.losesDefault(member) &&
    (isForeign ? member.hasDefault && member.mayBeDefault(value) : isDefault(at, member, value, moved));

  for (const [key, member] of members) {
    const value = object[key];
    const name = (owner ? member.namesRead : member.names).find((one) => memberOf(sent, one) !== undefined);
    if (value === undefined || (name === undefined && isDropped(member, value))) {
      delete object[key];
    } else if (isContainer(value) && (name !== undefined || !isForeign)) {
      const inside = place.inside(member);
      const inner = pruned(
        value,
        name === undefined
          ? { ...at, place: inside.with({ resource: undefined }), sent: undefined }
          : {
              ...at,
              place: inside,
              sent: memberOf(sent, name),
              schema: schema.property(name),
              standard: placesAt(at, name),
            },
      );
      if (inner !== value) object[key] = inner;
    }
  }
  return object;
}

function prunedItems(items: unknown[], at: Position): unknown[] {
  const sent = Array.isArray(at.sent) ? (at.sent as unknown[]) : [];
  const [place, schema] = [at.place.items(), at.schema.items()];
  return items.map((item, index) =>
    pruned(item, { ...at, place, schema, sent: sent[index], standard: placesAt(at, index) }),
  );
}

function pruned(value: unknown, position: Position): unknown {
  if (!isContainer(value) || ArrayBuffer.isView(value) || position.above.includes(value)) return value;
  const at = { ...position, above: [...position.above, value] };
  // What a pipe has put in place of a key, or beside the body, is the application's own.
  if (!isContainer(at.sent) && !at.place.hasClass) return value;
  if (Array.isArray(value) || value instanceof Set) {
    const items = [...(value as Iterable<unknown>)];
    const made = prunedItems(items, at);
    if (made.every((item, index) => item === items[index])) return value;
    return Array.isArray(value) ? made : new Set(made);
  }
  if (!(value instanceof Map)) return prunedObject(value, at);
  for (const [key, item] of value as Map<string, unknown>) {
    const place = at.place.inside(at.place.member(key));
    value.set(key, pruned(item, { ...at, place, sent: memberOf(at.sent, key), schema: at.schema.property(key) }));
  }
  return value;
}

/**
 * Takes `undefined` members out of what the pipes made of a body, and the defaults of members that the resource has.
 * Objects are changed in place, so that each keeps its class, unless they are frozen.
 */
export const onlySent = (value: unknown, at: Omit<Position, 'above'>): unknown => pruned(value, { ...at, above: [] });
