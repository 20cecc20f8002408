import { memberOf, type Members } from '../../wire/index.js';
import { classOf } from '../class.js';
import { isContainer } from '../input/wire-value.js';
import type { BodyMember } from './body-member.js';
import { isDefault, movedMembers, placesAt, type Position } from './is-default.js';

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
