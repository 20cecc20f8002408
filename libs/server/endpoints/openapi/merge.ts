import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Api } from '../../model/model.js';
import { globalPrefixOf } from '../../nest/read/routes.js';
import { describeApi, type Description } from './document.js';
import type { Json, Operation } from './operations.js';
import { upgraded } from './upgrade.js';

interface Document {
  paths: Description['paths'];
  components?: { schemas?: Json };
}

type Parameter = NonNullable<Operation['parameters']>[number];

/** A header's name has no case, and `@Headers()` mostly spells it in lower case. */
const isSameParameter = (a: Parameter, b: Parameter): boolean =>
  a.in === b.in && (a.in === 'header' ? a.name?.toLowerCase() === b.name?.toLowerCase() : a.name === b.name);

/** Their words and security stay, and what goes over the wire is ours. */
function mergedOperation(theirs: Operation, ours: Operation, idsToTheirs: Map<unknown, unknown>): Operation {
  const parameters = (ours.parameters ?? []).map((parameter) => ({
    ...theirs.parameters?.find((their) => isSameParameter(their, parameter)),
    ...parameter,
  }));
  const others = (theirs.parameters ?? []).filter(
    (their) => their.in !== 'path' && !parameters.some((own) => isSameParameter(own, their)),
  );
  const isSuccess = (status: string): boolean => status.startsWith('2');
  const [, documented] = Object.entries(theirs.responses ?? {}).find(([status]) => isSuccess(status)) ?? [];
  const responses: Operation['responses'] = {};
  for (const [status, response] of Object.entries(theirs.responses ?? {})) {
    if (!isSuccess(status))
      responses[status] = { ...response, ...(Number(status) >= 400 && { content: ours.responses!.default.content }) };
  }
  for (const [status, response] of Object.entries(ours.responses!)) {
    const their = isSuccess(status) && status !== '204' ? documented : theirs.responses?.[status];
    const links = Object.entries((response.links ?? {}) as Record<string, Json>).filter(([, { operationId }]) =>
      idsToTheirs.has(operationId),
    );
    // Where ours has no plain JSON, the route is raw or untouched, and theirs is what such a client gets.
    const keepsTheirs = isSuccess(status) && status !== '204' && !response.content?.[MEDIA_TYPES.json];
    responses[status] = {
      ...response,
      description: their?.description || response.description,
      content: keepsTheirs && their?.content ? { ...their.content, ...response.content } : response.content,
      links:
        links.length > 0
          ? Object.fromEntries(
              links.map(([rel, link]) => [rel, { ...link, operationId: idsToTheirs.get(link.operationId) }]),
            )
          : undefined,
    };
  }
  return {
    ...ours,
    ...theirs,
    parameters: [...parameters, ...others],
    requestBody: ours.requestBody ?? theirs.requestBody,
    responses,
  };
}

const shapeOf = (template: string): string => template.replace(/\{[^}]*\}/g, '{}');
const namesIn = (template: string): string[] => [...template.matchAll(/\{([^}]*)\}/g)].map(([, name]) => name);

/** A route that their document leaves out stays out. */
export function mergedDocument<T extends object>(api: Api, given: T): T {
  const document = upgraded(JSON.parse(JSON.stringify(given))) as Document;
  const { paths, schemas } = describeApi(api, [], api.routes);
  const ours = new Map(Object.entries(paths).map(([template, item]) => [shapeOf(template), item]));
  const prefix = globalPrefixOf(api.application);

  const pairs = Object.entries(document.paths).flatMap(([template, item]) =>
    Object.entries(item).flatMap(([method, theirs]) => {
      const own = ours.get(shapeOf(template))?.[method] ?? ours.get(shapeOf(prefix + template))?.[method];
      namesIn(template).forEach((name, index) => own && (own.parameters![index].name = name));
      return own ? [{ item, method, theirs, own }] : [];
    }),
  );
  const idsToTheirs = new Map(pairs.map(({ theirs, own }) => [own.operationId, theirs.operationId ?? own.operationId]));
  for (const { item, method, theirs, own } of pairs) item[method] = mergedOperation(theirs, own, idsToTheirs);
  const components = { ...document.components, schemas: { ...document.components?.schemas, ...schemas } };
  return JSON.parse(JSON.stringify({ ...document, openapi: '3.1.0', components })) as T;
}
