import { groupBy, MEDIA_TYPES, memoized, type JsonSchema } from '../../../wire/index.js';
import { siteOf } from '../../exchange/site.js';
import type { Api, Root, Route } from '../../model/model.js';
import type { Path } from '../../model/routes/path.js';
import type { HttpRequest, Reply } from '../../nest/read/http.js';
import { descriptionReply } from '../description-reply.js';
import { wordedOpenApi } from '../worded-openapi.js';
import { Components } from './components.js';
import { contentOf, linksOf, operationOf, problemResponse, type Describing, type Operation } from './operations.js';

export interface Description {
  paths: Record<string, Record<string, Operation>>;
  schemas: Record<string, JsonSchema>;
}

const METHODS = /^(GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH)$/;

const templateOf = ({ literals, parameters }: Path): string =>
  literals.map((literal, index) => (parameters[index] ? `${literal}{${parameters[index].name}}` : literal)).join('');

/** Made of names alone, so that an id does not change when other routes come and go. */
function idsOf(routes: Route[]): Map<Route, string> {
  const byName = groupBy(routes, ({ nest }) =>
    [nest.controller.name, nest.handlerName, ...(nest.version ? [`v${nest.version}`] : [])].join('_'),
  );
  return new Map(
    [...byName].flatMap(([id, namesakes]) =>
      namesakes.map((route, index) => [route, index === 0 ? id : `${id}_${index + 1}`] as const),
    ),
  );
}

function rootOperation({ version, schema, links }: Root, describing: Describing): Operation {
  return {
    operationId: version ? `root_v${version}` : 'root',
    tags: ['Root'],
    responses: {
      200: {
        description: 'OK',
        content: contentOf(schema, true, describing),
        links: linksOf(links, undefined, describing),
      },
      default: problemResponse('Any problem', describing),
    },
  };
}

export function describeApi(api: Api, roots: Root[], candidates: Route[]): Description {
  const routes = candidates.filter(({ method }) => METHODS.test(method));
  const byShape = new Map(routes.toReversed().map(({ path }) => [path.shape, path]));
  const describing: Describing = { api, components: new Components(api), ids: idsOf(routes), paths: byShape };
  const paths: Description['paths'] = {};
  for (const root of roots) paths[root.path] = { get: rootOperation(root, describing) };
  for (const route of routes) {
    const item = (paths[templateOf(byShape.get(route.path.shape)!)] ??= {});
    item[route.method.toLowerCase()] ??= operationOf(route, describing);
  }
  return { paths, schemas: describing.components.schemas };
}

const descriptionsOf = memoized((api: Api) =>
  memoized((root: Root) => describeApi(api, [root], [...new Set(root.resources.flatMap(({ routes }) => routes))])),
);

export function openApiReply(api: Api, root: Root, request: HttpRequest): Reply {
  const { title, version } = api.settings;
  const { paths, schemas } = descriptionsOf(api)(root);
  const document = {
    openapi: '3.1.0',
    info: { title, version },
    servers: [{ url: siteOf(api, request).urlBase }],
    paths,
    components: { schemas },
  };
  const { language } = siteOf(api, request);
  return descriptionReply(api, request, MEDIA_TYPES.json, wordedOpenApi(document, language), false, language);
}
