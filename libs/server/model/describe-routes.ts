import { guardsOf } from '../nest/read/enhancers.js';
import { learnStrategies } from '../nest/read/passport.js';
import { warnOfWhatPlainClientsMiss } from './checks/adoption.js';
import { reportUnfitEmbeddables } from './checks/embeddables.js';
import { warnOfUnguardedEmbeds, warnOfUnguardedEvents } from './checks/embeds.js';
import { reportUnguardedItemPaths } from './checks/item-paths.js';
import { reportUnloadable, warnOfSkippedSelfGuards } from './checks/loading.js';
import { warnOfOpenChildren } from './checks/open-children.js';
import { reportUnreachableByHref } from './checks/routing.js';
import { embeddablePathsOf } from './documents/embeddable.js';
import { DocumentPlanner } from './documents/planner.js';
import type { Draft } from './draft.js';
import { bodyOf } from './inputs/body.js';
import { queryOf } from './inputs/query.js';
import type { Route } from './model.js';
import { eventsOf } from './routes/events.js';
import { allowForOtherSerializers, planInterception, serializationFor } from './routes/interception.js';
import { linkGuardsOf } from './routes/link-guards.js';
import { loadsResource } from './routes/loading.js';
import { findParentKeys, reportUncheckedParent } from './routes/parents.js';
import { policyOf } from './routes/policies.js';
import { resultOf } from './routes/results.js';

/** Fills in each route's policy, body, query and result. Each loop needs the one before it done for every route. */
export async function describeRoutes(draft: Draft, routes: Route[]): Promise<void> {
  await learnStrategies(
    draft.application,
    routes.flatMap(({ nest }) => guardsOf(draft.application, nest)),
  );
  for (const route of routes) {
    route.serialization = serializationFor(draft, route);
    route.policy = await policyOf(draft, route);
  }
  findParentKeys(draft);
  for (const route of routes) {
    route.linkGuards = linkGuardsOf(draft, route);
    route.loads = loadsResource(draft, route);
    route.body = bodyOf(draft, route);
    route.embeddable = embeddablePathsOf(draft, route);
    route.query = queryOf(draft, route);
    planInterception(draft, route);
  }
  const planner = new DocumentPlanner(draft);
  for (const route of routes) route.result = resultOf(draft, planner, route);
  for (const route of routes) route.events = eventsOf(draft, planner, route);
  planner.planVariants();
  planner.planEmbeddables();
  for (const route of routes) allowForOtherSerializers(draft, route);
}

/** The checks that need every route described. */
export function checkRoutes(draft: Draft, routes: Route[]): void {
  for (const route of routes) {
    reportUnloadable(draft, route);
    warnOfSkippedSelfGuards(draft, route);
    reportUnfitEmbeddables(draft, route);
    warnOfUnguardedEvents(draft, route);
    warnOfWhatPlainClientsMiss(route, draft.findings);
  }
  for (const resource of draft.resources) {
    warnOfOpenChildren(draft, resource);
    reportUncheckedParent(draft, resource);
  }
  if (routes.length === 0)
    draft.findings.warn(
      'no-resources',
      'HalModule',
      'no controller has @Hal, so the root leads nowhere.',
      'Put @Hal(Dto) on one.',
    );
  warnOfUnguardedEmbeds(draft, routes);
  reportUnguardedItemPaths(routes, draft.findings);
  reportUnreachableByHref(draft, routes);
}
