import { shapeFindings, shapeOf, type Class, type Shape } from '../../../schema/index.js';
import { reportRelationsInMeta } from '../checks/nested-values.js';
import { relsOf, reportRelCollisions } from '../checks/rels.js';
import { reportIdleReturns } from '../checks/returns.js';
import { reportUnfilledParameters } from '../checks/unfilled-parameters.js';
import { collectionLinks } from '../documents/entry-links.js';
import type { DocumentPlanner } from '../documents/planner.js';
import type { Draft } from '../draft.js';
import type { DocumentPlan, ListResult, Result, Route } from '../model.js';
import { resultTypeOf } from './result-types.js';
import { serverOfResult } from './servers.js';

export const PAGING_RELS = ['first', 'prev', 'next', 'last'] as const;
export const PAGING_MEMBERS = ['page', 'size', 'total'] as const;

function metaOf(draft: Draft, route: Route): Shape | undefined {
  const { findings } = draft;
  const dto = route.declared.collection?.meta;
  if (!dto) return undefined;
  const shape = shapeOf(dto, { ...route.serialization, type: undefined });
  findings.add(shapeFindings(shape));
  reportRelationsInMeta(draft, shape, route.resource.version);
  for (const { property, name } of shape.fields) {
    if ((PAGING_MEMBERS as readonly string[]).includes(name))
      findings.problem(`${dto.name}.${property}`, `a page has its own "${name}".`, 'Rename the property.');
  }
  return shape;
}

function listOf(draft: Draft, route: Route, document: DocumentPlan): ListResult {
  const meta = metaOf(draft, route);
  const links = route.role === 'collection' ? collectionLinks(route) : [];
  const reserved = [
    'self',
    'item',
    ...PAGING_RELS,
    ...(route.query ? ['search'] : []),
    ...(meta?.fields.map(({ name }) => name) ?? []),
  ];
  reportRelCollisions(route.path.text, relsOf(links), reserved, draft.findings);
  return { kind: 'list', document, meta, links, schema: draft.schemas.collectionOf(document.shape.dto, meta) };
}

export function resultOf(draft: Draft, planner: DocumentPlanner, route: Route): Result {
  const type = resultTypeOf(draft, route);
  reportIdleReturns(route, type, draft.findings);
  if (type === 'raw') return { kind: 'raw' };

  const { resource, role } = route;
  if (role === 'self' && type !== resource.dto) {
    draft.findings.problem(
      route.name,
      `it is self, so it returns a ${resource.dto!.name}.`,
      'Remove @Returns, or put @Self on the route that does.',
    );
  }
  if (type === undefined || type === 'nothing') return { kind: 'nothing' };

  const dto: Class = Array.isArray(type) ? type[0] : type;
  const server = serverOfResult(draft, route, dto, Array.isArray(type));
  const document = planner.plan(dto, server, route.serialization, resource.version);
  reportUnfilledParameters(route, document, draft.findings);
  return Array.isArray(type) ? listOf(draft, route, document) : { kind: 'single', document };
}
