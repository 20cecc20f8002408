import { factsOf } from '../../../schema/index.js';
import type { Findings } from '../findings.js';
import type { DocumentPlan, Route } from '../model.js';

/** `isUnderRequest`: the document is known to have the parent that the requested URL has. */
function reportOne(
  route: Route,
  { self, links, shape, resource, key }: DocumentPlan,
  isUnderRequest: boolean,
  findings: Findings,
): void {
  // Its key is missing, which has been reported, and is the cause.
  if (!key && resource?.itemPath?.parameters.length) return;
  for (const link of self ? [self, ...links] : links) {
    const { address, keys } = link;
    const isBorrowed = link === self && !resource?.self;
    for (const { source } of address.parameters) {
      // A `@Related` that may not use the request has been reported where it is declared.
      if (source.from !== 'request' || (keys && !source.shared)) continue;
      const { name } = source;
      const inRequest = route.path.parameters.some((parameter) => parameter.name === name);
      if (inRequest && (source.shared || (isUnderRequest && !isBorrowed))) continue;
      findings.problem(
        route.name,
        `its result holds a ${shape.dto.name}, whose links need :${name}, and the request cannot be trusted to give it.`,
        `Add the property ${shape.dto.name}.${name}, or map one: @Self({ params: { ${name}: 'property' } }).`,
      );
    }
  }
}

/** A link may take a parameter from the request only in the route's own resource. In another, `:id` may mean something else. */
export const reportUnfilledParameters = (route: Route, document: DocumentPlan, findings: Findings): void =>
  reportUnfilledIn(route, document, document.resource === route.resource, findings);

export function reportUnfilledIn(
  route: Route,
  document: DocumentPlan,
  isUnderRequest: boolean,
  findings: Findings,
): void {
  reportOne(route, document, isUnderRequest, findings);
  const holders = new Set([document]);
  for (const { embeds, shape } of holders) {
    for (const { field, document: embedded } of embeds) {
      reportOne(route, embedded, factsOf(shape.dto, 'embedded').get(field.property)?.sameParent === true, findings);
      holders.add(embedded);
    }
  }
}
