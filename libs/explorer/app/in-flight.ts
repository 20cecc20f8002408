import { ofToken, session } from './authorization.js';
import { createStore } from './store.js';

const PATIENCE_MS = 4000;

export interface Overdue {
  method: string;
  url: string;
  stop: () => void;
}

const overdue = ofToken(() => createStore<Overdue[]>([]));

/** The requests that have gone unanswered for a while. */
export const useOverdue = (): Overdue[] => overdue().use();

/** The reason of a request that the user gave up on. */
export const STOPPED = new Error('You stopped waiting');

/**
 * Runs a request, and lists it as overdue while it takes long. Once its token has ended it never settles, so that
 * nothing which waited for it goes on under the next. A read is then aborted; a write is left to arrive.
 */
export async function inFlight<T>(
  { method = 'GET', url, signal }: { method?: string; url: string; signal?: AbortSignal | null },
  run: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const [{ ended }, list, stopping] = [session(), overdue(), new AbortController()];
  const entry: Overdue = { method, url, stop: () => stopping.abort(STOPPED) };
  const timer = setTimeout(() => list.set([...list.get(), entry]), PATIENCE_MS);
  try {
    return await run(AbortSignal.any([stopping.signal, signal ?? [], method === 'GET' ? ended : []].flat()));
  } finally {
    clearTimeout(timer);
    if (list.get().includes(entry)) list.set(list.get().filter((each) => each !== entry));
    if (ended.aborted) await new Promise(() => undefined);
  }
}
