import { groupBy } from '../../../wire/index.js';
import type { Findings } from '../findings.js';
import type { LinkPlan } from '../model.js';

interface Rel {
  rel: string;
  /** The handler or property that gives it. */
  giver: string;
}

export const relsOf = (links: LinkPlan[]): Rel[] => links.map(({ rel, target }) => ({ rel, giver: target.name }));

export function reportRelCollisions(document: string, rels: Rel[], reserved: string[], findings: Findings): void {
  const fix = "Give it another: @Action({ rel }), @Collection({ rel }), or the property decorator's own.";
  for (const [rel, [first, ...others]] of groupBy(rels, (entry) => entry.rel)) {
    if (reserved.includes(rel))
      findings.problem(first.giver, `its rel "${rel}" is already a link or a property of ${document}.`, fix);
    for (const { giver } of others)
      findings.problem(giver, `its rel "${rel}" on ${document} is also that of ${first.giver}.`, fix);
  }
}
