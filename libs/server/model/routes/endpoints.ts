import type { Provider } from '../../nest/read/application.js';
import {
  globalPrefixOf,
  joinPaths,
  placeHandler,
  routesOf,
  versionsByUri,
  type NestRoute,
} from '../../nest/read/routes.js';
import type { Draft } from '../draft.js';
import type { Api } from '../model.js';
import { versionsWithRoot } from './versions.js';

/** The handlers of Halyard's own controller. */
type Handlers = Record<'root' | 'openApi' | 'schema' | 'context' | 'mcp', object>;

const handlersOf = ({ metatype }: Provider): Handlers => metatype!.prototype as Handlers;

/**
 * A global prefix that excludes `/` does not exclude the empty path, so there the two differ. The root is below the
 * prefix, and also at `/`, where the clients of 0.1.0 look for it; but at neither if the application is there.
 */
function ownPathsOfRoot(
  { application, settings }: Draft,
  ours: Provider,
  versions: (string | undefined)[],
  others: NestRoute[],
): string[] {
  const rootPath = joinPaths(settings.rootPath);
  if (rootPath) return [rootPath];
  const [inside, outside] = ['', '/'].map((ownPath) => {
    placeHandler(handlersOf(ours).root, [ownPath], versions);
    const roots = routesOf(application, ours).filter(({ handlerName }) => handlerName === 'root');
    return { ownPath, paths: roots.flatMap(({ paths }) => paths) };
  });
  if (inside.paths[0] === outside.paths[0]) return ['/'];

  const isTaken = (path: string): boolean =>
    application.platform.hasGetRoute(path) ||
    others.some(({ method, paths }) => (method === 'GET' || method === 'ALL') && paths.includes(path));
  const free = [inside, outside].filter(({ paths }) => !paths.some(isTaken));
  return (free.length > 0 ? free : [inside]).map(({ ownPath }) => ownPath);
}

/** Gives Halyard's own controller its paths, and returns its routes. `others` are the application's. */
export function placeEndpoints(
  draft: Draft,
  ours: Provider,
  others: NestRoute[],
  frozenVersions: Iterable<string>,
): NestRoute[] {
  const { application, settings, resources } = draft;
  const handlers = handlersOf(ours);
  const uriVersions = versionsByUri(application) ? versionsWithRoot(resources) : [undefined];
  const versions = [...new Set([settings.version, ...frozenVersions])];
  const filesIn = (folder: string): string[] => versions.map((version) => `/${folder}/${version}/:file`);
  placeHandler(handlers.root, ownPathsOfRoot(draft, ours, uriVersions, others), uriVersions);
  placeHandler(handlers.openApi, [joinPaths(settings.rootPath, 'openapi.json')], uriVersions);
  placeHandler(handlers.mcp, settings.mcp ? [joinPaths(settings.rootPath, 'mcp')] : [], uriVersions);
  placeHandler(handlers.schema, filesIn('schemas'));
  placeHandler(handlers.context, filesIn('contexts'));
  return routesOf(application, ours);
}

export function pathsOf({ application }: Draft, endpoints: NestRoute[]): Api['paths'] {
  const folderOf = (name: string): string =>
    endpoints.find(({ handlerName }) => handlerName === name)!.paths[0].replace(/(\/[^/]+){2}$/, '');
  const prefix = globalPrefixOf(application);
  return {
    schemas: folderOf('schema'),
    contexts: folderOf('context'),
    problems: `${prefix}/problems`,
    explorer: `${prefix}/_explorer`,
  };
}
