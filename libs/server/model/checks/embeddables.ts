import type { NestInterceptor } from '@nestjs/common';
import { factsOf } from '../../../schema/index.js';
import { isPerRequest } from '../../nest/invoke/injection.js';
import { guardsOf, isGlobalInterceptor, isInstanceOfAny } from '../../nest/read/enhancers.js';
import { guardNameOf } from '../../nest/read/guard-names.js';
import { isCache, isSerializer, serializesBySchema } from '../../nest/read/serializers.js';
import { documentsOf } from '../documents/all-documents.js';
import { EMBED } from '../documents/embeddable.js';
import type { Draft } from '../draft.js';
import type { Findings } from '../findings.js';
import type { Api, DocumentPlan, Embeddable, Route } from '../model.js';
import { skipsMiddlewareOf } from '../routes/middleware.js';
import { reportUnfilledIn } from './unfilled-parameters.js';

// `?embed` loads a resource by calling self's guards and handler. Self's middleware and interceptors do not run, although
// they might have refused the caller or masked a field.

const embeddablesOf = (route: Route): [DocumentPlan, Embeddable][] =>
  route.embeddable.length === 0
    ? []
    : documentsOf([route]).flatMap((holder) =>
        holder.embeddables.map((plan): [DocumentPlan, Embeddable] => [holder, plan]),
      );

/** A global interceptor is around the request already. A serializer among them would not see what is embedded. */
function skippedInterceptorsOf({ application }: Draft, self: Route): string[] {
  const isSkipped = (interceptor: NestInterceptor): boolean =>
    isSerializer(interceptor) || (!isCache(interceptor) && !isGlobalInterceptor(application, interceptor));
  const names = self.interceptors.filter(isSkipped).map(({ constructor }) => constructor.name);
  return serializesBySchema(self.nest, self.interceptors) ? [...names, 'its serialization schema'] : names;
}

/** @nestjs/throttler's, told by its shape since its package may not be installed. */
const isThrottler = (guard: object): boolean => 'getTracker' in guard && 'throwThrottlingException' in guard;

export function reportUnfitEmbeddables(draft: Draft, route: Route): void {
  const { findings } = draft;
  for (const [holder, { rel, field, link, document }] of embeddablesOf(route)) {
    const self = link.target;
    const skipped = skippedInterceptorsOf(draft, self);
    if (skipped.length > 0)
      findings.problem(
        field.member,
        `it is embeddable, but loading it would pass ${skipped.join(', ')} of ${self.name} by.`,
        'Make that a guard, a @Transform or an allow, or remove embeddable.',
      );
    if (/[.,]/.test(rel))
      findings.problem(
        field.member,
        `it is embeddable, but ${EMBED} cannot name "${rel}".`,
        'Give it a rel with no dot or comma.',
      );
    if (holder.embeds.some((embed) => embed.rel === rel))
      findings.problem(
        field.member,
        `it is embeddable, but an @Embedded property has the rel "${rel}" too.`,
        'Keep one of the two.',
      );
    const throttler = guardsOf(draft.application, self.nest).find(
      (guard) => isThrottler(guard) && !isInstanceOfAny(guard, draft.settings.skipOnLoad),
    );
    if (throttler)
      findings.warn(
        'throttled-embed',
        field.member,
        `${guardNameOf(throttler)} counts each resource that is embedded as a request.`,
        'Add it to skipOnLoad.',
      );
    if (isPerRequest(self.nest.provider))
      findings.warn(
        'scoped-embed',
        field.member,
        `${self.name} is request-scoped, so REQUEST is the outer request when it is loaded for embedding.`,
        'Take its parameters by @Param and @Req.',
      );
    reportUnfilledIn(
      route,
      document,
      factsOf(holder.shape.dto, 'related').get(field.property)?.sameParent === true,
      findings,
    );
  }
}

/** Call this once the modules have bound their middleware. */
export function reportMiddlewareOfEmbeddables({ routes, application }: Api, findings: Findings): void {
  for (const route of routes) {
    for (const [, { field, link }] of embeddablesOf(route)) {
      if (!skipsMiddlewareOf(link.target, route, application)) continue;
      findings.problem(
        field.member,
        `it is embeddable, but ${route.name} would pass the route middleware of ${link.target.name} by.`,
        'Bind the middleware to both routes, make it a guard, or remove embeddable.',
      );
    }
  }
}
