import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import { schemaIn } from '../../model/routes/result-types.js';
import { PAGING_RELS } from '../../model/routes/results.js';
import { bytesOf, type Format } from '../format.js';
import { selfHrefOf, viewOf, type View } from '../view.js';
import { errorsOf } from './errors.js';
import { reportMemberNames } from './member-names.js';
import { flattenJsonApi } from './read.js';
import { idOf, metaLinks, objectOf, resourceObject, schemaUrlOf } from './resource.js';
import { checkContentType, checkRequest, INCLUDE } from './rules.js';
import { describeJsonApi } from './schemas.js';

const JSON_API = { version: '1.1' };
const TOP_LEVEL_RELS: readonly string[] = ['self', ...PAGING_RELS];

/** Everything embedded, at any depth, each resource once and none that is primary. */
function includedIn(primary: View[], exchange: Exchange): View[] {
  const seen = new Map<string, View>();
  function isNew(view: View): boolean {
    const identity = `${view.schema.name}/${idOf(view, exchange)}`;
    const first = seen.get(identity);
    if (!first) seen.set(identity, view);
    else if (first.plan!.self?.target === view.plan!.self?.target && selfHrefOf(first) !== selfHrefOf(view))
      throw exchange.mistake(
        `${selfHrefOf(first)} and ${selfHrefOf(view)} would have one id in JSON:API, since their key was taken for unique.`,
        "Give its property another name than id, such as @Expose({ name: 'id' }) number.",
      );
    return !first;
  }
  primary.forEach(isNew);
  const included: View[] = [];
  const queue = [...primary];
  for (const { embedded } of queue) {
    for (const view of embedded.flatMap(({ views }) => views)) {
      queue.push(view);
      if (isNew(view)) included.push(view);
    }
  }
  return included;
}

const isResource = ({ plan }: View): boolean => plan?.self !== undefined;

/** What has no URL of its own is no resource to JSON:API, so it can only be `meta`. */
function metaOf(view: View, exchange: Exchange): Record<string, unknown> {
  const embedded = view.embedded.map(({ rel, many, views }) => {
    const values = views.map((inner) =>
      isResource(inner) ? resourceObject(inner, exchange) : metaOf(inner, exchange),
    );
    return [rel, many ? values : values[0]] as const;
  });
  return {
    ...view.data,
    ...objectOf(embedded),
    ...(view.withheld && { withheld: view.withheld }),
    ...metaLinks(
      view.rels.filter(({ rel }) => (view.kind === 'list' ? !TOP_LEVEL_RELS.includes(rel) : rel !== 'self')),
      exchange.site,
    ),
  };
}

function contentOf(view: View, exchange: Exchange): object {
  const primary = view.kind === 'list' ? view.embedded[0].views : [view];
  if (!primary.every(isResource)) return { meta: metaOf(view, exchange) };
  const data = primary.map((resource) => resourceObject(resource, exchange));
  const included = includedIn(primary, exchange).map((resource) => resourceObject(resource, exchange));
  return {
    ...(view.kind === 'list' ? { data, meta: metaOf({ ...view, embedded: [] }, exchange) } : { data: data[0] }),
    // A client that has asked for some gets the member even if it is empty.
    ...((included.length > 0 || exchange.embed) && { included }),
  };
}

export const jsonApi: Format = {
  mediaType: MEDIA_TYPES.jsonApi,
  describe(draft, routes, roots) {
    describeJsonApi(draft, routes, roots);
    reportMemberNames(routes, roots, draft.findings);
  },
  takesBody: ({ type }) => type !== 'array',
  embedAlias: INCLUDE,
  checkRequest,
  checkContentType,
  readBody: flattenJsonApi,
  write(resolved, exchange) {
    const { site } = exchange;
    const view = viewOf(resolved, exchange);
    const topLevel = view.rels.filter(({ rel }) =>
      view.kind === 'list' ? TOP_LEVEL_RELS.includes(rel) : rel === 'self',
    );
    const links = {
      ...objectOf(topLevel.map(({ rel, links: [{ href }] }) => [rel, href])),
      describedby: schemaUrlOf(view.schema, site),
    };
    return {
      body: bytesOf({ jsonapi: JSON_API, links, ...contentOf(view, exchange) }),
      mediaType: MEDIA_TYPES.jsonApi,
      schema: schemaIn(MEDIA_TYPES.jsonApi, view.schema),
    };
  },
  writeProblem: (problem, exchange) => ({ jsonapi: JSON_API, errors: errorsOf(problem, exchange) }),
};
