import { pathToRegexp } from 'path-to-regexp';
import { groupBy } from '../../../wire/index.js';
import type { Platform } from '../../nest/patch/platform.js';
import type { NestRoute } from '../../nest/read/routes.js';
import { matcherOf, spellingsOf, type Matcher, type Params } from './matching.js';
import { portableSyntax } from './path.js';

interface Routed {
  nest: NestRoute;
}

type Matched<Entry> = Entry & { params: Params };

interface Row<Entry> {
  entry: Entry;
  /** Its segments up to the first that varies, in lower case. */
  head: string;
  order: number;
  registered: string;
  path: string;
  exactly: Matcher;
  loosely: Matcher;
}

/** Bounds the work for a URL with thousands of slashes. */
const MAX_FIXED_SEGMENTS = 32;

/** A router that is not order-sensitive prefers, segment by segment, fixed text to a parameter to a wildcard. */
const rankOf = (path: string): string =>
  path
    .split('/')
    .map((segment) => (segment.includes('*') ? '2' : segment.includes(':') ? '1' : '0'))
    .join('');

const takes = (nest: NestRoute, method: string): boolean =>
  nest.method === method || nest.method === 'ALL' || (nest.method === 'GET' && method === 'HEAD');

function servesHost({ host }: NestRoute, hostname: string): boolean {
  const matches = (pattern: string | RegExp): boolean =>
    hostname.search(typeof pattern === 'string' ? pathToRegexp(pattern).regexp : pattern) >= 0;
  return !host || ([host].flat() as (string | RegExp)[]).some(matches);
}

/** Finds the routes at a URL where the router has not said: for errors, OPTIONS, 405 and the explorer. */
export class RouteTable<Entry extends Routed> {
  private readonly byHead: Map<string, Row<Entry>[]>;
  private readonly byRegistered: Map<string, Row<Entry>[]>;

  constructor(
    readonly entries: Entry[],
    private readonly inOrder: boolean,
    private readonly router: Pick<Platform, 'leadsTo'>,
  ) {
    const rows = entries.flatMap((entry, order) =>
      entry.nest.paths.map((registered): Row<Entry> => {
        const path = portableSyntax(registered);
        const head = /^(\/[^/:*{\\]+(?=\/|$))*/.exec(path)![0].toLowerCase();
        const [exactly, loosely] = [matcherOf(path, 'exactly'), matcherOf(path, 'loosely')];
        return { entry, order, registered, path, head, exactly, loosely };
      }),
    );
    this.byHead = groupBy(rows, ({ head }) => head);
    this.byRegistered = groupBy(rows, ({ registered }) => registered);
  }

  /** The routes that were registered with a path which the router has matched, and that take this method and host. */
  registeredAt(path: string, method: string, hostname = ''): Entry[] {
    const entries = this.byRegistered.get(path)?.map(({ entry }) => entry) ?? [];
    return entries.filter(({ nest }) => takes(nest, method) && servesHost(nest, hostname));
  }

  /** Every route at the path, whatever its method, the router's choice first. */
  allAt(pathname: string): Matched<Entry>[] {
    const spellings = spellingsOf(pathname);
    return [...new Set(spellings.flatMap((spelling) => this.rowsNear(spelling)))]
      .flatMap((row) => {
        const params = row.exactly(pathname) ?? this.paramsIfRouted(row, pathname, spellings);
        return params ? [{ row, params }] : [];
      })
      .sort(
        ({ row: a }, { row: b }) =>
          (this.inOrder ? 0 : rankOf(a.path).localeCompare(rankOf(b.path))) || a.order - b.order,
      )
      .map(({ row, params }) => ({ ...row.entry, params }));
  }

  at(method: string, pathname: string): Matched<Entry> | undefined {
    return takerOf(this.allAt(pathname), method);
  }

  /** Whether any other route might take a request that is meant for this one. */
  hasRivals({ nest }: Entry, pathname: string): boolean {
    return this.rowsNear(pathname).some(({ entry: { nest: other }, path }) => {
      const mayMatch = /[*{]/.test(path) || path.split('/').length === pathname.split('/').length;
      return other !== nest && (other.method === nest.method || other.method === 'ALL') && mayMatch;
    });
  }

  private rowsNear(pathname: string): Row<Entry>[] {
    let head = '';
    const heads = pathname
      .toLowerCase()
      .split('/', MAX_FIXED_SEGMENTS)
      .map((segment, index) => (head = index === 0 ? '' : `${head}/${segment}`));
    return heads.flatMap((each) => this.byHead.get(each) ?? []);
  }

  /** For a path that matches only loosely. The router's own settings decide whether it leads to the route. */
  private paramsIfRouted(row: Row<Entry>, pathname: string, spellings: string[]): Params | undefined {
    const route = { method: row.entry.nest.method, path: row.registered };
    return spellings.map(row.loosely).find((params) => params && this.router.leadsTo(pathname, { ...route, params }));
  }
}

export function takerOf<Entry extends Routed>(matches: Matched<Entry>[], method: string): Matched<Entry> | undefined {
  return matches.find(({ nest }) => takes(nest, method));
}
