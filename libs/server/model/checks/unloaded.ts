import { guardNameOf } from '../../nest/read/guard-names.js';
import type { Draft } from '../draft.js';
import type { Route } from '../model.js';
import { guardsPassedBy } from './embeds.js';

/** Loading would have run self's guards, and they may be all that keeps a caller from another's items. */
export function warnOfSkippedSelfGuards(draft: Draft, route: Route): void {
  const { self } = route.resource;
  if (route.declared.action?.load !== false || route.loads || route.role !== 'item' || !self) return;
  const skipped = guardsPassedBy(draft, { ...self, linkGuards: [] }, route);
  if (skipped.length === 0) return;
  draft.findings.warn(
    'skipped-self-guard',
    route.name,
    `it has load: false, so ${skipped.map(guardNameOf).join(', ')} is not asked for ${self.name}.`,
    'If that decides who may have the resource, put the same guard and metadata on the action.',
  );
}
