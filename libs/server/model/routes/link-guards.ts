import { guardsOf, ownGuardsOf } from '../../nest/read/enhancers.js';
import type { Draft } from '../draft.js';
import type { Route } from '../model.js';
import { membersOf } from './policies.js';

export function linkGuardsOf({ application, settings, findings }: Draft, route: Route): Route['linkGuards'] {
  const listed = settings.linkGuards.map((entry) =>
    typeof entry === 'function' ? { guard: entry, once: false } : { guard: entry.guard, once: entry.once === true },
  );
  const unlisted = ownGuardsOf(route.nest).filter(
    (own) => !listed.some(({ guard }) => own === guard || own.prototype instanceof guard),
  );

  if (unlisted.length > 0 && route.linked && route.role !== 'self' && route.role !== 'collection') {
    const names = unlisted.map(({ name }) => name).join(', ');
    const members = membersOf(route.policy?.known);
    const shown = members.filter((member) => member === 'narrow' || member === 'payload');
    const fix = `Add ${names} to linkGuards, or give the action an allow that says the same.`;
    if (members.includes('allow'))
      findings.warn(
        'guard-beside-allow',
        route.name,
        `its link follows allow, and not ${names}.`,
        'Keep the two in step, or add the guard to linkGuards.',
      );
    else if (shown.length > 0)
      findings.problem(route.name, `its ${shown.join(' and ')} would show to callers whom ${names} refuses.`, fix);
    else findings.warn('unlisted-guard', route.name, `its link is offered to callers whom ${names} refuses.`, fix);
  }
  const guards = listed.length > 0 ? guardsOf(application, route.nest) : [];
  return listed.filter(({ guard }) => guards.some((instance) => instance instanceof guard));
}
