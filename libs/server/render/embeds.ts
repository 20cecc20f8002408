import { mapAll, then, type MaybePromise } from '../../wire/index.js';
import type { Caller } from '../exchange/exchange.js';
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

export function itemOf(document: DocumentPlan, value: unknown, caller: Caller): Item {
  assertResource(document, value, caller);
  return subjectOf(value, document.self && locate(document.self.address, value, caller)) as Item;
}

export const isOnTrail = (trail: Trail | undefined, resource: object): boolean =>
  trail !== undefined && (trail.resource === resource || isOnTrail(trail.holder, resource));

function shown({ document }: EmbedPlan, value: unknown, caller: Caller): MaybePromise<Item | undefined> {
  const item = itemOf(document, value, caller);
  const self = document.self!.target;
  return then(item.self ? offerOf(self, item, item.self, caller) : !self.linkGuards.length, (offered) =>
    then(Boolean(offered) && isVisible(self, item, caller), (visible) => (visible ? item : undefined)),
  );
}

/** Those of an `@Embedded` property's resources that this caller may have; undefined where the rel is left out. */
export function embeddedItems(plan: EmbedPlan, holder: object, caller: Caller): MaybePromise<Item[] | undefined> {
  const { many, read } = plan.field;
  return then(read(holder), (held) => {
    if (!isPresent(held)) return undefined;
    return then(
      mapAll(many ? itemsOf(held) : [held], (value) => shown(plan, value, caller)),
      (all) => {
        const items = all.filter(isPresent);
        return many || items.length > 0 ? items : undefined;
      },
    );
  });
}
