import { groupBy, memoized } from '../../wire/index.js';
import type { Href } from '../api/href.js';
import type { Api } from '../model/model.js';
import { fillPath, parsePath } from '../model/routes/path.js';
import type { NestRoute } from '../nest/read/routes.js';
import { queryWith } from './urls.js';

const routesByController = memoized((api: Api) =>
  groupBy(
    api.table.entries.map(({ nest }) => nest),
    ({ controller }) => controller,
  ),
);
const pathOf = memoized((route: NestRoute) => parsePath(route.paths[0]));

/** Builds hrefs that start with `base`, in `version` where the handler has it, else in its last. */
export function hrefBuilder(api: Api, base: string, version: string | undefined): Href {
  return (controller, handler, params = {}, query = {}) => {
    const where = `${controller.name}.${handler}`;
    const routes = (routesByController(api).get(controller as NestRoute['controller']) ?? []).filter(
      ({ handlerName }) => handlerName === handler,
    );
    if (routes.length === 0) throw new Error(`${where} is no route of this application, so it has no URL.`);
    const inVersion = (wanted: string | undefined): NestRoute | undefined =>
      routes.find((route) => route.version === wanted);
    const path = pathOf(inVersion(version) ?? inVersion(routes.at(-1)!.version)!);

    const values = Object.fromEntries(path.parameters.map(({ name }) => [name, params[name]?.toString()]));
    const filled = fillPath(path, values);
    if (filled !== undefined) return base + filled + queryWith('', query);
    throw new Error(
      `${where}: the path ${path.text} cannot be filled from ${JSON.stringify(values)}. Give each parameter a value other than '', '.' and '..'.`,
    );
  };
}
