import { then, type MaybePromise } from '../../wire/index.js';
import type { HalOptions } from '../api/decorator-options.js';
import type { Exchange } from '../exchange/exchange.js';
import { hrefBuilder } from '../exchange/href-builder.js';
import type { Resource, Route } from '../model/model.js';
import { isPresent } from './links.js';
import type { Item, Rel } from './resolved.js';

/** A `links` function, with the controller or handler that declares it. */
interface LinkSource {
  name: string;
  version: string | undefined;
  links: HalOptions['links'];
}

function relsFrom(
  source: LinkSource,
  resource: object | undefined,
  taken: readonly string[],
  exchange: Exchange,
): MaybePromise<Rel[]> {
  const href = hrefBuilder(exchange.api, exchange.site.hrefBase, source.version);
  const where = `the links function of ${source.name}`;
  return then(source.links?.({ resource, user: exchange.user, href }), (given) =>
    Object.entries(given ?? {}).flatMap(([rel, value]): Rel[] => {
      if (!isPresent(value)) return [];
      if (taken.includes(rel))
        throw exchange.mistake(`${where} gives the rel "${rel}", which the document already has.`, 'Give it another.');
      const links = [value]
        .flat()
        .filter(isPresent)
        .map((link) => (typeof link === 'string' ? { href: link } : link));
      if (links.some((link) => typeof link.href !== 'string'))
        throw exchange.mistake(`${where} gives "${rel}" no href.`, 'Return a string, or { href }.');
      const { language } = exchange.site;
      return [{ rel, many: Array.isArray(value), links: language ? links.map((link) => language.link(link)) : links }];
    }),
  );
}

/** The links from `@Hal`'s `links` function. */
export const extraRelsOf = (
  { controller, version, options }: Resource,
  resource: object | undefined,
  taken: readonly string[],
  exchange: Exchange,
): MaybePromise<Rel[]> => relsFrom({ name: controller.name, version, links: options.links }, resource, taken, exchange);

/** What is deleted can no longer be acted on, so its controller adds nothing. */
const linkingResourceOf = ({ document: { resource }, position }: Item): Resource | undefined =>
  resource?.options.links && position !== 'deleted' ? resource : undefined;

/** A handler's links are for what it returns, and not for what that embeds. */
const linkingRouteOf = ({ isResult }: Item, { route }: Exchange): Route | undefined =>
  route?.resultLinks && isResult ? route : undefined;

export const hasExtraRels = (item: Item, exchange: Exchange): boolean =>
  linkingResourceOf(item) !== undefined || linkingRouteOf(item, exchange) !== undefined;

/** The links from `@Hal`'s function, and then those from `@Returns`'s. */
export function extraRelsOfItem(item: Item, taken: readonly string[], exchange: Exchange): MaybePromise<Rel[]> {
  const resource = linkingResourceOf(item);
  const route = linkingRouteOf(item, exchange);
  const shared = resource ? extraRelsOf(resource, item.resource, taken, exchange) : [];
  if (!route) return shared;
  const source = { name: route.name, version: route.resource.version, links: route.resultLinks };
  return then(shared, (first) => {
    const own = relsFrom(source, item.resource, [...taken, ...first.map(({ rel }) => rel)], exchange);
    return then(own, (second) => [...first, ...second]);
  });
}
