import type { Field } from '../../schema/index.js';
import type { Wanted } from '../exchange/exchange.js';
import type { DocumentPlan } from '../model/model.js';
import { assertResource } from '../policy/resource-check.js';
import type { Pass } from './pass.js';
import type { Item, Position } from './resolved.js';

const NO_LINKS: Item['links'] = [];
const NO_EMBEDS: Item['embeds'] = [];

/** Where an embedded resource stands. */
export interface Embedder {
  /** Undefined for one that was asked for, which several may hold. */
  holder: Item | undefined;
  field: Field;
  wanted: Wanted | undefined;
  /** It came from a promise. */
  isLazy: boolean;
}

/** A class, as is all that a page holds by the thousand: see "Long-lived objects" in docs/architecture.md. */
class NewItem implements Item {
  visible: Item['visible'] = undefined;
  onVisible: Item['onVisible'] = undefined;
  links = NO_LINKS;
  hasReasons = false;
  askedAt: Item['askedAt'] = undefined;
  earlier: Item['earlier'] = undefined;
  fuller: Item['fuller'] = undefined;
  isShown: Item['isShown'] = undefined;
  properties: Item['properties'] = undefined;
  state: Item['state'] = undefined;
  extraRels: Item['extraRels'] = undefined;
  awaitedExtraRels = false;
  embeds = NO_EMBEDS;

  constructor(
    readonly document: DocumentPlan,
    readonly resource: object,
    readonly position: Position,
    readonly self: Item['self'],
    readonly isResult: boolean,
    readonly holder: Item | undefined,
    readonly isLazy: boolean,
    readonly wanted: Wanted | undefined,
  ) {}
}

function newItem(document: DocumentPlan, resource: object, position: Position, pass: Pass, by?: Embedder): Item {
  const self = document.self && pass.locate(document.self.address, resource);
  const wanted = by ? by.wanted : pass.exchange.embed;
  const item = new NewItem(document, resource, position, self, !by, by?.holder, by?.isLazy ?? false, wanted);
  pass.memory.recall(item, pass.items.push(item) - 1);
  return item;
}

/** Undefined where the early pass meets something else than the resource. */
export function itemOf(
  document: DocumentPlan,
  value: unknown,
  position: Position,
  pass: Pass,
  by?: Embedder,
): Item | undefined {
  try {
    pass.walk.count(by?.field);
    if (position !== 'reference') assertResource(document, value, pass.exchange, by?.field);
  } catch (error) {
    return pass.unreadable(error);
  }
  return newItem(document, value as object, position, pass, by);
}
