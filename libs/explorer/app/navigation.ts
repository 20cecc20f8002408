import { useCallback, useEffect, useRef, useState } from 'react';
import { memberOf } from '../../client/internal.js';
import { addressedUrl, addressFor, PAGE_PATH } from './address.js';
import { onAuthorize } from './authorization.js';
import { exchange, mediaTypeOf, type Exchange } from './exchange.js';
import { ROOT_URL } from './settings.js';
import { preloadShapes } from './shapes.js';

export interface Move {
  /** `replace` keeps the history entry; `stay` also keeps focus and scrolling, as for a refresh. */
  history?: 'push' | 'replace' | 'stay';
  /** The response, when the caller has it already. */
  loaded?: Exchange;
}

export interface Page extends Exchange {
  /** Where to scroll to on arrival. Absent after a refresh. */
  scrollY?: number;
}

interface Navigation {
  page?: Page;
  isLoading: boolean;
  go: (url: string, move?: Move) => Promise<void>;
}

/** Keeps the shown page, the address bar and the history in step. */
export function useNavigation(): Navigation {
  const [page, setPage] = useState<Page>();
  const [isLoading, setLoading] = useState(true);
  const latest = useRef<AbortController>(undefined);

  const go = useCallback(async (url: string, { history: mode = 'push', loaded }: Move = {}): Promise<void> => {
    latest.current?.abort();
    const { signal } = (latest.current = new AbortController());
    setLoading(true);
    let next = loaded ?? (await exchange({ url }, signal));
    // The page may be hosted at a path of its own, where there is no document.
    const isPageItself = new URL(url).pathname === PAGE_PATH && mediaTypeOf(next.response) === 'text/html';
    if (isPageItself && next.response?.ok) next = await exchange({ url: ROOT_URL }, signal);
    if (next.resource) await preloadShapes(next.resource).catch(() => undefined);
    if (signal.aborted) return;

    const address = addressFor(next);
    if (mode === 'push' && address !== location.href) {
      history.replaceState({ scrollY }, '');
      history.pushState(null, '', address);
    } else {
      history.replaceState(history.state, '', address);
    }
    const remembered = mode === 'push' ? 0 : Number(memberOf(history.state, 'scrollY') ?? 0);
    setPage({ ...next, scrollY: mode === 'stay' ? undefined : remembered });
    setLoading(false);
  }, []);

  useEffect(() => {
    const arrive = (): void => void go(addressedUrl(), { history: 'replace' });
    arrive();
    addEventListener('popstate', arrive);
    const stopListening = onAuthorize(() => void go(addressedUrl(), { history: 'stay' }));
    return () => {
      removeEventListener('popstate', arrive);
      stopListening();
    };
  }, [go]);

  return { page, isLoading, go };
}
