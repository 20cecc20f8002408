import type { NestInterceptor } from '@nestjs/common';
import { factsOf } from '../../../schema/index.js';
import { hasScopedGlobalInterceptors, interceptorsOf } from '../../nest/read/enhancers.js';
import {
  isCache,
  isSerializer,
  isStandardSerializer,
  serializationOf,
  serializesBySchema,
} from '../../nest/read/serializers.js';
import type { Draft } from '../draft.js';
import { reshapesQuery } from '../inputs/query.js';
import type { Route } from '../model.js';
import { guardsItsResult } from './roles.js';

/** Marks Halyard's own interceptors, which another application in this process may have put on a handler. */
export const OUR_INTERCEPTOR = Symbol.for('halyard.interceptor');

const theirInterceptorsOf = ({ application }: Draft, { nest }: Route): NestInterceptor[] =>
  interceptorsOf(application, nest).filter((interceptor) => !(OUR_INTERCEPTOR in interceptor));

export const serializationFor = (draft: Draft, route: Route): Route['serialization'] =>
  serializationOf(route.nest, theirInterceptorsOf(draft, route));

/** Decides which of the application's interceptors Halyard steps around when it renders. */
export function planInterception(draft: Draft, route: Route): void {
  const all = theirInterceptorsOf(draft, route);
  const { untouched, dto } = route.resource;
  const caches = untouched ? all.filter(isCache) : [];
  const holdingCopies = caches.filter((cache) => all.slice(all.indexOf(cache)).some(isSerializer));
  // Plain clients share the cache. They must not get a result that Halyard left unserialised, that answers a query
  // which Halyard converted, or into which embedding has loaded a lazy relation.
  const differs = reshapesQuery(route) || (dto !== undefined && factsOf(dto, 'embedded').size > 0);
  route.bypassed = new Set([...all.filter(isStandardSerializer), ...(differs ? caches : holdingCopies)]);
  route.interceptors = all.filter((interceptor) => !route.bypassed.has(interceptor));
  route.isIntercepted = route.interceptors.length > 0 || hasScopedGlobalInterceptors(draft.application);
  route.disabled = guardsItsResult(route) ? holdingCopies : [];
  if (route.disabled.length > 0) {
    draft.findings.warn(
      'bypassed-cache',
      route.name,
      'its cache is passed by, since it holds serialised copies, about which allow cannot be asked.',
      'Put the serializer before the cache.',
    );
  }
}

/** A serializer that Halyard cannot stand in for has to run. It may leave anything out, and its output is serialised again. */
export function allowForOtherSerializers({ findings, schemas }: Draft, { interceptors, result, nest }: Route): void {
  const subclass = interceptors.find(isSerializer);
  if (!('document' in result) || !(subclass ?? serializesBySchema(nest, interceptors))) return;
  const { dto, rewrites } = result.document.shape;
  schemas.requireNothingOf(dto);
  if (!subclass || !rewrites) return;
  findings.problem(
    nest.controller.name,
    `${subclass.constructor.name} changes how ClassSerializerInterceptor works, and ${dto.name} has renames, transforms or groups, which would be applied twice.`,
    "Use ClassSerializerInterceptor itself with @SerializeOptions here, or keep these routes out with @Returns('raw').",
  );
}
