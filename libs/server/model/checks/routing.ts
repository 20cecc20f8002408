import { isDeepStrictEqual } from 'node:util';
import { globalPrefixOf, versionsByUri } from '../../nest/read/routes.js';
import type { Draft } from '../draft.js';
import type { Api, Route, TableEntry } from '../model.js';
import { parsePath, sampleOf } from '../routes/path.js';

const nameOf = ({ nest }: TableEntry): string => `${nest.controller.name}.${nest.handlerName}`;

/** Reports the ways of routing under which an href alone would not reach its route. */
export function reportUnreachableByHref({ application, findings }: Draft, routes: Route[]): void {
  for (const { nest } of routes) {
    if (nest.version !== undefined && !versionsByUri(application)) {
      findings.problem(
        nest.controller.name,
        'it is versioned by a header, a media type or an extractor, which is unsupported: a link cannot say which version to ask for.',
        'Use URI versioning, or give this controller version: VERSION_NEUTRAL.',
      );
    }
    if (!isDeepStrictEqual(nest.host, routes[0].nest.host)) {
      findings.problem(
        nest.controller.name,
        `it is bound to another host than ${routes[0].nest.controller.name}, so links between them would not work.`,
        'Give all @Hal controllers the same host.',
      );
    }
  }
  if (parsePath(globalPrefixOf(application)).parameters.length > 0) {
    findings.problem(
      'HalModule',
      'the global prefix has a parameter, so schemas have no fixed URL.',
      'Move the parameter into a RouterModule path.',
    );
  }
}

export function reportShadowedRoutes({ findings }: Draft, table: Api['table']): void {
  for (const entry of table.entries) {
    const { nest, route, root, isEndpoint } = entry;
    if (!route && !isEndpoint) continue;
    const path = route?.path ?? parsePath(nest.paths[0]);
    if (!table.hasRivals(entry, sampleOf(path))) continue;
    const rivals = table
      .allAt(sampleOf(path))
      .filter((other) => other.nest.method === nest.method || other.nest.method === 'ALL')
      .filter((other) => !other.nest.host || isDeepStrictEqual(other.nest.host, nest.host));
    const twin = root && rivals.find((other) => other.nest !== nest && other.nest.paths.includes(nest.paths[0]));
    const taker = twin ?? rivals[0];
    if (!taker || taker.nest === nest || taker.nest.handler === nest.handler) continue;

    const what = `${nameOf(taker)} takes ${nest.method} ${path.text}`;
    if (route)
      findings.warn(
        'shadowed-route',
        route.name,
        `${what} first, so its link leads there.`,
        'Declare the route with fixed text before the one with a parameter.',
      );
    else if (twin)
      findings.problem(
        'HalModule',
        `${what}, where the root is served.`,
        "Remove that route, or move the root: HalModule.forRoot({ rootPath: '/api' }).",
      );
    else
      findings.problem(
        'HalModule',
        `${what}, which Halyard serves.`,
        'Narrow that route, or move its controller into a module that is imported after HalModule.',
      );
  }
}
