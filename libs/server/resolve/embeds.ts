import { mapAll, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { locate } from '../exchange/place.js';
import type { DocumentPlan, EmbedPlan } from '../model/model.js';
import { isVisible, offerOf, subjectOf, type Subject } from '../policy/offer.js';
import { assertResource } from '../policy/resource-check.js';
import { isPresent, itemsOf } from './rels.js';

/** The resources that hold this one, nearest first. */
export interface Trail {
  resource: object;
  holder: Trail | undefined;
}

/** A resource that has been found to be what its plan says. */
export interface Item extends Subject {
  resource: object;
}

export function itemOf(document: DocumentPlan, value: unknown, exchange: Exchange): Item {
  assertResource(document, value, exchange);
  return subjectOf(value, document.self && locate(document.self.address, value, exchange)) as Item;
}

export const isOnTrail = (trail: Trail | undefined, resource: object): boolean =>
  trail !== undefined && (trail.resource === resource || isOnTrail(trail.holder, resource));

function shown({ document }: EmbedPlan, value: unknown, exchange: Exchange): MaybePromise<Item | undefined> {
  const item = itemOf(document, value, exchange);
  const self = document.self!.target;
  return then(item.self ? offerOf(self, item, item.self, exchange) : !self.linkGuards.length, (offered) =>
    then(Boolean(offered) && isVisible(self, item, exchange), (visible) => (visible ? item : undefined)),
  );
}

/** Those of an `@Embedded` property's resources that this caller may have; undefined where the rel is left out. */
export function embeddedItems(plan: EmbedPlan, holder: object, exchange: Exchange): MaybePromise<Item[] | undefined> {
  const { many, read } = plan.field;
  return then(read(holder), (held) => {
    if (!isPresent(held)) return undefined;
    return then(
      mapAll(many ? itemsOf(held) : [held], (value) => shown(plan, value, exchange)),
      (all) => {
        const items = all.filter(isPresent);
        return many || items.length > 0 ? items : undefined;
      },
    );
  });
}
