import { groupBy } from '../../wire/index.js';
import { ownValueOf } from '../policy/watch-promises.js';
import { Promised } from './properties/promised.js';
import type { Item, Listing } from './resolved.js';

type OwnValue = [owner: object, name: string, value: unknown];

/** One level down too, since that is where some ORMs keep a record's values. */
function ownValuesOf(owner: object, depth = 2): OwnValue[] {
  if (ArrayBuffer.isView(owner)) return [];
  return Object.getOwnPropertyNames(owner).flatMap((name): OwnValue[] => {
    const value = ownValueOf(owner, name);
    const inner = depth > 1 && typeof value === 'object' && value !== null ? ownValuesOf(value, depth - 1) : [];
    return [[owner, name, value], ...inner];
  });
}

/**
 * What resolving has learnt inside the application's interceptors, for when it runs again outside them. All of it is
 * kept by the very object that it is about, so a copy or a replacement gets answers of its own.
 */
export class Memory {
  readonly promised = new Promised();
  listing: Listing | undefined = undefined;
  private items: Item[] = [];
  private byResource: Map<object, Item[]> | undefined = undefined;
  private readonly values = new Map<object, OwnValue[]>();
  private readonly changed = new Set<object>();

  /** `inputs` are the resources that a function of the application's has made something of, which may go stale. */
  keep(items: Item[], listing: Listing | undefined, inputs: object[]): void {
    this.listing = listing;
    if (this.items.length === 0) this.items = items;
    else for (const item of items) this.items.push(item);
    this.byResource = undefined;
    for (const source of [...inputs, ...this.promised.sources]) {
      if (!this.values.has(source)) this.values.set(source, ownValuesOf(source));
    }
  }

  /** An interceptor may have redacted an object in place. What was made of its old values must not go out. */
  dropStale(): void {
    for (const [source, values] of this.values) {
      if (values.every(([owner, name, value]) => Object.is(ownValueOf(owner, name), value))) continue;
      this.values.delete(source);
      this.changed.add(source);
      this.promised.forget(source);
    }
  }

  /** A request can outlive its reply in the old generation, and all that it still reached would be carried there too. */
  release(): void {
    this.items = [];
    this.listing = this.byResource = undefined;
  }

  hasChanged(resource: object | undefined): boolean {
    return resource !== undefined && this.changed.has(resource);
  }

  /** `index` is the item's turn in this pass. It is mostly the same as before, which spares a look-up. */
  itemLike({ resource, document }: Item, index: number): Item | undefined {
    if (this.items.length === 0) return undefined;
    const likely: Item | undefined = this.items[index];
    if (likely?.resource === resource && likely.document === document) return likely;
    this.byResource ??= groupBy(this.items, (item) => item.resource);
    return this.byResource.get(resource)?.find((item) => item.document === document);
  }
}
