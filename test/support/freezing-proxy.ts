import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** Stands before a database. Frozen, it accepts connections and holds back every byte, as a stopped server does. */
export async function freezingProxy(databaseUrl: string) {
  const { hostname, port } = new URL(databaseUrl);
  const sockets = new Set<Socket>();
  let held: (() => void)[] | undefined;
  let trigger: RegExp | undefined;
  const pass = (step: () => void) => (held ? held.push(step) : step());

  function forward(from: Socket, to: Socket) {
    sockets.add(from);
    from.on('data', (bytes) => {
      if (trigger?.test(bytes.toString('latin1'))) held ??= [];
      pass(() => to.write(bytes));
    });
    from.on('error', () => undefined).on('close', () => pass(() => to.end()));
  }
  const server = createServer((client) => {
    const database = connect(Number(port || 5432), hostname);
    forward(client, database);
    forward(database, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${(server.address() as AddressInfo).port}` }).href,
    freeze: () => void (held ??= []),
    /** Freezes as soon as such bytes come by, and holds them back too. */
    freezeAt: (pattern: RegExp) => void (trigger = pattern),
    thaw() {
      const steps = held ?? [];
      held = trigger = undefined;
      steps.forEach((step) => step());
    },
    /** Drops all connections, and refuses new ones. */
    close() {
      server.close();
      sockets.forEach((socket) => socket.destroy());
    },
  };
}
