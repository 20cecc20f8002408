import { useSyncExternalStore } from 'react';

// Session storage ends with the tab. Where it is blocked, the value lasts until the page is reloaded.
const KEY = 'halyard.authorization';
const listeners = new Set<() => void>();

function stored<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

let current = stored((storage) => storage.getItem(KEY)) ?? '';

export const authorization = (): string => current;

/** Takes a whole header value, or a bare token. An empty one signs out. */
export function authorize(text: string): void {
  const value = text.trim().replace(/^authorization:\s*/i, '');
  current = !value || value.includes(' ') ? value : `Bearer ${value}`;
  stored((storage) => (current ? storage.setItem(KEY, current) : storage.removeItem(KEY)));
  for (const listener of listeners) listener();
}

export function onAuthorize(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useAuthorization = (): string => useSyncExternalStore(onAuthorize, authorization);

/** A store that ends with the token. What was gathered before there was one passes to the first. */
export function ofToken<T>(make: () => T): () => T {
  let [owner, store] = [current, make()];
  onAuthorize(() => {
    if (owner && owner !== current) store = make();
    owner = current;
  });
  return () => store;
}
