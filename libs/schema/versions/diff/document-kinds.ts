import type { Snapshot } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { own } from '../json.js';

/**
 * What each old kind of document is called now. Clients follow links, so a moved controller must not read as the loss
 * of all its rels. A wrong guess hides nothing: the rel that led to a lost kind is reported by itself.
 */
export function matchKinds(before: Snapshot, after: Snapshot): Map<string, string> {
  const kindsOnlyIn = (one: Snapshot, other: Snapshot): string[] =>
    Object.keys(one.rels).filter((kind) => !own(other.rels, kind));
  const candidates = kindsOnlyIn(before, after)
    .flatMap((was) => kindsOnlyIn(after, before).map((is) => ({ was, is, score: likeness(before, was, after, is) })))
    .filter(({ score }) => score > 0)
    .sort((one, other) => other.score - one.score);

  const kept = Object.keys(before.rels).filter((kind) => own(after.rels, kind));
  const matches = new Map(kept.map((kind) => [kind, kind]));
  for (const { was, is } of candidates) {
    if (!matches.has(was) && ![...matches.values()].includes(is)) matches.set(was, is);
  }
  return matches;
}

/** Most controllers have an `update` and a `remove`, so what a document holds says more than its rels do. */
function likeness(before: Snapshot, was: string, after: Snapshot, is: string): number {
  const [old, current] = [before.rels[was], after.rels[is]];
  const [oldSchema, schema] = [old, current].map((rels) => own(rels, 'self')?.target);
  const shared = Object.keys(old).filter((rel) => rel !== 'self' && own(current, rel)).length;
  if (oldSchema === undefined || schema === undefined) return shared;
  const hasSameMembers = membersOf(before, oldSchema) === membersOf(after, schema);
  return shared + (oldSchema === schema ? 1000 : 0) + (hasSameMembers ? 100 : 0);
}

const membersOf = ({ schemas }: Snapshot, name: string): string =>
  canonical(Object.keys(own(schemas, name)?.schema.properties ?? {}), 'set');
