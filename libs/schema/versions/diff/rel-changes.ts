import type { RelSnapshot, Snapshot } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { keysOf, own } from '../json.js';
import type { Change } from './change.js';
import { matchKinds } from './document-kinds.js';
import { acceptsNothingSent, type Direction } from './schema-changes.js';

/** An old schema, and the one that now stands in its place. */
export interface Succession {
  was: string;
  is: string;
  direction: Direction;
}

type Rels = Record<string, RelSnapshot>;
type Verdict = [effect: Change['effect'], message: string];

const SCHEMA_MEMBERS = [
  ['body', 'input'],
  ['query', 'input'],
  ['target', 'output'],
] as const;
const KNOWN_MEMBERS = ['method', 'body', 'query', 'target', 'content_types', 'many'];

export function relChanges(before: Snapshot, after: Snapshot): { changes: Change[]; successions: Succession[] } {
  const matches = matchKinds(before, after);
  const added = Object.keys(after.rels).filter((kind) => ![...matches.values()].includes(kind));
  const kinds: [string, Rels, Rels][] = [
    ...Object.entries(before.rels).map(([kind, rels]): [string, Rels, Rels] => {
      const successor = matches.get(kind);
      return successor === undefined ? [kind, rels, {}] : [successor, rels, after.rels[successor]];
    }),
    ...added.map((kind): [string, Rels, Rels] => [kind, {}, after.rels[kind]]),
  ];

  const changes = [...matches]
    .filter(([was, is]) => was !== is)
    .map(([was, is]): Change => ({ effect: 'cosmetic', subject: `document ${is}`, message: `was at ${was}` }));
  const successions: Succession[] = [];
  for (const [kind, old, current] of kinds) {
    const renames = renamesOf(old, current);
    for (const name of keysOf(old, current)) {
      const [was, is] = [own(old, name), own(current, name)];
      const verdicts = was && is ? compareRel(was, is, after) : presenceOf(name, was !== undefined, renames);
      changes.push(...verdicts.map(([effect, message]) => ({ effect, subject: `rel ${name} of ${kind}`, message })));
      for (const [member, direction] of SCHEMA_MEMBERS) {
        if (was?.[member] && is?.[member]) successions.push({ was: was[member], is: is[member], direction });
      }
    }
  }
  return { changes, successions };
}

/** A rel that went, where exactly one like it came. */
function renamesOf(old: Rels, current: Rels): Map<string, string> {
  const only = (rels: Rels, others: Rels, like: RelSnapshot): string[] =>
    Object.keys(rels).filter((name) => !own(others, name) && canonical(rels[name], 'rel') === canonical(like, 'rel'));
  return new Map(
    Object.values(old).flatMap((rel) => {
      const [gone, come] = [only(old, current, rel), only(current, old, rel)];
      return gone.length === 1 && come.length === 1 ? [[gone[0], come[0]]] : [];
    }),
  );
}

function presenceOf(name: string, existed: boolean, renames: Map<string, string>): Verdict[] {
  if (existed) return [['breaking', renames.has(name) ? `was renamed to ${renames.get(name)}` : 'was removed']];
  return [...renames.values()].includes(name) ? [] : [['compatible', 'was added']];
}

function compareRel(was: RelSnapshot, is: RelSnapshot, after: Snapshot): Verdict[] {
  const verdicts: Verdict[] = [];
  const note = (effect: Change['effect'], message: string): void => void verdicts.push([effect, message]);

  if (was.method !== is.method) note('breaking', `its method went from ${was.method} to ${is.method}`);
  if (!was.many !== !is.many) note('breaking', is.many ? 'is now an array of links' : 'is now a single link');

  for (const member of ['body', 'query'] as const) {
    const name = is[member];
    if (was[member] && !name) note('breaking', `no longer takes a ${member}`);
    if (was[member] || !name) continue;
    if (acceptsNothingSent(after.schemas[name].schema)) note('compatible', `now takes an optional ${member}, ${name}`);
    else note('breaking', `now requires a ${member}, ${name}`);
  }

  if (was.target && !is.target) note('breaking', `no longer answers with ${was.target}`);
  // A write with no target answered with nothing, as a rule. A GET answered with something that nobody described.
  if (!was.target && is.target) note(was.method === 'GET' ? 'unjudged' : 'compatible', `now answers with ${is.target}`);

  if (was.body && is.body) {
    const [old, current] = [was, is].map(({ content_types }) => content_types ?? ['application/json']);
    for (const type of old) if (!current.includes(type)) note('breaking', `no longer reads ${type}`);
    for (const type of current) if (!old.includes(type)) note('compatible', `now also reads ${type}`);
  }

  for (const member of keysOf(was, is).filter((each) => !KNOWN_MEMBERS.includes(each))) {
    const [old, current] = [was, is].map((rel) => canonical(rel[member as keyof RelSnapshot]));
    if (old !== current) note('unjudged', `its ${member} changed`);
  }
  return verdicts;
}
