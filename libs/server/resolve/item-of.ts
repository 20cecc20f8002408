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

function newItem(document: DocumentPlan, resource: object, position: Position, pass: Pass, by?: Embedder): Item {
  const item: Item = {
    resource,
    self: document.self && pass.locate(document.self.address, resource),
    visible: undefined,
    onVisible: undefined,
    links: NO_LINKS,
    hasReasons: false,
    askedAt: undefined,
    earlier: undefined,
    fuller: undefined,
    isShown: undefined,
    document,
    position,
    isResult: by === undefined,
    holder: by?.holder,
    isLazy: by?.isLazy ?? false,
    wanted: by ? by.wanted : pass.exchange.embed,
    properties: undefined,
    state: undefined,
    extraRels: undefined,
    awaitedExtraRels: false,
    embeds: NO_EMBEDS,
  };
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
