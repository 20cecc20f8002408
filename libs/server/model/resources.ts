import type { Class } from '../../schema/index.js';
import { declaredOnClass, declaredOnHandler } from '../api/declarations.js';
import { argumentsOf } from '../nest/arguments.js';
import { callableOf } from '../nest/invoke.js';
import { httpCodeOf, isDto, streamsEvents } from '../nest/responses.js';
import { methodNamesOf, type NestRoute } from '../nest/routes.js';
import { checkedDeclarations, checkedHalOptions } from './checked-declarations.js';
import type { Draft } from './draft.js';
import { IMPORT_CYCLE_FIX } from './findings.js';
import { groupBy } from './group-by.js';
import type { Resource, Route } from './model.js';
import { snakeCase } from './names.js';
import { parsePath } from './path.js';
import { assignRoles } from './roles.js';

const LINKABLE_METHODS = /^(?!ALL$|HEAD$|OPTIONS$)/;

/** A route as far as it can be known alone. Later steps fill in the rest. */
function routeOf({ application, findings }: Draft, nest: NestRoute, resource: Resource): Route {
  const declared = checkedDeclarations(nest.controller, nest.handlerName, findings);
  const parameters = argumentsOf(application.config, nest);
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
    linked: !declared.unlinked && LINKABLE_METHODS.test(nest.method),
    httpCode: httpCodeOf(nest),
    streamsEvents: streamsEvents(nest),
    callable: callableOf(application, nest, parameters),
    serialization: {},
    bypassed: new Set(),
    interceptors: [],
    policy: undefined,
    linkGuards: [],
    loads: false,
    body: undefined,
    query: undefined,
    result: { kind: 'raw' },
  };
}

/** Halyard's decorators do nothing off a `@Hal` route, and a policy there would be believed and not enforced. */
function reportStrayDeclarations({ findings }: Draft, controller: Class, routed: Set<string>, isHal: boolean): void {
  for (const name of methodNamesOf(controller)) {
    if ((isHal && routed.has(name)) || Object.keys(declaredOnHandler(controller, name)).length === 0) continue;
    const where = `${controller.name}.${name}`;
    if (!isHal)
      findings.problem(
        where,
        "it has one of Halyard's decorators, but the controller has no @Hal.",
        'Add @Hal to the controller.',
      );
    else findings.warn(where, "it has one of Halyard's decorators, but is no route.", 'Add @Get, @Post or their like.');
  }
}

function resourcesOfController(draft: Draft, controller: Class, nestRoutes: NestRoute[]): Resource[] {
  const { settings, findings } = draft;
  const hal = declaredOnClass(controller, 'hal');
  reportStrayDeclarations(
    draft,
    controller,
    new Set(nestRoutes.map(({ handlerName }) => handlerName)),
    hal !== undefined,
  );
  if (!hal) return [];
  if ((hal.given || hal.dto !== undefined) && !isDto(hal.dto)) {
    findings.problem(
      controller.name,
      '@Hal was not given a class.',
      `Write @Hal(Dto), or @Hal() for no resource. If it has one: ${IMPORT_CYCLE_FIX}`,
    );
    return [];
  }
  const options = checkedHalOptions(controller, hal.options, findings);

  return [...groupBy(nestRoutes, ({ controllerPath }) => controllerPath)].flatMap(([path, atPath], index) => {
    const versions = [...groupBy(atPath, ({ version }) => version)].map(([version, own]) => {
      const resource: Resource = {
        controller,
        dto: hal.dto,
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
        untouched: (options.plainJson ?? settings.plainJson) === 'untouched',
        unwrap: options.unwrap ?? settings.unwrap,
      };
      resource.routes = own.map((nest) => routeOf(draft, nest, resource));
      return resource;
    });
    assignRoles(versions, findings);
    return versions;
  });
}

export function resourcesOf(draft: Draft, nestRoutes: NestRoute[]): Resource[] {
  const byProvider = groupBy(nestRoutes, ({ provider }) => provider);
  return [...byProvider.values()].flatMap((routes) => resourcesOfController(draft, routes[0].controller, routes));
}
