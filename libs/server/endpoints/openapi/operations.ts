import type { Operation } from '../../api/openapi-document.js';
import type { Root, Route } from '../../model/model.js';
import { controllerNameOf, kebabCase, schemaNameOf } from '../../model/schemas/names.js';
import type { Describing } from './describing.js';
import { linksOf } from './links.js';
import { parametersOf } from './parameters.js';
import { requestBodyOf } from './request-body.js';
import { contentOf, problemsOf, responsesOf } from './responses.js';

/** For a route with no title: "List orders", "Get order", "Read image". */
function summaryOf({ role, resource: { dto, controller }, nest }: Route): string {
  const ofRole: Partial<Record<Route['role'], string>> = {
    collection: `list-${controllerNameOf(controller)}`,
    self: dto && `get-${schemaNameOf(dto)}`,
  };
  return (ofRole[role] ?? kebabCase(nest.handlerName))
    .replaceAll('-', ' ')
    .replace(/^./u, (first) => first.toUpperCase());
}

export function operationOf(route: Route, describing: Describing): Operation {
  const { title, description, deprecated } = route.declared.action ?? {};
  return {
    operationId: describing.namings.get(route)!.operationId,
    tags: [route.nest.controller.name.replace(/(?<=.)Controller$/, '')],
    summary: title ?? summaryOf(route),
    description,
    deprecated: deprecated && true,
    parameters: parametersOf(route, describing),
    requestBody: requestBodyOf(route, describing),
    responses: responsesOf(route, describing),
  };
}

export function rootOperationOf({ version, schema, links }: Root, describing: Describing): Operation {
  return {
    operationId: version ? `root_v${version}` : 'root',
    tags: ['Root'],
    summary: 'Get the root',
    responses: {
      200: {
        description: 'OK',
        content: contentOf(schema, true, describing),
        links: linksOf(links, undefined, describing),
      },
      ...problemsOf([], describing),
    },
  };
}
