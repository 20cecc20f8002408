import { isDeepStrictEqual } from 'node:util';
import { guardsOf, marksOf } from '../../nest/read/enhancers.js';
import type { Draft } from '../draft.js';
import type { PolicySource, Resource, Route } from '../model.js';
import { isOfItem } from '../routes/roles.js';

/**
 * A global or a controller's guard runs on every route, but one that reads marks such as `@Roles()` answers
 * differently for each. Which guard reads which mark cannot be known, so this only warns.
 */
export function warnOfMarkedActions({ application, findings }: Draft, route: Route): void {
  const { role, resource, linked, linkGuards, policy, nest } = route;
  const showing = role === 'item' ? resource.self : role === 'other' ? resource.collection : undefined;
  if (!showing || !linked || linkGuards.length > 0 || policy?.known.allow) return;
  const shown = marksOf(showing.nest);
  const marks = [...marksOf(nest)].filter(([key, value]) => !isDeepStrictEqual(shown.get(key), value));
  const guards = marks.length > 0 ? guardsOf(application, showing.nest) : [];
  if (guards.length === 0) return;
  const names = guards.map(({ constructor }) => constructor.name).join(' or ');
  findings.warn(
    'guard-metadata',
    route.name,
    `it has the metadata ${marks.map(([key]) => String(key)).join(', ')}. If ${names} refuses callers by that, they are offered its link all the same.`,
    'Add that guard to linkGuards.',
  );
}

const asksAllow = (policy: PolicySource | undefined): boolean => policy?.known.allow !== undefined;

/** Self's `allow` guards its own controller's routes. One below it may mean to be open, so this only warns. */
export function warnOfOpenChildren({ findings }: Draft, resource: Resource): void {
  const ancestors = new Set(resource.parent ? [resource.parent] : []);
  for (const { parent } of ancestors) if (parent) ancestors.add(parent);
  const self = [...ancestors].find((ancestor) => ancestor.self?.policy)?.self;
  if (!self || resource.options.parent !== undefined) return;
  const open = resource.routes.filter(
    (route) => !asksAllow(route.policy) && !(isOfItem(route) && asksAllow(resource.self?.policy)),
  );
  if (open.length === 0) return;
  findings.warn(
    'open-child',
    resource.controller.name,
    `${open.map(({ method, path, nest }) => `${nest.handlerName} (${method} ${path.text})`).join(', ')} ${open.length > 1 ? 'lie' : 'lies'} below ${self.path.text}, but the allow of ${self.name} does not guard them.`,
    'Give @Hal { parent: true }, or { parent: false } if the controller guards itself.',
  );
}
