import type { RelSnapshot, Snapshot } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { own } from '../json.js';

/**
 * What each old kind of document is called now. Clients never see these names, so a renamed class must not read as
 * the loss of all its rels. A wrong guess hides nothing: the rel that led to a lost kind is reported by itself.
 */
export function matchKinds(before: Snapshot, after: Snapshot): Map<string, string> {
  const kept = Object.keys(before.rels).filter((kind) => own(after.rels, kind));
  const matches = new Map(kept.map((kind) => [kind, kind]));
  const isLost = (kind: string): boolean => Object.hasOwn(before.rels, kind) && !matches.has(kind);
  const isNew = (kind: string): boolean => Object.hasOwn(after.rels, kind) && ![...matches.values()].includes(kind);

  const followTargets = (): void => {
    for (const [was, is] of matches) {
      for (const [rel, { target }] of Object.entries(before.rels[was])) {
        const successor = own(after.rels[is], rel)?.target;
        if (target && successor && isLost(target) && isNew(successor)) matches.set(target, successor);
      }
    }
  };
  const likeness = (was: string, is: string): number =>
    Object.entries(before.rels[was]).filter(([name, rel]) => {
      const successor = own(after.rels[is], name);
      return successor && (name !== 'self' || membersOf(before, rel) === membersOf(after, successor));
    }).length;

  followTargets();
  // An item that is only ever embedded is no rel's target.
  for (const was of Object.keys(before.rels)) {
    const candidates = isLost(was) ? Object.keys(after.rels).filter((is) => isNew(is) && likeness(was, is) > 0) : [];
    const [best] = candidates.sort((one, other) => likeness(was, other) - likeness(was, one));
    if (best === undefined) continue;
    matches.set(was, best);
    followTargets();
  }
  return matches;
}

const membersOf = ({ schemas }: Snapshot, { target }: RelSnapshot): string =>
  canonical(Object.keys(own(schemas, target ?? '')?.schema.properties ?? {}), 'set');
