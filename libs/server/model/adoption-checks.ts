import { isSerializer } from '../nest/serializers.js';
import type { Platform } from '../nest/platform.js';
import { documentsOf } from './all-documents.js';
import type { Findings } from './findings.js';
import { shapesInside } from './inner-shapes.js';
import type { Route } from './model.js';
import { isAtOrBelow, parsePath } from './path.js';

/** A plain client of an `'untouched'` controller gets only the application's own pipes and serializer. */
export function warnOfWhatPlainClientsMiss(route: Route, findings: Findings): void {
  const { resource, result, bypassed, interceptors } = route;
  if (!resource.untouched) return;
  const isSerialized = [...bypassed, ...interceptors].some(isSerializer);
  const shapes = 'document' in result && !isSerialized ? documentsOf([route]).map(({ shape }) => shape) : [];
  for (const { dto, hidden } of [...shapes, ...shapesInside(shapes.flatMap(({ fields }) => fields))]) {
    for (const property of hidden) {
      findings.warn(
        `${dto.name}.${property}`,
        `plain clients of ${resource.controller.name} still get it, since no serializer runs for them.`,
        'Add ClassSerializerInterceptor.',
      );
    }
  }
  if (route.body?.stated)
    findings.warn(
      route.name,
      'the schema in @Action({ body }) does not hold for plain clients.',
      'Add a pipe that checks the same.',
    );
  for (const { fallback, dto } of [route.body?.inputs ?? [], route.query?.inputs ?? []].flat()) {
    if (fallback)
      findings.warn(
        route.name,
        `the rules of ${dto?.name ?? 'its schema'} do not hold for plain clients, since no pipe runs.`,
        'Add a ValidationPipe.',
      );
  }
}

function covers({ method, path }: Platform['middleware'][number], route: Route): boolean {
  if (method !== 'ALL' && method !== route.method) return false;
  try {
    const { shape, parameters } = parsePath(path.replace(/\/?\$?$/, ''));
    const isPrefix = method === 'ALL' || parameters.at(-1)?.wildcard === true || /\*/.test(path);
    return isPrefix
      ? isAtOrBelow(route.path.shape, shape.replace(parameters.at(-1)?.wildcard ? /\/?:$/ : /$^/, ''))
      : shape === route.path.shape;
  } catch {
    return false;
  }
}

/** Middleware that is bound to self and not to an action does not run when that action loads its resource. */
export function warnOfSkippedMiddleware(routes: Route[], { middleware }: Platform, findings: Findings): void {
  if (middleware.length === 0) return;
  const countFor = (route: Route): number => middleware.filter((binding) => covers(binding, route)).length;
  for (const route of routes.filter(({ loads }) => loads)) {
    const self = route.resource.self!;
    if (countFor(self) <= countFor(route)) continue;
    findings.warn(
      self.name,
      `its route middleware does not run when Halyard loads a resource for ${route.name}.`,
      'If it decides who may see the resource, make it a guard.',
    );
  }
}
