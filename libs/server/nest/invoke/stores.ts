import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import { memoized } from '../../../wire/index.js';
import type { Application } from '../read/application.js';

// The application's `AsyncLocalStorage` stores. Work that stands for a request of its own gets copies, so that what a
// guard finds about one key does not count for another.

type Storage = AsyncLocalStorage<unknown>;
type Store = Map<PropertyKey, unknown> | Record<PropertyKey, unknown>;

/** Runs no getter and no trap of a proxy, which may throw outside a request. */
function selfAndMembersOf(value: unknown): unknown[] {
  if (Object(value) !== value || types.isProxy(value)) return [];
  const members = Object.values(Object.getOwnPropertyDescriptors(value)).map((member): unknown => member.value);
  return [value, ...members.filter((member) => !types.isProxy(member))];
}

/** Those that a provider is or holds, as nestjs-cls's `ClsService` does. Node lists no others. */
const storagesOf = memoized(({ container }: Application): Storage[] => {
  const providers = [...container.getModules().values()].flatMap((module) => [...module.providers.values()]);
  const found = providers.flatMap(({ instance, metatype }) => [instance, metatype].flatMap(selfAndMembersOf));
  return [...new Set(found.filter((value): value is Storage => value instanceof AsyncLocalStorage))];
});

/** Anything else is a handle, such as a transaction, that a copy would break. */
const isData = (store: unknown): store is Store =>
  typeof store === 'object' &&
  store !== null &&
  !types.isProxy(store) &&
  [Object.prototype, Map.prototype, null].includes(Object.getPrototypeOf(store) as object | null);

const copyOf = (store: Store): Store => (store instanceof Map ? new Map(store) : { ...store });

const entriesOf = (store: Store): [PropertyKey, unknown][] =>
  store instanceof Map ? [...store] : Reflect.ownKeys(store).map((key) => [key, store[key]]);

/** A copy of each store that is in use now. */
export class StoreCopies {
  private constructor(private readonly copies: [Storage, Store][]) {}

  /** Undefined where there is nothing to copy. */
  static of(application: Application): StoreCopies | undefined {
    let copies: [Storage, Store][] | undefined;
    for (const storage of storagesOf(application)) {
      const store = storage.getStore();
      if (isData(store)) (copies ??= []).push([storage, copyOf(store)]);
    }
    return copies && new StoreCopies(copies);
  }

  run<T>(work: () => T): T {
    return this.copies.reduce(
      (inner, [storage, copy]) =>
        (): T =>
          storage.run(copy, inner),
      work,
    )();
  }

  /** Gives a function that repeats all later writes to these copies, in the stores in use where it is called. */
  watchWrites(): () => void {
    const watched = this.copies.map(([storage, copy]) => ({ storage, copy, before: new Map(entriesOf(copy)) }));
    return () => {
      for (const { storage, copy, before } of watched) {
        const store = storage.getStore();
        if (!isData(store)) continue;
        const after = new Map(entriesOf(copy));
        for (const key of before.keys()) {
          if (after.has(key)) continue;
          if (store instanceof Map) store.delete(key);
          else Reflect.deleteProperty(store, key);
        }
        for (const [key, value] of after) {
          if (before.get(key) === value) continue;
          if (store instanceof Map) store.set(key, value);
          else Reflect.set(store, key, value);
        }
      }
    };
  }
}

export const runWith = <T>(copies: StoreCopies | undefined, work: () => T): T => (copies ? copies.run(work) : work());
