import type { Field } from '../../schema/index.js';
import type { Route } from './model.js';
import { parsePath } from './path.js';

/** Where the value of a path parameter comes from. */
export type Source =
  | { from: 'resource'; field: Field }
  /** The key in a `@Related` property. */
  | { from: 'key' }
  /** `shared`: every route below this module, or under the same parent, has the same value. */
  | { from: 'request'; name: string; shared: boolean };

export interface Step {
  /** The fixed text before the parameter. */
  before: string;
  name: string;
  wildcard: boolean;
  source: Source;
}

/** How a route's href is made: the steps give its stem, which many links of an item share, and the tail is fixed. */
export interface Address {
  steps: Step[];
  tail: string;
  templated: boolean;
}

/** RFC 6570 allows only letters, digits and `_` in a name, and anything percent-encoded. */
const variable = (name: string): string =>
  name.replace(/\W/gu, (character) => Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'));

export function queryTemplateOf({ query }: Route): string {
  const variables = (query?.variables ?? []).map(({ name, list }) => variable(name) + (list ? '*' : ''));
  return variables.length > 0 ? `{?${variables.join(',')}}` : '';
}

/** A parameter without a source stays in the href as a variable. */
export function addressOf(route: Route, sources: readonly (Source | undefined)[], queryTemplate = ''): Address {
  const { literals, parameters } = route.path;
  const steps: Step[] = [];
  let text = literals[0];
  parameters.forEach(({ name, wildcard }, index) => {
    const source = sources[index];
    if (source) steps.push({ before: text, name, wildcard, source });
    text = (source ? '' : `${text}{${wildcard ? '+' : ''}${variable(name)}}`) + literals[index + 1];
  });
  return { steps, tail: text + queryTemplate, templated: steps.length < parameters.length || queryTemplate !== '' };
}

export function requestSource(route: Route, name: string, sameParent = false): Source {
  const ofModule = parsePath(route.nest.modulePath).parameters.some((parameter) => parameter.name === name);
  return { from: 'request', name, shared: sameParent || ofModule };
}

export const sameStem = (a: Address, b: Address): boolean =>
  a.steps.length === b.steps.length &&
  a.steps.every(({ before, name, source }, index) => {
    const other = b.steps[index];
    return before === other.before && name === other.name && source === other.source;
  });
