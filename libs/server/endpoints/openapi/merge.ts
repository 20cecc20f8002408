import { schemaAt } from '../../../schema/index.js';
import type { OpenApiDocument, Operation, Parameter } from '../../api/openapi-document.js';
import type { Api, Route } from '../../model/model.js';
import { globalPrefixOf } from '../../nest/read/routes.js';
import { Components } from './components.js';
import { namingsOf, templateOf, type Describing, type Naming } from './describing.js';
import { mergedBody, mergedParameters } from './merge-request.js';
import { mergedResponses } from './merge-responses.js';
import { operationOf } from './operations.js';
import { upgraded } from './upgrade.js';

// In the three merge files, "theirs" is from @nestjs/swagger's document and "ours" is Halyard's description.

type Document = Pick<OpenApiDocument, 'paths'> & Partial<Pick<OpenApiDocument, 'components'>>;

/** One of their operations that is one of our routes. */
interface Pair {
  item: Document['paths'][string];
  method: string;
  route: Route;
  naming: Naming;
}

const keyOf = (method: string, template: string): string =>
  `${method.toLowerCase()} ${template.replace(/\{[^}]*\}/g, '{}')}`;
const namesIn = (template: string): string[] => [...template.matchAll(/\{([^}]*)\}/g)].map(([, name]) => name);

function pairsIn({ paths }: Document, api: Api): Pair[] {
  const all = [...namingsOf(api.routes)].toReversed();
  const ours = new Map(all.map((own) => [keyOf(own[0].method, templateOf(...own)), own]));
  const prefix = globalPrefixOf(api.application);
  return Object.entries(paths).flatMap(([template, item]) =>
    Object.keys(item).flatMap((method) => {
      const own = ours.get(keyOf(method, template)) ?? ours.get(keyOf(method, prefix + template));
      if (!own) return [];
      const [route, { operationId }] = own;
      const naming = { operationId: item[method].operationId ?? operationId, names: namesIn(template) };
      return [{ item, method, route, naming }];
    }),
  );
}

/** Keeps their texts, their security and whatever Halyard cannot know. The rest is ours. */
function mergedOperation(theirs: Operation, route: Route, document: Document, describing: Describing): Operation {
  const ours = operationOf(route, describing);
  const parameters = (theirs.parameters ?? []).map(
    (their) => (typeof their.$ref === 'string' && (schemaAt(document, their.$ref) as Parameter)) || their,
  );
  return {
    ...ours,
    ...theirs,
    summary: theirs.summary || ours.summary,
    parameters: mergedParameters(parameters, ours.parameters!, route, describing.api),
    requestBody: mergedBody(theirs.requestBody, ours.requestBody, route),
    responses: mergedResponses(theirs.responses ?? {}, ours.responses, route),
  };
}

/** A route that their document leaves out stays out. */
export function mergedDocument<T extends object>(api: Api, given: T): T {
  const document = upgraded(JSON.parse(JSON.stringify(given))) as Document;
  const theirSchemas = document.components?.schemas ?? {};
  const pairs = pairsIn(document, api);
  const describing: Describing = {
    api,
    components: new Components(api, Object.keys(theirSchemas)),
    namings: new Map(pairs.map(({ route, naming }) => [route, naming])),
  };
  for (const { item, method, route } of pairs)
    item[method] = mergedOperation(item[method], route, document, describing);
  const components = { ...document.components, schemas: { ...theirSchemas, ...describing.components.schemas } };
  return JSON.parse(JSON.stringify({ ...document, openapi: '3.1.0', components })) as T;
}
