import { isDto } from '../../nest/read/responses.js';
import { reportUnfilledParameters } from '../checks/unfilled-parameters.js';
import type { DocumentPlanner } from '../documents/planner.js';
import type { Draft } from '../draft.js';
import type { DocumentPlan, Route } from '../model.js';
import { serverOfResult } from './servers.js';

/** The document of each event, for `@Returns(Dto, { events: true })`. */
export function eventsOf(draft: Draft, planner: DocumentPlanner, route: Route): DocumentPlan | undefined {
  const { findings } = draft;
  const { returns } = route.declared;
  if (!returns?.options.events) {
    if (route.streamsEvents && returns?.type !== 'raw') {
      findings.warn(
        'raw-events',
        route.name,
        'its events go out as they are, with whatever their data holds.',
        "Write @Returns(Dto, { events: true }) to filter them, or @Returns('raw') if that is meant.",
      );
    }
    return undefined;
  }
  if (!route.streamsEvents || !isDto(returns.type)) {
    findings.problem(
      route.name,
      'events: true needs an @Sse route, and the class of one resource.',
      'Write @Sse() @Returns(Dto, { events: true }).',
    );
    return undefined;
  }
  const document = planner.plan(
    returns.type,
    serverOfResult(draft, route, returns.type, true),
    route.serialization,
    route.resource.version,
  );
  reportUnfilledParameters(route, document, findings);
  return document;
}
