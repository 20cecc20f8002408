import { linksIn } from '../documents/all-documents.js';
import type { Findings } from '../findings.js';
import type { Resource, Root, Route } from '../model.js';
import { parsePath } from '../routes/path.js';
import { isSingleton } from '../routes/roles.js';

type Complaint = [what: string, fix: string];

function complaintAbout(route: Route, role: 'self' | 'collection', resource: Resource): Complaint | undefined {
  const decorator = role === 'self' ? '@Self' : '@Collection';
  const { declared, method } = route;
  if (!resource.dto) return [`${decorator} needs a resource.`, 'Give @Hal its class.'];
  if (method !== 'GET') return [`${decorator} is on a ${method} route.`, 'Put it on a GET route.'];
  if (declared.self && declared.collection) return ['it has both @Self and @Collection.', 'Keep one.'];
  if (route !== resource[role])
    return [`${resource[role]!.name} has ${decorator} too.`, 'Keep one, and declare the other with @Returns.'];
  if (role === 'self' && isSingleton(resource) && parsePath(route.nest.ownPath).hasOptionalParameter)
    return ['its key is optional, and links leave optional parts out.', 'Give the path with the key its own handler.'];
  return undefined;
}

/** Reports the declarations that do not fit the role of their route. */
export function reportMisplacedDeclarations(resource: Resource, findings: Findings): void {
  for (const route of resource.routes.filter((candidate) => candidate.resource === resource)) {
    for (const role of ['self', 'collection'] as const) {
      const complaint = route.declared[role] && complaintAbout(route, role, resource);
      if (complaint) findings.problem(route.name, ...complaint);
    }
    if (route.declared.action?.idempotencyKey && ['GET', 'HEAD', 'OPTIONS'].includes(route.method)) {
      findings.problem(
        route.name,
        `@Action has idempotencyKey, but ${route.method} changes nothing and is safe to repeat.`,
        'Remove it, or make the route a POST.',
      );
    }
    if (route.declared.action?.params && route.role !== 'item') {
      findings.problem(
        route.name,
        '@Action has params, but the route does not act on an item, so there are no properties to map.',
        "Put it at or below self's path. On self, write @Self({ params }).",
      );
    }
  }
}

/** An action is lost to clients where the document that would carry its link is raw, or is never sent. */
export function warnOfUnlinkedRoutes(routes: Route[], roots: Root[], findings: Findings): void {
  const needsNoLink = ({ role, linked, resource }: Route): boolean =>
    role === 'self' || role === 'collection' || !linked || !resource.primary;
  const reached = new Set([
    ...routes.filter(needsNoLink),
    ...roots.flatMap(({ links }) => links).map(({ target }) => target),
  ]);
  for (const route of reached) for (const { target } of linksIn(route)) reached.add(target);

  for (const { name, role } of routes.filter((route) => !reached.has(route))) {
    const carrier = role === 'item' ? 'self that returns the resource' : 'collection that returns a list';
    findings.warn(
      'unlinked-route',
      name,
      'no document links to it.',
      `Give its controller a ${carrier}, or mark it @Unlinked().`,
    );
  }
}
