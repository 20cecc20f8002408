import { interleaved, launch, printTable, spread, type Call, type Server } from './harness.js';

const RESOURCES = 200;
const ITEMS_PER_MEASURE = 100_000;

async function perItem(server: Server, count: number): Promise<{ time: number; memory: number }> {
  const call = { path: `/invoices?count=${count}` };
  const times = ITEMS_PER_MEASURE / count;
  const time = (await server.cost(call, times)) / count;
  await server.probe('countAllocations');
  let sent = 0;
  for (let done = 0; done < times; done++) sent += await server.send(call);
  return { time, memory: ((await server.probe('allocated')) + sent) / ITEMS_PER_MEASURE };
}

async function round(platform: string): Promise<Record<string, number>> {
  // One at a time, since start-up is measured by the clock.
  const servers: Server[] = [];
  for (const variant of ['plain', 'halyard'] as const)
    for (const resources of [0, RESOURCES]) servers.push(await launch(platform, variant, resources));
  const [, largePlain, small, large] = servers;
  const [few, many] = await interleaved([small, large], { path: '/invoices/3' }, 100, 30);
  await perItem(small, 1000);
  const [thousand, tenThousand] = [await perItem(small, 1000), await perItem(small, 10_000)];
  for (const server of servers) server.stop();
  return {
    'Seconds added to start-up, with 200 resources and 1,000 routes': (large.startUp - largePlain.startUp) / 1000,
    'CPU per request with those routes, to without them': many / few,
    'CPU per item at 10,000 items, to that at 1,000': tenThousand.time / thousand.time,
    'Bytes allocated per item at 10,000 items, to those at 1,000': tenThousand.memory / thousand.memory,
  };
}

export async function measureScale(platform: string, rounds: number): Promise<void> {
  const results: Record<string, number>[] = [];
  while (results.length < rounds) results.push(await round(platform));
  const rows = Object.keys(results[0]).map((name) => [name, spread(results.map((result) => result[name]))]);
  printTable(`Scale on ${platform}`, [['', `median (range) of ${rounds} rounds`], ...rows]);
}

const MIX: ((id: number) => Call)[] = [
  (id) => ({ path: `/invoices/${id % 10_000}` }),
  (id) => ({ path: `/invoices?count=5&from=${id}` }),
  (id) => ({ path: `/awaited/${id % 10_000}` }),
  (id) => ({ path: `/invoices/${id + 10_000}`, status: 404 }),
  (id) => ({ path: `/invoices/${id % 10_000}`, method: 'PUT', body: '{"entries":[]}' }),
  (id) => ({ path: `/invoices/${id % 10_000}`, method: 'PUT', body: `{"entries":${id}}`, status: 400 }),
  (id) => ({ path: `/invoices/${id % 10_000}`, method: 'OPTIONS' }),
  () => ({ path: '/schemas/1.0.0/invoice.json' }),
];

/** Each request names a host, an id and an `Accept` that no other does. */
export async function measureHeap(platform: string): Promise<void> {
  const server = await launch(platform, 'halyard');
  let sent = 0;
  async function heapAfter(total: number): Promise<string> {
    const client = async () => {
      while (sent < total) {
        const id = sent++;
        await server.send({
          ...MIX[id % MIX.length](id),
          headers: { host: `host-${id}.example`, accept: `application/hal+json, x/${id}` },
        });
      }
    };
    await Promise.all([client(), client(), client(), client()]);
    return ((await server.probe('liveHeap')) / 2 ** 20).toFixed(1);
  }
  const heaps = [await heapAfter(20_000), await heapAfter(120_000), await heapAfter(220_000)];
  server.stop();
  printTable(`Live heap on ${platform}, in MiB`, [
    ['after 20,000 mixed requests', '100,000 more', '200,000 more'],
    heaps,
  ]);
}
