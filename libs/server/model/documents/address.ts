import { memoized } from '../../../wire/index.js';
import type { Address, AddressParameter, Route, Source } from '../model.js';
import { parsePath } from '../routes/path.js';

/** RFC 6570 allows only letters, digits and `_` in a name, and anything percent-encoded. */
const variable = (name: string): string =>
  name.replace(/\W/gu, (character) => Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'));

export const queryTemplateOf = memoized(({ query, role }: Route): string => {
  if (query?.isOnlyEmbed && role !== 'collection') return '';
  const variables = (query?.variables ?? []).map(({ name, list }) => variable(name) + (list ? '*' : ''));
  return variables.length > 0 ? `{?${variables.join(',')}}` : '';
});

/** A parameter without a source stays in the href as a variable. */
export function addressOf(route: Route, sources: readonly (Source | undefined)[], queryTemplate = ''): Address {
  const { literals, parameters: all } = route.path;
  const parameters: AddressParameter[] = [];
  let text = literals[0];
  all.forEach(({ name, wildcard }, index) => {
    const source = sources[index];
    if (source) parameters.push({ before: text, name, wildcard, source });
    text = (source ? '' : `${text}{${wildcard ? '+' : ''}${variable(name)}}`) + literals[index + 1];
  });
  return { parameters, tail: text + queryTemplate, templated: parameters.length < all.length || queryTemplate !== '' };
}

export function requestSource(route: Route, name: string, sameParent = false): Source {
  const ofModule = parsePath(route.nest.modulePath).parameters.some((parameter) => parameter.name === name);
  return { from: 'request', name, shared: sameParent || ofModule };
}

export const sameHead = (a: Address, b: Address): boolean =>
  a.parameters.length === b.parameters.length &&
  a.parameters.every(({ before, name, source }, index) => {
    const other = b.parameters[index];
    return before === other.before && name === other.name && source === other.source;
  });
