import { documentedResultOf, returnsNoValue, returnTypeOf } from '../../nest/read/responses.js';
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

function resultText({ result, method, nest, declared, events }: Route): string {
  if (events) return `events of ${events.shape.dto.name}`;
  if (!('document' in result)) return result.kind;
  const { dto } = result.document.shape;
  const name = result.kind === 'list' ? `[${dto.name}]` : dto.name;
  if (method === 'GET') return name;
  if (returnsNoValue(nest)) return 'nothing';
  // Otherwise the class is only the controller's, and the handler may pass on what a service gives, which is nothing.
  return declared.returns || documentedResultOf(nest) || returnTypeOf(nest) === dto ? name : `${name} or nothing`;
}

/** One line that shows what the conventions made of a route. */
export function summaryOf(route: Route): string {
  const rel = route.linked ? `rel "${route.role === 'self' ? 'self' : route.rel}"` : 'unlinked';
  return `${route.method} ${route.path.text}: ${roleText(route)}, ${rel}, returns ${resultText(route)} (${route.name})`;
}
