import type { ApplicationConfig, ModuleRef, NestContainer } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { AppliedMiddleware } from '../patch/applied-middleware.js';
import type { Platform } from '../patch/platform.js';

export type Provider = InstanceWrapper<object>;

/** The parts of a Nest application that Halyard reads. */
export interface Application {
  container: NestContainer;
  config: ApplicationConfig;
  platform: Platform;
  /** The modules' middleware, as they name it. Complete once the routes are bound. */
  middleware: AppliedMiddleware[];
}

export function containerOf(moduleRef: ModuleRef): NestContainer {
  const { container } = moduleRef as unknown as Partial<Application>;
  if (!container) throw new Error("Halyard needs ModuleRef's container, which this version of Nest does not have.");
  return container;
}

export const countModulesProviding = (container: NestContainer, token: symbol): number =>
  [...container.getModules().values()].filter(({ providers }) => providers.has(token)).length;

export function controllersOf({ container }: Application): Provider[] {
  return [...container.getModules().values()].flatMap((module) => [...module.controllers.values()]);
}
