// A route's role comes from its controller and its first path, but it answers at all of its paths.
import type { Findings } from '../findings.js';
import type { Route } from '../model.js';
import { isAtOrBelow, variantsOf } from '../routes/path.js';

/** Self would load another resource than the handler acts on, and the policies would be asked about that one. */
function reportKeylessPaths({ name, nest, path, resource }: Route, findings: Findings): void {
  const needed = path.parameters.slice(0, resource.self?.path.parameters.length);
  for (const [other] of nest.paths.slice(1).map(variantsOf)) {
    const missing = needed.find((parameter) => !other.parameters.some((own) => own.name === parameter.name));
    if (!missing) continue;
    findings.problem(
      name,
      `its path ${other.text} has no :${missing.name}, by which self loads the resource.`,
      'Give all its paths the same parameters, or give that one a handler of its own.',
    );
  }
}

function reportUnguarded(route: Route, self: Route, findings: Findings): void {
  const path = route.nest.paths.flatMap(variantsOf).find(({ shape }) => isAtOrBelow(shape, self.path.shape));
  if (!path) return;
  const what = `it answers at ${path.text} without asking the allow of ${self.name}.`;
  if (route.resource.self === self) findings.problem(route.name, what, 'Give that path a handler of its own.');
  else
    findings.warn(
      'unguarded-item-path',
      route.name,
      what,
      `Move it into ${self.nest.controller.name}, or guard it yourself.`,
    );
}

/** Reports the URLs of an item at which its policies would be passed by, or asked about another item. */
export function reportUnguardedItemPaths(routes: Route[], findings: Findings): void {
  const guarded = routes.filter(({ role, policy }) => role === 'self' && policy);
  for (const route of routes.filter(({ role }) => role !== 'self')) {
    const { dto, self: own } = route.resource;
    if (route.loads) reportKeylessPaths(route, findings);
    else
      for (const self of guarded)
        if (own ? own === self : self.resource.dto === dto) reportUnguarded(route, self, findings);
  }
}
