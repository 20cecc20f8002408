import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import type { Probe } from './server.js';
import { VARIANTS, type Variant } from './variants.js';

export const PLATFORMS = ['express', 'fastify'];

export interface Call {
  path: string;
  method?: string;
  body?: string;
  headers?: Record<string, string>;
  status?: number;
}

export type Server = Awaited<ReturnType<typeof launch>>;

/** With a database, the server is the issue tracker. */
export async function launch(
  platform: string,
  variant: Variant,
  furtherResources = 0,
  tracker?: { url: string; hasLocks: boolean },
) {
  const folder = process.env.BENCH_PROFILES;
  const profiling = ['--cpu-prof', `--cpu-prof-dir=${folder}`, `--cpu-prof-name=${platform}-${variant}.cpuprofile`];
  const child = fork(new URL('server.js', import.meta.url), [platform, variant, `${furtherResources}`], {
    execArgv: ['--expose-gc', '--no-memory-reducer', ...(folder ? profiling : [])],
    env: { ...process.env, BENCH_TRACKER_URL: tracker?.url, BENCH_TRACKER_LOCKS: `${tracker?.hasLocks}` },
  });
  child.on('exit', (code) => {
    if (code) throw new Error(`The ${variant} server stopped.`);
  });
  const [{ origin, startUp }] = (await once(child, 'message')) as [{ origin: string; startUp: number }];
  const agent = new Agent({ keepAlive: true });

  const probe = async (name: Probe): Promise<number> => (child.send(name), (await once(child, 'message'))[0]);

  /** Gives the number of bytes in the response. */
  function send({ path, method, body, headers, status = 200 }: Call): Promise<number> {
    return new Promise((resolve, reject) => {
      const all = { ...VARIANTS[variant].headers, ...(body && { 'content-type': 'application/json' }), ...headers };
      const options = { agent, method, headers: all };
      const sent = request(origin + path, options, (response) => {
        const { accept } = VARIANTS[variant].headers ?? {};
        // A server that fell back on HAL would be measured under the wrong name.
        if (accept && !response.headers['content-type']?.startsWith(accept))
          reject(new Error(`${path} did not give ${accept}`));
        let bytes = 0;
        response.on('data', (chunk: Buffer) => (bytes += chunk.length));
        response.on('end', () =>
          response.statusCode === status ? resolve(bytes) : reject(new Error(`${path} gave ${response.statusCode}`)),
        );
      });
      sent.on('error', reject).end(body);
    });
  }

  /** The server's CPU time for one such request, in microseconds. */
  async function cost(call: Call, times: number): Promise<number> {
    const before = await probe('cpu');
    for (let count = 0; count < times; count++) await send(call);
    return ((await probe('cpu')) - before) / times;
  }

  const stop = () => (agent.destroy(), child.disconnect(), once(child, 'exit'));
  return { startUp, probe, send, cost, stop };
}

/** V8 compiles code that runs once for each request only after thousands of them, on threads whose time counts too. */
const REQUESTS_TO_SETTLE = 25_000;

export async function settle(servers: Server[], call: Call): Promise<void> {
  if (!process.env.BENCH_COLD) await Promise.all(servers.map((server) => server.cost(call, REQUESTS_TO_SETTLE)));
}

/** The machine's speed drifts, so the servers take many short turns. Gives each one's mean cost. */
export async function interleaved(servers: Server[], call: Call, perTurn: number, turns: number): Promise<number[]> {
  for (const server of servers) await server.cost(call, perTurn * turns);
  const totals = servers.map(() => 0);
  for (let turn = 0; turn < turns; turn++) {
    const order = [...servers.keys()].map((index) => (index + turn) % servers.length);
    for (const index of order) totals[index] += (await servers[index].cost(call, perTurn)) / turns;
  }
  return totals;
}

/** The median, then the least and the most. */
export function spread(values: number[], digits = 2): string {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(digits));
  return `${sorted[sorted.length >> 1]} (${sorted[0]}–${sorted.at(-1)})`;
}

export function printTable(title: string, [head, ...rows]: string[][]): void {
  console.log(
    [`\n${title}\n`, ...[head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`)].join('\n'),
  );
}
