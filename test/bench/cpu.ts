import { interleaved, launch, printTable, settle, spread, type Call } from './harness.js';
import { VARIANTS, type Variant } from './variants.js';

interface Load {
  title: string;
  call: Call;
  perTurn: number;
  turns: number;
}

const entries = [1, 2, 3].map((units) => ({ code: `R-${units}`, text: 'Braided rope', units, rate: 2.25 }));
const write = { path: '/invoices/3', method: 'PUT', body: JSON.stringify({ entries }) };

export const CASES = {
  '1': { title: '1 item', call: { path: '/invoices/3' }, perTurn: 100, turns: 30 },
  '100': { title: '100', call: { path: '/invoices?count=100' }, perTurn: 12, turns: 20 },
  '1000': { title: '1,000', call: { path: '/invoices?count=1000' }, perTurn: 2, turns: 15 },
  '10000': { title: '10,000', call: { path: '/invoices?count=10000' }, perTurn: 1, turns: 5 },
  write: { title: 'validated PUT', call: write, perTurn: 50, turns: 30 },
  async: { title: '100, async policy', call: { path: '/awaited?count=100' }, perTurn: 12, turns: 20 },
} satisfies Record<string, Load>;
export type Case = keyof typeof CASES;

/** The rows below plain Nest, and the columns. */
export interface Table {
  variants: Variant[];
  cases: Case[];
}

/** For each case, each variant's cost. Two processes of the same code differ too, so each round starts fresh ones. */
async function round(platform: string, { variants, cases }: Table): Promise<number[][]> {
  const servers = await Promise.all(variants.map((variant) => launch(platform, variant)));
  // A list of one item takes the same way as a long one.
  const shortCalls = cases
    .map((name) => CASES[name].call)
    .map((call) => ({ ...call, path: call.path.replace(/=\d+$/, '=1') }));
  for (const call of new Map(shortCalls.map((each) => [JSON.stringify(each), each])).values())
    await settle(servers, call);
  const costs: number[][] = [];
  for (const { call, perTurn, turns } of cases.map((name) => CASES[name]))
    costs.push(await interleaved(servers, call, perTurn, turns));
  await Promise.all(servers.map((server) => server.stop()));
  return costs;
}

export async function measureCpu(platform: string, rounds: number, table: Table): Promise<void> {
  const { cases } = table;
  const variants = [...new Set<Variant>(['plain', ...table.variants])];
  const results: number[][][] = [];
  while (results.length < rounds) results.push(await round(platform, { variants, cases }));

  function cell(row: number, column: number): string {
    const costs = results.map((result) => result[column]);
    const figures = costs.map((cost) => (row === 0 ? cost[0] : cost[row] / cost[0]));
    return row === 0 ? `${spread(figures, 0)} µs` : spread(figures);
  }
  printTable(`Server CPU per request on ${platform}, as a ratio to plain Nest: median (range) of ${rounds} rounds`, [
    ['', ...cases.map((name) => CASES[name].title)],
    ...variants.map((variant, row) => [VARIANTS[variant].title, ...cases.map((_, column) => cell(row, column))]),
  ]);
}
