import type { Class } from '../../../schema/index.js';
import { groupBy } from '../../../wire/index.js';
import { declaredOnClass } from '../../api/declarations.js';
import { callableOf } from '../../nest/invoke/callable.js';
import { argumentsOf } from '../../nest/read/arguments.js';
import { httpCodeOf, streamsEvents } from '../../nest/read/responses.js';
import type { NestRoute } from '../../nest/read/routes.js';
import { reportMisplacedDeclarations } from '../checks/roles.js';
import { reportDeclarationsWithoutHal, warnOfDeclarationsWithoutRoute } from '../checks/stray-declarations.js';
import type { Draft } from '../draft.js';
import type { Resource, Route } from '../model.js';
import { snakeCase } from '../schemas/names.js';
import { checkedDeclarations, checkedHal } from './checked-declarations.js';
import { parsePath } from './path.js';
import { assignRoles } from './roles.js';

const NEVER_LINKED = ['ALL', 'HEAD', 'OPTIONS'];

/** A route as far as it can be known alone. Later steps fill in the rest. */
function routeOf({ application, settings, findings }: Draft, nest: NestRoute, resource: Resource): Route {
  const declared = checkedDeclarations(nest.controller, nest.handlerName, findings);
  const parameters = argumentsOf(application, nest);
  return {
    name: `${nest.controller.name}.${nest.handlerName}`,
    nest,
    resource,
    declared,
    parameters,
    method: nest.method,
    path: parsePath(nest.paths[0]),
    role: 'other',
    rel: declared.action?.rel ?? snakeCase(nest.handlerName),
    linked: (!declared.unlinked || declared.unlinked.when !== undefined) && !NEVER_LINKED.includes(nest.method),
    unwrap: declared.returns?.options.unwrap ?? resource.options.unwrap ?? settings.unwrap,
    resultLinks: declared.returns?.options.links,
    httpCode: httpCodeOf(nest),
    streamsEvents: streamsEvents(nest),
    callable: callableOf(application, nest, parameters),
    serialization: {},
    bypassed: new Set(),
    disabled: [],
    interceptors: [],
    isIntercepted: false,
    policy: undefined,
    linkGuards: [],
    loads: false,
    body: undefined,
    query: undefined,
    embeddable: [],
    events: undefined,
    result: { kind: 'raw' },
  };
}

function resourcesOfController(draft: Draft, controller: Class, nestRoutes: NestRoute[]): Resource[] {
  const { settings, findings } = draft;
  const hal = checkedHal(controller, findings);
  if (!hal) return [];
  const { dto, options } = hal;
  warnOfDeclarationsWithoutRoute(draft, controller, nestRoutes);

  return [...groupBy(nestRoutes, ({ controllerPath }) => controllerPath)].flatMap(([path, atPath], index) => {
    const versions = [...groupBy(atPath, ({ version }) => version)].map(([version, own]) => {
      const resource: Resource = {
        controller,
        dto,
        options,
        version,
        path: parsePath(path),
        primary: index === 0,
        routes: [],
        self: undefined,
        collection: undefined,
        itemPath: undefined,
        parent: undefined,
        children: [],
        parentKeys: [],
        untouched: (options.plainJson ?? settings.plainJson) === 'untouched',
      };
      resource.routes = own.map((nest) => routeOf(draft, nest, resource));
      return resource;
    });
    assignRoles(versions);
    for (const resource of versions) reportMisplacedDeclarations(resource, findings);
    return versions;
  });
}

/** Of a controller that two modules list at one path, only the first ever answers. */
const isFirstMount = ([route]: NestRoute[], index: number, mounts: NestRoute[][]): boolean =>
  mounts.findIndex(([other]) => other.controller === route.controller && other.modulePath === route.modulePath) ===
  index;

export function resourcesOf(draft: Draft, nestRoutes: NestRoute[]): Resource[] {
  const mounts = [...groupBy(nestRoutes, ({ provider }) => provider).values()];
  return mounts.filter(isFirstMount).flatMap((routes) => {
    const [{ controller }] = routes;
    if (declaredOnClass(controller, 'hal')) return resourcesOfController(draft, controller, routes);
    reportDeclarationsWithoutHal(draft, routes);
    return [];
  });
}
