import { useSyncExternalStore } from 'react';
import { stored } from './storage.js';

const KEY = 'halyard.authorization';
const listeners = new Set<() => void>();

/** The time for which one token is in use, with the time without any before it. */
export interface Session {
  /** Counts from 0, since the page was loaded. */
  number: number;
  /** Aborted when the token is changed or removed. */
  ended: AbortSignal;
}

let current = stored((storage) => storage.getItem(KEY)) ?? '';
let ending = new AbortController();
let running: Session = { number: 0, ended: ending.signal };

export const authorization = (): string => current;
export const session = (): Session => running;

/** Takes a whole header value, or a bare token. An empty one signs out. */
export function authorize(text: string): void {
  const value = text.trim().replace(/^authorization:\s*/i, '');
  const previous = current;
  current = !value || value.includes(' ') ? value : `Bearer ${value}`;
  stored((storage) => (current ? storage.setItem(KEY, current) : storage.removeItem(KEY)));
  if (previous && previous !== current) {
    ending.abort();
    ending = new AbortController();
    running = { number: running.number + 1, ended: ending.signal };
  }
  for (const listener of listeners) listener();
}

// Back may bring this page out of the browser's memory, after a later page of the tab has changed the token.
addEventListener('pageshow', ({ persisted }) => {
  const latest = stored((storage) => storage.getItem(KEY) ?? '') ?? current;
  if (persisted && latest !== current) authorize(latest);
});

export function onAuthorize(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useAuthorization = (): string => useSyncExternalStore(onAuthorize, authorization);
export const useSession = (): Session => useSyncExternalStore(onAuthorize, session);

/** A store that ends with the token. What was gathered before there was one passes to the first. */
export function ofToken<T>(make: () => T): () => T {
  let [owner, store] = [running, make()];
  onAuthorize(() => {
    if (owner !== running) [owner, store] = [running, make()];
  });
  return () => store;
}
