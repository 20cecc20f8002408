import { memberOf } from '../../client/internal.js';
import { ofToken } from './authorization.js';
import { stored } from './storage.js';

const KEY = 'halyard.scrolling';
const MAX_KEPT = 100;
const USER_EVENTS = ['wheel', 'keydown', 'pointerdown'];

// The browser would restore a position before the page's data has arrived.
history.scrollRestoration = 'manual';

function takeStored(storage: Storage): Map<string, number> {
  const text = storage.getItem(KEY) ?? '[]';
  storage.removeItem(KEY);
  return new Map(JSON.parse(text) as [string, number][]);
}

// They are not in `history.state`: when Back is heard of, the entry that was left can no longer be written.
const positions = ofToken(() => stored(takeStored) ?? new Map<string, number>());
let shownEntry: string | undefined;

function notePosition(): void {
  if (shownEntry) positions().set(shownEntry, scrollY);
}

addEventListener('pagehide', () => {
  notePosition();
  stored((storage) => storage.setItem(KEY, JSON.stringify([...positions()].slice(-MAX_KEPT))));
});

/** Notes the position of the page that is about to go, and gives that of the history's current entry. */
export function switchPosition(): number {
  notePosition();
  const known = memberOf(history.state, 'entry');
  shownEntry = typeof known === 'string' ? known : String(Math.random());
  history.replaceState({ ...(history.state as object), entry: shownEntry }, '');
  return positions().get(shownEntry) ?? 0;
}

/** Scrolls there, and again while a long page is still being drawn, until the user takes over. */
export function scrollBackTo(top: number): () => void {
  const listening = new AbortController();
  const observer = new ResizeObserver(scroll);
  function stop(): void {
    observer.disconnect();
    listening.abort();
  }
  function scroll(): void {
    scrollTo(0, top);
    if (scrollY >= Math.floor(top)) stop();
  }
  observer.observe(document.body);
  for (const name of USER_EVENTS) addEventListener(name, stop, { signal: listening.signal, passive: true });
  scroll();
  return stop;
}
