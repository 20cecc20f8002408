const ENDS: readonly PropertyKey[] = ['end', 'send', 'json', 'redirect', 'sendStatus'];
const SETS_THE_STATUS: readonly PropertyKey[] = ['status', 'code', 'writeHead', 'sendStatus'];
const SETS_A_HEADER: readonly PropertyKey[] = ['setHeader', 'header', 'set'];
const GETS_A_HEADER: readonly PropertyKey[] = ['getHeader', 'get'];

export interface ResponseWatcher {
  ended(status: number): void;
  headerSet(name: string, value: unknown): void;
}

/** Stands in for a response of either adapter, so that a guard can neither set the real one's headers nor redirect it. */
export function inertResponse(watcher: ResponseWatcher): object {
  const members: Record<PropertyKey, unknown> = {
    then: undefined,
    headersSent: false,
    sent: false,
    statusCode: 200,
    locals: {},
  };
  const response: object = new Proxy(members, {
    get(_members, name): unknown {
      if (Object.hasOwn(members, name)) return members[name];
      if (name === 'raw') return response;
      return (first: unknown, second: unknown): object | undefined => {
        if (SETS_THE_STATUS.includes(name)) members.statusCode = first;
        if (ENDS.includes(name)) watcher.ended(Number(members.statusCode));
        if (SETS_A_HEADER.includes(name) && typeof first === 'string') watcher.headerSet(first, second);
        return GETS_A_HEADER.includes(name) ? undefined : response;
      };
    },
  });
  return response;
}
