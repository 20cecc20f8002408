import { useSyncExternalStore } from 'react';

export interface Store<T> {
  get: () => T;
  set: (value: T) => void;
  /** The hook by which a component follows the value. */
  use: () => T;
}

/** A value that is changed outside React, and drawn in it. */
export function createStore<T>(value: T): Store<T> {
  const listeners = new Set<() => void>();
  const get = (): T => value;
  function subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }
  function set(next: T): void {
    value = next;
    for (const listener of listeners) listener();
  }
  return { get, set, use: () => useSyncExternalStore(subscribe, get) };
}
