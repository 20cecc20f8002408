const ENDS: readonly PropertyKey[] = ['end', 'send', 'json', 'redirect', 'sendStatus', 'sendFile', 'render'];
const SETS_A_HEADER: readonly PropertyKey[] = ['setHeader', 'header', 'set'];
const GETS_A_HEADER: readonly PropertyKey[] = ['getHeader', 'get'];

const LISTENS: readonly PropertyKey[] = ['on', 'once', 'addListener'];

export interface ResponseWatcher {
  ended(): void;
  headerSet(name: string, value: unknown): void;
  listenerAdded(event: string, listener: () => void): void;
}

/** Stands in for a response of either adapter, so that a guard can neither set the real one's headers nor redirect it. */
export function inertResponse(watcher: ResponseWatcher): object {
  const members: Record<PropertyKey, unknown> = {
    then: undefined,
    statusCode: 200,
    headersSent: false,
    sent: false,
    writableEnded: false,
    finished: false,
    destroyed: false,
    locals: {},
  };
  const response: object = new Proxy(members, {
    get(_members, name): unknown {
      if (Object.hasOwn(members, name)) return members[name];
      if (name === 'raw') return response;
      return (header: unknown, value: unknown): object | undefined => {
        if (ENDS.includes(name)) watcher.ended();
        if (SETS_A_HEADER.includes(name) && typeof header === 'string') watcher.headerSet(header, value);
        if (LISTENS.includes(name)) watcher.listenerAdded(header as string, value as () => void);
        return GETS_A_HEADER.includes(name) ? undefined : response;
      };
    },
  });
  return response;
}
