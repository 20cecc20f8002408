import { useCallback, useEffect, useRef, useState } from 'react';
import { memberOf } from '../../client/internal.js';
import { addressedUrl, addressFor, PAGE_PATH } from './address.js';
import { authorization, onAuthorize, session } from './authorization.js';
import { exchange, mediaTypeOf, type Exchange } from './exchange.js';
import { switchPosition } from './scrolling.js';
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
  /** How many loads have begun. */
  loads: number;
  go: (url: string, move?: Move) => Promise<void>;
}

export const canGoBack = (): boolean => memberOf(history.state, 'canGoBack') === true;

async function load(url: string, loaded: Exchange | undefined, signal: AbortSignal): Promise<Exchange> {
  // What was asked for before signing in is not what this caller would get.
  const isUsable = loaded && (loaded.request.headers?.authorization ?? '') === authorization();
  let next = isUsable ? loaded : await exchange({ url }, signal);
  // The page may be hosted at a path of its own, where there is no document.
  const isPageItself = new URL(url).pathname === PAGE_PATH && mediaTypeOf(next.response) === 'text/html';
  if (isPageItself && next.response?.ok) next = await exchange({ url: ROOT_URL }, signal);
  if (next.resource) await preloadShapes(next.resource).catch(() => undefined);
  return next;
}

/** Keeps the shown page, the address bar and the history in step, for as long as the present token lasts. */
export function useNavigation(): Navigation {
  const [{ number, ended }] = useState(session);
  const [page, setPage] = useState<Page>();
  const [isLoading, setLoading] = useState(true);
  const [loads, setLoads] = useState(0);
  const latest = useRef<AbortController>(undefined);

  const go = useCallback(
    async (url: string, { history: mode = 'push', loaded }: Move = {}): Promise<void> => {
      if (ended.aborted) return;
      latest.current?.abort();
      const { signal } = (latest.current = new AbortController());
      setLoading(true);
      setLoads((count) => count + 1);
      const next = await load(url, loaded, signal);
      if (signal.aborted || ended.aborted) return;

      const address = addressFor(next);
      if (mode === 'push' && address !== location.href) history.pushState(null, '', address);
      // An entry without a state is new, and so the history's last.
      history.replaceState(history.state ?? { canGoBack: history.length > 1 }, '', address);
      const remembered = switchPosition();
      setPage({ ...next, scrollY: { push: 0, replace: remembered, stay: undefined }[mode] });
      setLoading(false);
    },
    [ended],
  );

  useEffect(() => {
    const arrive = (): void => void go(addressedUrl(), { history: 'replace' });
    const refresh = (): void => void go(addressedUrl(), { history: 'stay' });
    if (number === 0) arrive();
    else refresh();
    addEventListener('popstate', arrive, { signal: ended });
    return onAuthorize(refresh);
  }, [go, number, ended]);

  return { page, isLoading, loads, go };
}
