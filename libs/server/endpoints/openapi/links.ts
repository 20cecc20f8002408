import { pointerTo } from '../../../wire/index.js';
import type { Json, Response } from '../../api/openapi-document.js';
import type { AddressParameter, LinkPlan, Route } from '../../model/model.js';
import { PAGING_RELS } from '../../model/routes/results.js';
import { keyFor } from './components.js';
import { nameOf, type Describing } from './describing.js';

/** A runtime expression for the value of a link's parameter, if the response or the request shows it. */
function expressionFor(
  { source }: AddressParameter,
  { keys }: LinkPlan,
  route: Route,
  describing: Describing,
): string | undefined {
  if (source.from === 'request') return `$request.path.${nameOf(source.name, route, describing)}`;
  const field = source.from === 'key' ? keys : source.field;
  const isShown = route.result.kind === 'single' && route.result.document.shape.fields.includes(field!) && !field!.many;
  return isShown ? `$response.body${pointerTo([field!.name])}` : undefined;
}

const linkTo = (operationId: string, parameters: (string | undefined)[][]): Json => ({
  operationId,
  ...(parameters.length > 0 && { parameters: Object.fromEntries(parameters) as Json }),
});

/** A list leads back to its own operation. No runtime expression can take a page's number or cursor out of an href. */
function ownLinksOf(route: Route, { namings }: Describing): [string, Json][] {
  const { operationId, names } = namings.get(route)!;
  const link = linkTo(
    operationId,
    names.map((name) => [name, `$request.path.${name}`]),
  );
  const pages = ['self', ...PAGING_RELS].map((rel): [string, Json] => [
    rel,
    { ...link, description: `With the query in _links.${rel}.href, where the response has that link.` },
  ]);
  const isSearchable = (route.query?.variables.length ?? 0) > 0;
  return isSearchable ? [...pages, ['search', { ...link, description: 'With a query of your own.' }]] : pages;
}

/** `route` is undefined for the root. */
export function linksOf(plans: LinkPlan[], route: Route | undefined, describing: Describing): Response['links'] {
  const planned = plans.flatMap((plan): [string, Json][] => {
    const parameters = plan.address.parameters.map((parameter) => [
      nameOf(parameter.name, plan.target, describing),
      route && expressionFor(parameter, plan, route, describing),
    ]);
    const naming = describing.namings.get(plan.target);
    if (!naming || parameters.some(([, expression]) => !expression)) return [];
    return [[keyFor(plan.rel), linkTo(naming.operationId, parameters)]];
  });
  const own = route?.result.kind === 'list' && route.method === 'GET' ? ownLinksOf(route, describing) : [];
  return own.length + planned.length > 0 ? Object.fromEntries([...own, ...planned]) : undefined;
}
