import { createContext, useContext, useEffect, useState, type RefObject } from 'react';
import type { Resource } from '../../client/index.js';
import { isRecord } from '../../client/internal.js';
import { ofToken } from './authorization.js';
import { client } from './exchange.js';
import type { Related } from './relations.js';
import { titleOf } from './words.js';

const MAX_REQUESTS = 200;
/** Fewer than a browser's connections to one host, so that the next page never waits for names. */
const LANES = 3;

/** The names that one response of the page needs. A refresh or a write brings another, which asks anew. */
class Names {
  private readonly asked = new Map<string, Promise<string | undefined>>();
  private readonly lanes: Promise<unknown>[] = Array.from({ length: LANES }, () => Promise.resolve());
  /** How many places still show each URL. */
  private readonly shown = new Map<string, number>();

  async of(url: string, signal: AbortSignal): Promise<string | undefined> {
    const count = (step: number): void => void this.shown.set(url, (this.shown.get(url) ?? 0) + step);
    count(1);
    signal.addEventListener('abort', () => count(-1));
    if (!this.asked.has(url) && this.asked.size < MAX_REQUESTS) {
      const name = this.lanes.shift()!.then(() => this.load(url));
      this.lanes.push(name);
      this.asked.set(url, name);
    }
    return this.asked.get(url);
  }

  private async load(url: string): Promise<string | undefined> {
    if (!this.shown.get(url)) return void this.asked.delete(url);
    const resource = await client.get(url, { signal: AbortSignal.timeout(10_000) }).catch(() => undefined);
    if (isRecord(resource?.document)) return titleOf(resource);
    if (!resource?.response?.bodyUsed) void resource?.response?.body?.cancel();
    return undefined;
  }
}

const namesByPage = ofToken(() => new WeakMap<object, Names>());

/** The page's resource. Outside of one, nothing is fetched. */
export const PageContext = createContext<Resource<unknown> | undefined>(undefined);

/** A related resource's name, fetched once the element comes into view. Undefined until then, or if it is refused. */
export function useName(related: Related | undefined, element: RefObject<Element | null>): string | undefined {
  const page = useContext(PageContext);
  const [fetched, setFetched] = useState<{ page: object; url: string; name?: string }>();
  const url = related?.isReadable && !related.name ? related.url : undefined;

  useEffect(() => {
    if (!page || !url || !element.current) return;
    const names = namesByPage().get(page) ?? new Names();
    namesByPage().set(page, names);
    const leaving = new AbortController();
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      void names.of(url, leaving.signal).then((name) => leaving.signal.aborted || setFetched({ page, url, name }));
    });
    observer.observe(element.current);
    return () => {
      observer.disconnect();
      leaving.abort();
    };
  }, [page, url, element]);

  return related?.name ?? (fetched && fetched.page === page && fetched.url === url ? fetched.name : undefined);
}
