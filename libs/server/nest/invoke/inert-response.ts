const ENDS: readonly PropertyKey[] = ['end', 'send', 'json', 'redirect', 'sendStatus', 'sendFile', 'render'];
const SETS_A_HEADER: readonly PropertyKey[] = ['setHeader', 'header', 'set'];
const GETS_A_HEADER: readonly PropertyKey[] = ['getHeader', 'get'];

const LISTENS: readonly PropertyKey[] = ['on', 'once', 'addListener'];

export interface ResponseWatcher {
  ended(): void;
  headerSet(name: string, value: unknown): void;
  listenerAdded(event: string, listener: () => void): void;
}

const AT_FIRST: Record<PropertyKey, unknown> = {
  then: undefined,
  statusCode: 200,
  headersSent: false,
  sent: false,
  writableEnded: false,
  finished: false,
  destroyed: false,
};
const WATCHER = Symbol('watcher');

class Written {
  [member: PropertyKey]: unknown;
  readonly [WATCHER]: ResponseWatcher;

  constructor(watcher: ResponseWatcher) {
    this[WATCHER] = watcher;
  }
}

const INERT: ProxyHandler<Written> = {
  get(written, name, response: object): unknown {
    if (Object.hasOwn(written, name)) return written[name];
    if (Object.hasOwn(AT_FIRST, name)) return AT_FIRST[name];
    if (name === 'locals') return (written.locals = {});
    if (name === 'raw') return response;
    const watcher = written[WATCHER];
    return (header: unknown, value: unknown): object | undefined => {
      if (ENDS.includes(name)) watcher.ended();
      if (SETS_A_HEADER.includes(name) && typeof header === 'string') watcher.headerSet(header, value);
      if (LISTENS.includes(name)) watcher.listenerAdded(header as string, value as () => void);
      return GETS_A_HEADER.includes(name) ? undefined : response;
    };
  },
};

/** Stands in for a response of either adapter, so that a guard can neither set the real one's headers nor redirect it. */
export const inertResponse = (watcher: ResponseWatcher): object => new Proxy(new Written(watcher), INERT);
