import { groupBy } from '../../wire/index.js';
import { isPartOf, lacksPartOf } from '../policy/copies.js';
import { watchValues } from './own-values.js';
import { Promised } from './properties/promised.js';
import type { Item, Listing } from './resolved.js';

/**
 * What resolving has learnt inside the application's interceptors, for when it runs again outside them. An answer is
 * taken over only for the very object that it is about, or for a copy that holds nothing else.
 */
export class Memory {
  readonly promised = new Promised();
  listing: Listing | undefined = undefined;
  /** The result itself, where it is one resource, and how many items the early pass made of it. */
  top: Item | undefined = undefined;
  count = 0;
  private items: Item[] = [];
  private byResource: Map<object, Item[]> | undefined = undefined;
  private byUrl: Map<string | undefined, Item[]> | undefined = undefined;
  private watched: Map<object, () => boolean> | undefined = undefined;
  private changed: Set<object> | undefined = undefined;

  /** `inputs` are the resources that a function of the application's has made something of, which may go stale. */
  keep(items: Item[], listing: Listing | undefined, inputs: object[]): void {
    this.listing = listing;
    this.top = items[0]?.position === 'top' ? items[0] : undefined;
    this.count = items.length;
    if (this.items.length === 0) this.items = items;
    else for (const item of items) this.items.push(item);
    this.byResource = this.byUrl = undefined;
    for (const source of [...inputs, ...this.promised.sources]) {
      this.watched ??= new Map();
      if (!this.watched.has(source)) this.watched.set(source, watchValues(source, this.promised.propertiesOf(source)));
    }
  }

  /** An interceptor may have redacted an object in place. What was made of its old values must not go out. */
  dropStale(): void {
    if (!this.watched) return;
    for (const [source, hasChanged] of this.watched) {
      if (!hasChanged()) continue;
      this.watched.delete(source);
      (this.changed ??= new Set()).add(source);
      this.promised.forget(source);
    }
  }

  /** A request may stay in V8's old generation after its reply, and would keep all of these alive. */
  release(): void {
    this.items = [];
    this.listing = this.top = this.byResource = this.byUrl = undefined;
  }

  hasChanged(resource: object | undefined): boolean {
    return resource !== undefined && this.changed?.has(resource) === true;
  }

  /** Tells an item what the early pass knew of it. `index` is its turn, which is mostly the same and spares a look-up. */
  recall(item: Item, index: number): void {
    if (this.items.length === 0) return;
    const likely: Item | undefined = this.items[index];
    if (likely?.resource === item.resource && likely.document === item.document) item.earlier = likely;
    else this.search(item, likely);
  }

  private search(item: Item, likely: Item | undefined): void {
    const { resource, document, self } = item;
    this.byResource ??= groupBy(this.items, (other) => other.resource);
    item.earlier = this.byResource.get(resource)?.find((other) => other.document === document);
    if (item.earlier) return;

    this.byUrl ??= groupBy(this.items, (other) => other.self?.head);
    const namesakes = this.byUrl.get(self?.head) ?? [];
    const isOriginal = (other: Item): boolean => other.document === document && isPartOf(resource, other.resource);
    item.earlier = likely && isOriginal(likely) ? likely : self && namesakes.find(isOriginal);
    if (!item.earlier && self)
      item.fuller = namesakes.filter((other) => other.document === document && lacksPartOf(resource, other.resource));
  }
}
