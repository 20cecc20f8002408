import { shapesInside } from '../../../schema/index.js';
import { isSerializer } from '../../nest/read/serializers.js';
import { documentsOf } from '../documents/all-documents.js';
import type { Findings } from '../findings.js';
import type { Route } from '../model.js';

/** A plain client of an `'untouched'` controller gets only the application's own pipes and serializer. */
export function warnOfWhatPlainClientsMiss(route: Route, findings: Findings): void {
  const { resource, result, bypassed, interceptors } = route;
  if (!resource.untouched) return;
  const isSerialized = [...bypassed, ...interceptors].some(isSerializer);
  const shapes = 'document' in result && !isSerialized ? documentsOf([route]).map(({ shape }) => shape) : [];
  for (const { dto, hidden } of [...shapes, ...shapesInside(shapes.flatMap(({ fields }) => fields))]) {
    for (const property of hidden) {
      findings.warn(
        'plain-exposure',
        `${dto.name}.${property}`,
        `plain clients of ${resource.controller.name} still get it, since no serializer runs for them.`,
        'Add ClassSerializerInterceptor.',
      );
    }
  }
  if (route.body?.stated)
    findings.warn(
      'plain-unvalidated',
      route.name,
      'the schema in @Action({ body }) does not hold for plain clients.',
      'Add a pipe that checks the same.',
    );
  for (const { fallback, dto } of [route.body?.inputs ?? [], route.query?.inputs ?? []].flat()) {
    if (fallback)
      findings.warn(
        'plain-unvalidated',
        route.name,
        `the rules of ${dto?.name ?? 'its schema'} do not hold for plain clients, since no pipe runs.`,
        'Add a ValidationPipe.',
      );
  }
}
