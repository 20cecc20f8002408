import type { Snapshot } from '../../wire/index.js';
import { acrossBuilds } from './across-builds.js';
import { contradictions } from './contradictions.js';
import { generationOf } from './generation.js';
import { withoutWording } from './wording.js';

/** How running code differs from its own frozen version. */
export interface Drift {
  /**
   * - `change`: the application has broken its promise.
   * - `downgrade`: a later generator froze it, so either the application or the generator made the difference.
   * - `upgrade`: an earlier generator froze it, so the application may not have changed at all.
   * - `build`: the rules are the same, but only one of the builds shows what a condition or a transform does.
   * - `wording`: nothing differs that a request or a response depends on.
   */
  cause: 'change' | 'downgrade' | 'upgrade' | 'build' | 'wording';
  /** The differences that have this cause, a line each. */
  lines: string[];
}

const onlyRels = (snapshot: Snapshot): Snapshot => ({ ...snapshot, schemas: {}, contexts: {} });

function onlyRules(snapshot: Snapshot): Snapshot {
  const schemas = Object.entries(snapshot.schemas).map(
    ([name, { direction, schema }]) => [name, { direction, schema: withoutWording(schema) }] as const,
  );
  return { ...snapshot, schemas: Object.fromEntries(schemas) };
}

/** The gravest way in which the two differ, if they do. */
export function driftFrom(frozen: Snapshot, running: Snapshot): Drift | undefined {
  const all = contradictions(frozen, running);
  if (all.length === 0) return undefined;

  const [was, is] = [frozen, running].map(onlyRules);
  if (contradictions(was, is).length === 0) return { cause: 'wording', lines: all };

  const inRules = contradictions(...acrossBuilds(was, is));
  if (inRules.length === 0) return { cause: 'build', lines: all };

  const [then, now] = [generationOf(frozen), generationOf(running)];
  if (then === now) return { cause: 'change', lines: inRules };

  const inRels = contradictions(onlyRels(frozen), onlyRels(running));
  if (inRels.length > 0) return { cause: 'change', lines: inRels };
  return then < now ? { cause: 'upgrade', lines: all } : { cause: 'downgrade', lines: inRules };
}
