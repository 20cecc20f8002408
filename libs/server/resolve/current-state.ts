import { HttpException } from '@nestjs/common';
import { groupBy, memoized } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { holdsRelations, namesState, tagOf, type Comparison, type Relation } from '../exchange/tags.js';
import { documentsOf } from '../model/documents/all-documents.js';
import type { Api, DocumentPlan } from '../model/model.js';
import { resolveEmbeds } from './embeds.js';
import { itemOf } from './item-of.js';
import { Memory } from './memory.js';
import { Pass } from './pass.js';
import { Walk } from './properties/walk.js';
import type { Item, Single } from './resolved.js';
import { countsRelations, documentOfSelf, relationsOf, stateOf } from './state.js';

// The state of a resource that self has just loaded, for comparing with a request's tags.

/** For each self, one document for each other shape in which its resource goes out. */
const otherViewsOf = memoized((api: Api) => {
  const others = documentsOf(api.routes).filter((document) => document.shape !== documentOfSelf(document).shape);
  return groupBy(others, documentOfSelf);
});

/** Asks only which of its embedded resources this caller may have. */
export async function currentItem(self: DocumentPlan, resource: object, exchange: Exchange): Promise<Item> {
  const pass = new Pass(exchange, new Memory(), true);
  const resolved = await pass.run((): Single => {
    const item = itemOf(self, resource, 'top', pass)!;
    resolveEmbeds(item, pass, () => undefined);
    return { kind: 'resource', schema: self.schema, item, state: undefined };
  });
  // Without them a stale tag would pass.
  if (!resolved) throw new HttpException('The client has left.', 499);
  return resolved.item;
}

const currentRelations = async (self: DocumentPlan, resource: object, exchange: Exchange): Promise<Relation[]> =>
  countsRelations(self, resource) ? relationsOf(await currentItem(self, resource, exchange), exchange) : [];

export async function currentTag(self: DocumentPlan, resource: object, exchange: Exchange): Promise<string> {
  const own = await stateOf(self, resource, undefined, new Walk(exchange));
  return tagOf('', { own, relations: await currentRelations(self, resource, exchange), isAltered: false });
}

/** Whether a header names the resource's state in any view: a tag passes whichever route it came from. */
export async function isNamedIn(
  header: string,
  comparison: Comparison,
  self: DocumentPlan,
  resource: object,
  exchange: Exchange,
): Promise<boolean> {
  const walk = new Walk(exchange);
  const relations = holdsRelations(header) ? await currentRelations(self, resource, exchange) : [];
  const passesAs = async (view: DocumentPlan): Promise<boolean> =>
    namesState(header, { own: await stateOf(view, resource, undefined, walk), relations }, comparison);
  if (await passesAs(self)) return true;
  for (const view of otherViewsOf(exchange.api).get(self) ?? []) {
    // That view's getters may need more than self loads.
    if (await passesAs(view).catch(() => false)) return true;
  }
  return false;
}
