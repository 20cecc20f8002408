import { memoized } from '../../../wire/index.js';
import type { OpenApiDocument } from '../../api/openapi-document.js';
import type { Api, Root } from '../../model/model.js';
import { Components } from './components.js';
import { namingsOf, templateOf, type Describing } from './describing.js';
import { operationOf, rootOperationOf } from './operations.js';

const METHODS = /^(GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH)$/;

function describe(api: Api, root: Root): Pick<OpenApiDocument, 'paths' | 'components'> {
  const routes = [...new Set(root.resources.flatMap(({ routes }) => routes))];
  const namings = namingsOf(routes.filter(({ method }) => METHODS.test(method)));
  const describing: Describing = { api, components: new Components(api), namings };
  const paths: OpenApiDocument['paths'] = { [root.path]: { get: rootOperationOf(root, describing) } };
  for (const [route, naming] of namings) {
    const item = (paths[templateOf(route, naming)] ??= {});
    item[route.method.toLowerCase()] ??= operationOf(route, describing);
  }
  return { paths, components: { schemas: describing.components.schemas } };
}

const descriptionsOf = memoized((api: Api) => memoized((root: Root) => describe(api, root)));

/** It shares its parts with the model and with every other origin's document. */
export function documentOf(api: Api, root: Root, url: string): OpenApiDocument {
  const { title, version } = api.settings;
  return { openapi: '3.1.0', info: { title, version }, servers: [{ url }], ...descriptionsOf(api)(root) };
}
