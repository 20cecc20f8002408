import { interleaved, launch, printTable, spread, type Call } from './harness.js';
import { VARIANTS, type Variant } from './variants.js';

const entries = [1, 2, 3].map((units) => ({ code: `R-${units}`, text: 'Braided rope', units, rate: 2.25 }));

const LOADS: { name: string; call: Call; perTurn: number; turns: number }[] = [
  { name: '1 item', call: { path: '/invoices/3' }, perTurn: 100, turns: 30 },
  { name: '100', call: { path: '/invoices?count=100' }, perTurn: 12, turns: 20 },
  { name: '1,000', call: { path: '/invoices?count=1000' }, perTurn: 2, turns: 15 },
  { name: '10,000', call: { path: '/invoices?count=10000' }, perTurn: 1, turns: 5 },
  {
    name: 'validated PUT',
    call: { path: '/invoices/3', method: 'PUT', body: JSON.stringify({ entries }) },
    perTurn: 50,
    turns: 30,
  },
  { name: '100, async policy', call: { path: '/awaited?count=100' }, perTurn: 12, turns: 20 },
];

/** Two processes of the same code differ too, so each round starts fresh ones. */
export async function measureCpu(
  platform: string,
  rounds: number,
  variants = Object.keys(VARIANTS) as Variant[],
): Promise<void> {
  const costs: number[][][] = [];
  while (costs.length < rounds) {
    const servers = await Promise.all(variants.map((variant) => launch(platform, variant)));
    const round: number[][] = [];
    for (const { call, perTurn, turns } of LOADS) round.push(await interleaved(servers, call, perTurn, turns));
    costs.push(round);
    for (const server of servers) server.stop();
  }
  const cell = (load: number, variant: number) =>
    variant === 0
      ? `${spread(
          costs.map((round) => round[load][0]),
          0,
        )} µs`
      : spread(costs.map((round) => round[load][variant] / round[load][0]));
  printTable(`Server CPU per request on ${platform}, as a ratio to plain Nest: median (range) of ${rounds} rounds`, [
    ['', ...LOADS.map(({ name }) => name)],
    ...variants.map((variant, index) => [VARIANTS[variant], ...LOADS.map((_, load) => cell(load, index))]),
  ]);
}
