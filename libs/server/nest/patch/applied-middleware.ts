// The adapter is given only nameless wrappers, and `exclude` is hidden inside them. Which middleware a route has, and
// whether another route has the same, shows only in what the modules say to their consumers.
import { RequestMethod, type MiddlewareConsumer, type NestModule } from '@nestjs/common';
import type { AbstractHttpAdapter, NestContainer } from '@nestjs/core';
import { wrapMethod } from './wrap-method.js';

export interface Binding {
  method: string;
  path: string;
}

/** One class or function in one call of `consumer.apply()`. */
export interface AppliedMiddleware {
  middleware: { name: string };
  bindings: Binding[];
  excluded: Binding[];
}

type RouteInfo = { path: string; method: RequestMethod };

/** What Nest's consumer has beyond its interface. */
interface Builder {
  build(): { forRoutes: RouteInfo[] }[];
  routeInfoPathExtractor: { extractPathsFrom(route: RouteInfo): string[] };
}

interface ConfigProxy {
  forRoutes(...routes: unknown[]): unknown;
  getExcludedRoutes(): RouteInfo[];
}

const bindingOf = ({ method, path }: RouteInfo): Binding => ({ method: RequestMethod[method] ?? 'ALL', path });

function lastBindingsOf(builder: Builder): Binding[] {
  const { forRoutes } = builder.build().at(-1)!;
  return forRoutes.flatMap((route) =>
    builder.routeInfoPathExtractor.extractPathsFrom(route).map((path) => bindingOf({ ...route, path })),
  );
}

function watch(consumer: MiddlewareConsumer, applied: AppliedMiddleware[]): void {
  wrapMethod(consumer, 'apply', (apply) => (...given) => {
    const proxy = apply(...given);
    const config = proxy as unknown as ConfigProxy;
    wrapMethod(config, 'forRoutes', (forRoutes) => (...routes) => {
      const outcome = forRoutes(...routes);
      const bindings = lastBindingsOf(consumer as unknown as Builder);
      const excluded = config.getExcludedRoutes().map(bindingOf);
      for (const middleware of given.flat(Infinity) as { name: string }[])
        if (middleware) applied.push({ middleware, bindings, excluded });
      return outcome;
    });
    return proxy;
  });
}

/** Gives a list that fills as the modules' `configure()` methods run. */
export function recordAppliedMiddleware(adapter: AbstractHttpAdapter, container: NestContainer): AppliedMiddleware[] {
  const applied: AppliedMiddleware[] = [];
  // The last step before them, by which every module has its instance.
  wrapMethod(adapter, 'init', (init) => () => {
    for (const module of container.getModules().values()) {
      const instance = module.instance as NestModule | null;
      if (typeof instance?.configure !== 'function') continue;
      wrapMethod(instance, 'configure', (configure) => (consumer): unknown => {
        watch(consumer, applied);
        return configure(consumer);
      });
    }
    return init();
  });
  return applied;
}
