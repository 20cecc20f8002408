import { HttpException } from '@nestjs/common';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import { isOfItem } from '../model/routes/roles.js';
import { load, paramsFor } from '../policy/load.js';
import { notFound } from '../policy/own-parent.js';

/** An item's route acts on its self's resource; one of a controller with no collection, on the parent that links to it. */
function selfBehind(route: Route): Route | undefined {
  const { resource } = route;
  const self = isOfItem(route) ? resource.self : resource.collection ? undefined : resource.parent?.self;
  return self?.result.kind === 'single' ? self : undefined;
}

/** The resource that a request acts on. It is loaded when first asked for, and once. */
export class Target {
  /** Undefined where the route acts on no resource. */
  readonly self: Route | undefined;
  private loading: Promise<object | undefined> | undefined;

  constructor(private readonly exchange: RouteExchange) {
    this.self = selfBehind(exchange.route);
  }

  /** Throws a 404 where there is none. */
  async get(): Promise<object> {
    const resource = await this.load();
    if (!resource) throw notFound(this.exchange.route);
    return resource;
  }

  /** For a request that may create it. */
  async find(): Promise<object | undefined> {
    try {
      return this.self && (await this.load());
    } catch (error) {
      if (error instanceof HttpException && error.getStatus() === 404) return undefined;
      throw error;
    }
  }

  private async load(): Promise<object | undefined> {
    const { route, request } = this.exchange;
    const self = this.self!;
    this.loading ??= load(self, paramsFor(self, route, paramsOf(request)), this.exchange, {
      isGuarded: self === route,
    });
    return (this.exchange.loaded = await this.loading);
  }
}
