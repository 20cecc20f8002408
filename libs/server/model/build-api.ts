import { generationOf, type Class } from '../../schema/index.js';
import type { HalModuleOptions } from '../api/module-options.js';
import { controllersOf, type Application } from '../nest/read/application.js';
import { routesInOrder, routesOf } from '../nest/read/routes.js';
import { warnOfMinifiedNames } from './checks/minified-names.js';
import { warnOfUnlinkedRoutes } from './checks/roles.js';
import { reportShadowedRoutes } from './checks/routing.js';
import { checkRoutes, describeRoutes } from './describe-routes.js';
import type { Draft } from './draft.js';
import type { Findings } from './findings.js';
import { parseSchemaTypes } from './inputs/schema-pipe.js';
import type { Api, FormatFacts, Root, Route, TableEntry } from './model.js';
import { pathsOf, placeEndpoints } from './routes/endpoints.js';
import { assignParents } from './routes/nesting.js';
import { resourcesOf } from './routes/resources.js';
import { rootsOf } from './routes/roots.js';
import { RouteTable } from './routes/route-table.js';
import { PROBLEM_SCHEMA } from './schemas/fixed-schemas.js';
import { frozenVersionsOf } from './schemas/frozen.js';
import { SchemaCatalog } from './schemas/schema-catalog.js';
import { settingsFrom } from './settings.js';

/** A format at start-up. `describe` adds its schemas, and reports what it cannot spell. */
export interface DescribedFormat extends FormatFacts {
  describe?(draft: Draft, routes: Route[], roots: Root[]): void;
}

/** Reads the application's routes and decorators into one model. What is wrong goes into `findings`. */
export async function buildApi(
  application: Application,
  options: HalModuleOptions,
  endpointsController: Class,
  { hal, ...optional }: Record<string, DescribedFormat>,
  findings: Findings,
): Promise<Api> {
  const settings = settingsFrom(options, Object.keys(optional), findings);
  const formats = [hal, ...new Set(settings.formats.map((name) => optional[name]))];
  const frozen = frozenVersionsOf(settings, findings);
  const running = frozen.get(settings.version);
  const draft: Draft = {
    application,
    settings,
    formats,
    findings,
    schemas: new SchemaCatalog(settings.converters, running !== undefined && generationOf(running) === 1),
    resources: [],
    isFrozen: running !== undefined,
  };

  const providers = controllersOf(application);
  const ours = providers.find(({ metatype }) => metatype === endpointsController)!;
  const scanned = providers.map((provider) => (provider === ours ? [] : routesOf(application, provider)));
  for (const route of scanned.flat()) parseSchemaTypes(draft, route);
  draft.resources = resourcesOf(draft, scanned.flat());
  assignParents(draft.resources);
  const routes = draft.resources.flatMap((resource) => resource.routes.filter((route) => route.resource === resource));
  await describeRoutes(draft, routes);
  checkRoutes(draft, routes);

  const endpoints = placeEndpoints(draft, ours, scanned.flat(), frozen.keys());
  const roots = rootsOf(draft, endpoints);
  const routesByNest = new Map(routes.map((route) => [route.nest, route]));
  const entries = scanned
    .with(providers.indexOf(ours), endpoints)
    .flat()
    .map((nestRoute): TableEntry => ({
      nest: nestRoute,
      route: routesByNest.get(nestRoute),
      root: roots.find((root) => root.nest === nestRoute),
      isEndpoint: nestRoute.provider === ours,
    }));
  const table = new RouteTable(entries, routesInOrder(application), application.platform);
  reportShadowedRoutes(draft, table);
  warnOfUnlinkedRoutes(routes, roots, findings);

  const problemSchema = draft.schemas.add(
    'output',
    'a problem',
    () => 'problem-details',
    () => PROBLEM_SCHEMA,
  );
  for (const format of formats) format.describe?.(draft, routes, roots);
  const schemas = draft.schemas.seal(findings);
  warnOfMinifiedNames(draft);
  return {
    settings,
    application,
    formats,
    resources: draft.resources,
    routes,
    roots,
    schemas,
    problemSchema,
    frozen,
    paths: pathsOf(draft, endpoints),
    table,
  };
}
