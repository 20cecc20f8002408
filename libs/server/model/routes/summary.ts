import type { Route } from '../model.js';

function roleText({ role, method, resource }: Route): string {
  if (role === 'self' || role === 'collection') return role;
  const place =
    role === 'item'
      ? 'each item'
      : resource.collection
        ? 'the collection'
        : resource.parent
          ? 'its parent'
          : 'the root';
  return `${method === 'GET' ? 'link' : 'action'} on ${place}`;
}

function resultText({ result }: Route): string {
  if (!('document' in result)) return result.kind;
  const { name } = result.document.shape.dto;
  return result.kind === 'list' ? `[${name}]` : name;
}

/** One line that shows what the conventions made of a route. */
export function summaryOf(route: Route): string {
  const rel = route.linked ? `rel "${route.role === 'self' ? 'self' : route.rel}"` : 'unlinked';
  return `${route.method} ${route.path.text}: ${roleText(route)}, ${rel}, returns ${resultText(route)} (${route.name})`;
}
