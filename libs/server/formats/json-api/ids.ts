import { memoized, type Members } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import { keyTextIn } from '../../exchange/keys.js';
import { locate } from '../../exchange/place.js';
import { documentOf } from '../../model/documents/all-documents.js';
import type { LinkPlan, Route } from '../../model/model.js';
import { parsePath } from '../../model/routes/path.js';
import { schemaNameOf } from '../../model/schemas/names.js';
import { isPresent, itemsOf } from '../../resolve/links.js';
import { isWithholding, type Item } from '../../resolve/resolved.js';

const SURROGATE_KEY = /^_?(id|uuid|guid)$/i;

/** A module's own parameters, such as a tenant, are the same in all that one client sees. */
function ownParametersOf({ resource, nest }: Route): string[] {
  const ofModule = parsePath(nest.modulePath).parameters.map(({ name }) => name);
  return (resource.itemPath?.parameters ?? []).map(({ name }) => name).filter((name) => !ofModule.includes(name));
}

/** Its last parameter is all that its path needs, or is an `id` that is merely listed below a parent. */
function hasUniqueKey(self: Route): boolean {
  const isBelowParent = /\/[^/]+\//.test(self.path.literals.at(-2) ?? '');
  return (
    ownParametersOf(self).length < 2 || (isBelowParent && SURROGATE_KEY.test(documentOf(self)?.key?.property ?? 'id'))
  );
}

const compositeKeysOf = memoized((routes: Route[]): Map<Route, string[]> => {
  const selves = routes.filter(({ role }) => role === 'self');
  const unique = selves.filter(hasUniqueKey);
  const sharesKey = (one: Route, other: Route): boolean =>
    one.resource.dto === other.resource.dto && documentOf(one)?.key?.property === documentOf(other)?.key?.property;
  const composite = selves.filter((self) => !unique.some((other) => sharesKey(self, other)));
  return new Map(composite.map((self) => [self, ownParametersOf(self)]));
});

/** The parameters of self that together make an id. Undefined where the key alone does. */
export const compositeKeyOf = (self: Route | undefined, routes: Route[]): string[] | undefined =>
  self && compositeKeysOf(routes).get(self);

export const joinedId = (names: string[], params: Record<string, string>): string =>
  names.map((name) => encodeURIComponent(params[name])).join('/');

/** The key, and the parameters before it. An id of any other form is the key alone. */
export function partsOf(id: string, names: string[] | undefined): { key: string; leading: [string, string][] } {
  const parts = id.split('/');
  if (parts.length !== names?.length) return { key: id, leading: [] };
  try {
    const all = names.map((name, index): [string, string] => [name, decodeURIComponent(parts[index])]);
    return { key: all.at(-1)![1], leading: all.slice(0, -1) };
  } catch {
    return { key: id, leading: [] };
  }
}

export function idOfItem({ document, resource, self }: Item, exchange: Exchange): string | undefined {
  const names = compositeKeyOf(document.self?.target, exchange.api.routes);
  return names && self ? joinedId(names, self.params) : document.key && keyTextIn(resource, document.key, exchange);
}

/** The type that a `@Related` property points to. A self that answers for itself has no schema to name it. */
export const relatedTypeOf = ({ describedby, target }: LinkPlan): string =>
  describedby?.name ?? schemaNameOf(target.resource.dto!);

/** The ids that a `@Related` property stands for. Undefined where the document does not show them. */
export function relatedIds(link: LinkPlan, item: Item, data: Members, exchange: Exchange): string[] | undefined {
  const { address, target } = link;
  if (!link.keys || data[link.keys.name] === undefined) return undefined;
  const keys = itemsOf(data[link.keys.name]);
  const names = compositeKeyOf(target, exchange.api.routes);
  if (!names) return keys.map(String);
  // What is shown in URLs alone may be in an id only where that URL is offered.
  const needsHidden = address.parameters.some(
    ({ source }) => source.from === 'resource' && !(source.field.name in data),
  );
  if (needsHidden && ![item.links[item.document.links.indexOf(link)]].flat().every((one) => one && !isWithholding(one)))
    return undefined;
  const places = keys.map((key) => locate(address, item.resource, exchange, key));
  return places.every(isPresent) ? places.map(({ params }) => joinedId(names, params)) : undefined;
}
