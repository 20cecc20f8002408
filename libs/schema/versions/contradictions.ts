import { isRecord, type Snapshot } from '../../wire/index.js';
import { canonical, isSet, roleOf, type Role } from './canonical.js';
import { brief, keysOf, own } from './json.js';

/** One line for each difference of any kind. A frozen version is served as immutable, so a new title counts too. */
export function contradictions(frozen: Snapshot, current: Snapshot): string[] {
  // As they would be sent: without undefined members, and with dates as strings.
  const [was, is] = [frozen, current].map((snapshot) => JSON.parse(JSON.stringify(snapshot)) as Snapshot);
  return [
    ...differences('version', was.version, is.version, 'data'),
    ...byName(
      (name) => `schema ${name}`,
      was.schemas,
      is.schemas,
      (subject, before, after) => [
        ...differences(`${subject}: its direction`, before.direction, after.direction, 'data'),
        ...differences(`${subject}: #`, before.schema, after.schema, 'schema'),
      ],
    ),
    ...keysOf(was.rels, is.rels).flatMap((kind) =>
      byName(
        (name) => `rel ${name} of ${kind}`,
        own(was.rels, kind),
        own(is.rels, kind),
        (subject, before, after) => differences(`${subject}: #`, before, after, 'rel'),
      ),
    ),
    ...byName(
      (name) => `context ${name}`,
      was.contexts,
      is.contexts,
      (subject, before, after) => differences(`${subject}: #`, before, after, 'data'),
    ),
  ];
}

function byName<T>(
  label: (name: string) => string,
  was: Record<string, T> | undefined,
  is: Record<string, T> | undefined,
  compare: (subject: string, before: T, after: T) => string[],
): string[] {
  return keysOf(was, is).flatMap((name) => {
    const [before, after] = [own(was, name), own(is, name)];
    if (before === undefined) return [`${label(name)} was added`];
    if (after === undefined) return [`${label(name)} was removed`];
    return compare(label(name), before, after);
  });
}

function differences(place: string, before: unknown, after: unknown, role: Role): string[] {
  if (before === undefined) return [`${place} was added: ${brief(after)}`];
  if (after === undefined) return [`${place} was removed`];
  if (canonical(before, role) === canonical(after, role)) return [];
  if (isRecord(before) && isRecord(after)) {
    return keysOf(before, after).flatMap((key) =>
      differences(`${place}/${brief(key).slice(1, -1)}`, own(before, key), own(after, key), roleOf(role, key)),
    );
  }
  if (Array.isArray(before) && Array.isArray(after) && isSet(role)) {
    const lines = setDifferences(place, before, after, roleOf(role, ''));
    if (lines.length > 0) return lines;
  }
  return [`${place} was ${brief(before)}, and is now ${brief(after)}`];
}

function setDifferences(place: string, before: unknown[], after: unknown[], role: Role): string[] {
  const without = (members: unknown[], others: unknown[]): unknown[] => {
    const known = new Set(others.map((other) => canonical(other, role)));
    return members.filter((member) => !known.has(canonical(member, role)));
  };
  const [lost, gained] = [without(before, after), without(after, before)];
  if (role === 'schema' && lost.length === gained.length) {
    return lost.flatMap((member, index) =>
      differences(`${place}/${before.indexOf(member)}`, member, gained[index], role),
    );
  }
  return [
    ...(lost.length > 0 ? [`${place} lost ${brief(lost)}`] : []),
    ...(gained.length > 0 ? [`${place} gained ${brief(gained)}`] : []),
  ];
}
