import { RequestMethod, VERSION_NEUTRAL, VersioningType, type VersioningOptions } from '@nestjs/common';
import {
  HOST_METADATA,
  METHOD_METADATA,
  MODULE_PATH,
  PATH_METADATA,
  VERSION_METADATA,
} from '@nestjs/common/constants.js';
import { MetadataScanner } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory.js';
import type { Class } from '../../../schema/index.js';
import type { Application, Provider } from './application.js';

export type Handler = (...args: unknown[]) => unknown;

/** One handler at one controller path in one version, as Nest will route it. */
export interface NestRoute {
  controller: Class;
  provider: Provider;
  handlerName: string;
  handler: Handler;
  method: string;
  /** As registered with the router. Links use the first. */
  paths: string[];
  /** The part from `RouterModule`. */
  modulePath: string;
  /** The module's part and the controller's, without prefix and version. */
  controllerPath: string;
  /** The handler's part. */
  ownPath: string;
  /** Undefined where the route is not versioned, or is neutral. */
  version: string | undefined;
  host: unknown;
}

type Version = string | typeof VERSION_NEUTRAL;

const listOf = <T>(value: T | T[]): T[] => (Array.isArray(value) ? value : [value]);
const metadata = <T>(key: string, target: object): T | undefined => Reflect.getMetadata(key, target) as T | undefined;

/** Joins pieces of a path: a slash before each, none at the end, and `''` for nothing. */
export const joinPaths = (...pieces: string[]): string =>
  pieces
    .map((piece) => piece.replace(/^\/+|\/+$/g, ''))
    .filter(Boolean)
    .map((piece) => (piece.startsWith('{/') ? piece : `/${piece}`))
    .join('');

export const methodNamesOf = (controller: Class): string[] =>
  new MetadataScanner().getAllMethodNames(controller.prototype as object);

export const compareVersions = (a = '', b = ''): number => a.localeCompare(b, 'en', { numeric: true });

/** Undefined stands for the neutral version, and for none. */
function versionsOf(
  controller: Class,
  handler: Handler,
  versioning: VersioningOptions | undefined,
): (string | undefined)[] {
  if (!versioning) return [undefined];
  const declared = metadata<Version | Version[]>(VERSION_METADATA, handler) ?? metadata(VERSION_METADATA, controller);
  const versions = listOf(declared ?? versioning.defaultVersion);
  const named = versions.filter((version) => typeof version === 'string').sort(compareVersions);
  return named.length < versions.length ? [undefined, ...named] : named;
}

/** The routes of one controller, in the order in which Nest binds them. */
export function routesOf(application: Application, provider: Provider): NestRoute[] {
  const { config, container, platform } = application;
  const controller = provider.metatype as Class;
  const prototype = controller.prototype as Record<string, Handler>;
  const module = provider.host!.metatype;
  const modulePath =
    metadata<string>(MODULE_PATH + container.getModules().applicationId, module) ??
    metadata<string>(MODULE_PATH, module) ??
    '';
  const shared = {
    modulePath,
    globalPrefix: globalPrefixOf(application),
    versioningOptions: config.getVersioning(),
  };
  const factory = new RoutePathFactory(config);
  const handlerNames = methodNamesOf(controller).filter((name) => Reflect.hasMetadata(PATH_METADATA, prototype[name]));

  return listOf(metadata<string | string[]>(PATH_METADATA, controller) ?? [])
    .flatMap((ctrlPath) =>
      handlerNames.flatMap((handlerName) => {
        const handler = prototype[handlerName];
        const method = metadata<RequestMethod>(METHOD_METADATA, handler)!;
        const ownPaths = listOf(metadata<string | string[]>(PATH_METADATA, handler)!);
        return versionsOf(controller, handler, shared.versioningOptions).map((version): NestRoute => ({
          controller,
          provider,
          handlerName,
          handler,
          method: RequestMethod[method],
          paths: ownPaths
            .flatMap((methodPath) =>
              factory.create({ ...shared, ctrlPath, methodPath, methodVersion: version }, method),
            )
            .map((path) => platform.adapter.normalizePath?.(path) ?? path),
          modulePath: joinPaths(modulePath),
          controllerPath: joinPaths(modulePath, ctrlPath),
          ownPath: joinPaths(ownPaths[0] ?? ''),
          version,
          host: metadata(HOST_METADATA, controller),
        }));
      }),
    )
    .filter(({ paths }) => paths.length > 0);
}

export const versionsByUri = ({ config }: Application): boolean => config.getVersioning()?.type === VersioningType.URI;

/** Whether the router takes the first route that matches, as Express does, or the most specific one. */
export function routesInOrder({ config, platform }: Application): boolean {
  const strategy = (config as { getRouteResolutionStrategy?(): string | undefined }).getRouteResolutionStrategy?.();
  return !platform.isFastify && strategy !== 'specificity';
}

/** Sets a handler's paths and URI versions. Nest reads them when it binds the routes, after `configure()`. */
export function placeHandler(handler: object, paths: string[], versions: (string | undefined)[] = [undefined]): void {
  const named = versions.map((version) => version ?? VERSION_NEUTRAL);
  Reflect.defineMetadata(PATH_METADATA, paths, handler);
  Reflect.defineMetadata(VERSION_METADATA, named.length === 1 ? named[0] : named, handler);
}

export const globalPrefixOf = ({ config }: Application): string => joinPaths(config.getGlobalPrefix());
