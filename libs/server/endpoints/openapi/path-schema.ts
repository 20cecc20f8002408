import { SchemaWalk } from '../../../schema/index.js';
import { groupBy, memoized, type JsonSchema } from '../../../wire/index.js';
import { documentsOf } from '../../model/documents/all-documents.js';
import type { Api, DocumentPlan, LinkPlan, Resource, Route } from '../../model/model.js';
import { pipesOf } from '../../nest/read/enhancers.js';
import { roleOf } from '../../nest/read/pipes.js';

/** What a parse pipe demands of the parameter, on this route or, when it loads its resource, on self. */
export function pipedSchemaOf({ application }: Api, route: Route, index: number): JsonSchema | undefined {
  const owners = [route, ...(route.role === 'item' && route.resource.self ? [route.resource.self] : [])];
  const roles = owners.flatMap(({ parameters, path, nest }) =>
    parameters
      .filter(({ kind, key }) => kind === 'param' && key === path.parameters[index]?.name)
      .flatMap(({ pipes = [] }) => pipesOf(application, nest, pipes).map(roleOf)),
  );
  return roles.find((role) => role.kind === 'scalar')?.schema;
}

const linksByTarget = memoized(({ routes }: Api) =>
  groupBy(
    documentsOf(routes).flatMap((document) =>
      [document.self ?? [], document.links].flat().map((link) => ({ document, link })),
    ),
    ({ link }) => link.target,
  ),
);

/** The type of the property from which a link fills the parameter. */
function filledSchemaOf({ schema: { schema } }: DocumentPlan, link: LinkPlan, index: number): JsonSchema | undefined {
  const name = link.target.path.parameters[index]?.name;
  const source = link.address.parameters.find((parameter) => parameter.name === name)?.source;
  if (source?.from !== 'resource' || source.field.transformed) return undefined;
  const [type, ...others] = new SchemaWalk(schema).property(source.field.name).types;
  if (others.length > 0 || (type !== 'integer' && type !== 'number' && type !== 'string')) return undefined;
  const { format } = schema.properties?.[source.field.name] ?? {};
  return { type, ...(format && { format }) };
}

const selvesAbove = (resource: Resource | undefined): Route[] =>
  resource ? [resource.self ?? [], selvesAbove(resource.parent)].flat() : [];

/** A pipe's type, else that of the resource's property, or of its parent's. */
export function pathSchemaOf(api: Api, route: Route, index: number): JsonSchema {
  const { role, resource } = route;
  const headOf = ({ path }: Route): string => path.literals.slice(0, index + 1).join(':');
  const selves = selvesAbove(role === 'item' ? resource : resource.parent);
  const filled = [route, ...selves.filter((self) => headOf(self) === headOf(route))]
    .flatMap((target) => linksByTarget(api).get(target) ?? [])
    .map(({ document, link }) => filledSchemaOf(document, link, index));
  return pipedSchemaOf(api, route, index) ?? filled.find(Boolean) ?? { type: 'string' };
}
