import type { Draft } from '../draft.js';
import type { Resource } from '../model.js';
import { hasAllow } from '../routes/policies.js';
import { isOfItem } from '../routes/roles.js';

/** Self's `allow` guards its own controller's routes. One below it may mean to be open, so this only warns. */
export function warnOfOpenChildren({ findings }: Draft, resource: Resource): void {
  const ancestors = new Set(resource.parent ? [resource.parent] : []);
  for (const { parent } of ancestors) if (parent) ancestors.add(parent);
  const self = [...ancestors].find((ancestor) => ancestor.self?.policy)?.self;
  if (!self || resource.options.parent !== undefined) return;
  const open = resource.routes.filter((route) => !hasAllow(route) && !(isOfItem(route) && hasAllow(resource.self)));
  if (open.length === 0) return;
  findings.warn(
    'open-child',
    resource.controller.name,
    `${open.map(({ method, path, nest }) => `${nest.handlerName} (${method} ${path.text})`).join(', ')} ${open.length > 1 ? 'lie' : 'lies'} below ${self.path.text}, but the allow of ${self.name} does not guard them.`,
    'Give @Hal { parent: true }, or { parent: false } if the controller guards itself.',
  );
}
