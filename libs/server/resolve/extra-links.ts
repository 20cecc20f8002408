import { then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { hrefBuilder } from '../exchange/href-builder.js';
import type { Resource } from '../model/model.js';
import { isPresent } from './links.js';
import type { Rel } from './resolved.js';

/** The links from `@Hal`'s `links` function. */
export function extraRelsOf(
  source: Resource,
  resource: object | undefined,
  taken: readonly string[],
  exchange: Exchange,
): MaybePromise<Rel[]> {
  const href = hrefBuilder(exchange.api, exchange.site.hrefBase, source.version);
  const where = `the links function of ${source.controller.name}`;
  return then(source.options.links?.({ resource, user: exchange.user, href }), (given) =>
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
      return [{ rel, many: Array.isArray(value), links }];
    }),
  );
}
