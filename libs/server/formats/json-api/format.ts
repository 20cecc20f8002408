import { MEDIA_TYPES, type Problem } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import { schemaIn } from '../../model/routes/result-types.js';
import { PAGING_RELS } from '../../model/routes/results.js';
import { bytesOf, type Format } from '../format.js';
import { viewOf, type View } from '../view.js';
import { flattenJsonApi } from './read.js';
import { idOf, metaLinks, objectOf, resourceObject, schemaUrlOf } from './resource.js';
import { checkRequest, INCLUDE } from './rules.js';
import { describeJsonApi } from './schemas.js';

const JSON_API = { version: '1.1' };
const TOP_LEVEL_RELS: readonly string[] = ['self', ...PAGING_RELS];

/** Everything embedded, at any depth, each resource once and none that is primary. */
function includedIn(primary: View[]): View[] {
  const identity = (view: View): string => `${view.schema.name}/${idOf(view)}`;
  const seen = new Set(primary.map(identity));
  const included: View[] = [];
  const queue = [...primary];
  for (const { embedded } of queue) {
    for (const view of embedded.flatMap(({ views }) => views)) {
      queue.push(view);
      if (!seen.has(identity(view))) included.push(view);
      seen.add(identity(view));
    }
  }
  return included;
}

const isResource = ({ plan }: View): boolean => plan?.self !== undefined;

/** What has no URL of its own is no resource to JSON:API, so it can only be `meta`. */
function metaOf(view: View, site: Site): Record<string, unknown> {
  const embedded = view.embedded.map(({ rel, many, views }) => {
    const values = views.map((inner) => (isResource(inner) ? resourceObject(inner, site) : metaOf(inner, site)));
    return [rel, many ? values : values[0]] as const;
  });
  return {
    ...view.data,
    ...objectOf(embedded),
    ...(view.withheld && { withheld: view.withheld }),
    ...metaLinks(
      view.rels.filter(({ rel }) => (view.kind === 'list' ? !TOP_LEVEL_RELS.includes(rel) : rel !== 'self')),
      site,
    ),
  };
}

function contentOf(view: View, { site, embed }: Exchange): object {
  const primary = view.kind === 'list' ? view.embedded[0].views : [view];
  if (!primary.every(isResource)) return { meta: metaOf(view, site) };
  const data = primary.map((resource) => resourceObject(resource, site));
  const included = includedIn(primary).map((resource) => resourceObject(resource, site));
  return {
    ...(view.kind === 'list' ? { data, meta: metaOf({ ...view, embedded: [] }, site) } : { data: data[0] }),
    // A client that has asked for some gets the member even if it is empty.
    ...((included.length > 0 || embed) && { included }),
  };
}

function errorsOf({ type, title, status, detail, errors, ...own }: Problem): object[] {
  const common = { status: String(status), title, ...(type !== 'about:blank' && { links: { type } }) };
  const areViolations =
    Array.isArray(errors) && errors.length > 0 && errors.every((error) => typeof error?.rule === 'string');
  if (!areViolations)
    return [
      {
        ...common,
        detail,
        meta: objectOf(Object.entries({ ...own, errors }).filter(([, value]) => value !== undefined)),
      },
    ];
  return errors.map(({ pointer, parameter, rule, detail: said }) => ({
    ...common,
    code: rule,
    detail: said,
    source: pointer === undefined ? { parameter } : { pointer: decodeURIComponent(pointer.slice(1)) },
  }));
}

export const jsonApi: Format = {
  mediaType: MEDIA_TYPES.jsonApi,
  describe: describeJsonApi,
  takesBody: ({ type }) => type !== 'array',
  embedAlias: INCLUDE,
  checkRequest,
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
  writeProblem: (problem) => ({ jsonapi: JSON_API, errors: errorsOf(problem) }),
};
