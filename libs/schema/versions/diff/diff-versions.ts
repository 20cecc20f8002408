import type { Snapshot } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { generationOf } from '../generation.js';
import { own } from '../json.js';
import { unlimited, type Limit } from '../limit.js';
import { breaksClients, type Change } from './change.js';
import { contextChanges } from './context-changes.js';
import { relChanges, type Succession } from './rel-changes.js';
import { schemaChanges } from './schema-changes.js';
import { versionStep, type VersionStep } from './version-step.js';

export interface VersionDiff {
  from: string;
  to: string;
  /** Of the schema generators that wrote the two. Where they differ, a change may be Halyard's own. */
  generations: { from: number; to: number };
  breaking: boolean;
  step: VersionStep;
  /** The worst first. */
  changes: Change[];
}

const SEVERITY: Change['effect'][] = ['breaking', 'unjudged', 'compatible', 'cosmetic'];

/** What a client written for `before` would notice in `after`. */
export function diffVersions(before: Snapshot, after: Snapshot, limit = unlimited): VersionDiff {
  const rels = relChanges(before, after);
  const successions = unique([...rels.successions, ...successionsOutsideRels(before, after, rels.successions)]);
  const changes = unique([
    ...rels.changes,
    ...successions.flatMap((succession) => successionChanges(before, after, succession, limit)),
    ...presenceChanges(before, after, successions),
    ...contextChanges(before, after, new Map(successions.map(({ was, is }) => [was, is]))),
  ]).sort((one, other) => SEVERITY.indexOf(one.effect) - SEVERITY.indexOf(other.effect));
  return {
    from: before.version,
    to: after.version,
    generations: { from: generationOf(before), to: generationOf(after) },
    breaking: changes.some(breaksClients),
    step: versionStep(before.version, after.version, changes),
    changes,
  };
}

const unique = <T>(items: T[]): T[] => [...new Map(items.map((item) => [canonical(item), item])).values()];

/**
 * No rel names the schema of the root, or of a problem. It is matched by its name, by the schema that it is named
 * after (`order-json-api`), or else by its content.
 */
function successionsOutsideRels(before: Snapshot, after: Snapshot, known: Succession[]): Succession[] {
  const content = ({ direction, schema }: Snapshot['schemas'][string]): string =>
    direction + canonical({ ...schema, title: '' }, 'schema');
  const added = Object.keys(after.schemas).filter((name) => !own(before.schemas, name));
  return Object.entries(before.schemas).flatMap(([was, entry]) => {
    if (known.some((succession) => succession.was === was)) return [];
    const isKept = own(after.schemas, was)?.direction === entry.direction;
    const namesakes = known.flatMap((each) =>
      was.startsWith(`${each.was}-`) ? each.is + was.slice(each.was.length) : [],
    );
    const is = isKept
      ? was
      : (added.find((name) => namesakes.includes(name)) ??
        added.find((name) => content(after.schemas[name]) === content(entry)));
    return is === undefined ? [] : [{ was, is, direction: entry.direction }];
  });
}

function successionChanges(
  before: Snapshot,
  after: Snapshot,
  { was, is, direction }: Succession,
  limit: Limit,
): Change[] {
  const changes = schemaChanges(is, before.schemas[was].schema, after.schemas[is].schema, direction, limit);
  if (was === is) return changes;
  return [
    ...changes.filter(({ effect }) => effect !== 'cosmetic'),
    { effect: 'cosmetic', subject: `${direction} ${is}`, message: `takes the place of ${was}` },
  ];
}

function presenceChanges(before: Snapshot, after: Snapshot, successions: Succession[]): Change[] {
  const linked = Object.values(before.rels)
    .flatMap((rels) => Object.values(rels))
    .flatMap(({ body, query, target }) => [body, query, target]);
  const unmatched = ({ schemas }: Snapshot, side: 'was' | 'is'): [name: string, subject: string][] =>
    Object.keys(schemas)
      .filter((name) => !successions.some((succession) => succession[side] === name))
      .map((name) => [name, `${schemas[name].direction} ${name}`]);
  return [
    // Where a rel used the schema, that rel's change already says what is lost.
    ...unmatched(before, 'was')
      .filter(([name]) => !linked.includes(name))
      .map(([, subject]): Change => ({ effect: 'unjudged', subject, message: 'was removed' })),
    ...unmatched(after, 'is').map(([, subject]): Change => ({ effect: 'compatible', subject, message: 'was added' })),
  ];
}
