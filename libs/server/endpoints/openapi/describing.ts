import type { Api, Route } from '../../model/model.js';
import type { Components } from './components.js';

/** What a document calls a route, and the parameters of its path in their order. */
export interface Naming {
  operationId: string;
  names: string[];
}

/** What the functions that write one OpenAPI document share. */
export interface Describing {
  api: Api;
  components: Components;
  /** Has the routes that are in this document. */
  namings: Map<Route, Naming>;
}

export function nameOf(name: string, route: Route, { namings }: Describing): string {
  const index = route.path.parameters.findIndex((parameter) => parameter.name === name);
  return namings.get(route)?.names[index] ?? name;
}

const operationIdOf = ({ nest }: Route): string =>
  [nest.controller.name, nest.handlerName, ...(nest.version ? [`v${nest.version}`] : [])].join('_');

/** Made of names alone, so that an id does not change when other routes come and go. */
export function namingsOf(routes: Route[]): Map<Route, Naming> {
  // OpenAPI takes paths that differ only in their parameters' names for one, so the first of each shape names them.
  const firsts = new Map(routes.toReversed().map(({ path }) => [path.shape, path]));
  const counts = new Map<string, number>();
  return new Map(
    routes.map((route) => {
      const id = operationIdOf(route);
      const count = (counts.get(id) ?? 0) + 1;
      counts.set(id, count);
      const names = firsts.get(route.path.shape)!.parameters.map(({ name }) => name);
      return [route, { operationId: count === 1 ? id : `${id}_${count}`, names }];
    }),
  );
}

export const templateOf = ({ path }: Route, { names }: Naming): string =>
  path.literals.map((literal, index) => (index < names.length ? `${literal}{${names[index]}}` : literal)).join('');
