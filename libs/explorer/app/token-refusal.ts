import { authorization, onAuthorize } from './authorization.js';
import { stored } from './storage.js';
import { createStore } from './store.js';

const KEY = 'halyard.refusal';
const refusal = createStore(stored((storage) => storage.getItem(KEY)) ?? '');

function remember(request: string): void {
  stored((storage) => (request ? storage.setItem(KEY, request) : storage.removeItem(KEY)));
  refusal.set(request);
}
onAuthorize(() => remember(''));

/** A public page answers any token, so only the request that was refused can show that the token is good after all. */
export function noteAnswer(url: string, { method, headers }: RequestInit, response: Response): void {
  if (new Headers(headers).get('authorization') !== authorization()) return;
  const request = `${method} ${new URL(url).pathname}`;
  if (response.status === 401) remember(request);
  else if (response.ok && request === refusal.get()) remember('');
}

/** The method and path for which the server refused the present token. Empty when it has not. */
export const useTokenRefusal = refusal.use;
