import type { Draft } from '../draft.js';
import type { PolicySource, Resource } from '../model.js';
import { isOfItem } from '../routes/roles.js';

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
