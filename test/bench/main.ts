// npm run bench -- [cpu] [permissions] [scale] [heap] [refusals]
//   [--rounds N] [--platform NAME] [--only VARIANTS|SHAPE] [--typical]
import 'reflect-metadata';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measureCpu } from './cpu.js';
import { PLATFORMS } from './harness.js';
import { measurePermissions } from './permissions.js';
import { measureRefusals } from './refusals.js';
import { measureHeap, measureScale } from './scale.js';
import type { Variant } from './variants.js';

const options = {
  rounds: { type: 'string', default: '5' },
  platform: { type: 'string' },
  only: { type: 'string' },
  typical: { type: 'boolean' },
} as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const rounds = Number(values.rounds);
// The servers inherit it.
if (values.typical) process.env.BENCH_TYPICAL = '1';

const PARTS: Record<string, (platform: string) => Promise<void>> = {
  cpu: (platform) =>
    measureCpu(platform, rounds, values.only ? ['plain', ...(values.only.split(',') as Variant[])] : undefined),
  permissions: (platform) => measurePermissions(platform, rounds),
  scale: (platform) => measureScale(platform, rounds),
  heap: measureHeap,
  refusals: (platform) => measureRefusals(platform, rounds, values.only),
};

console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (!PARTS[part]) throw new Error(`There is no part "${part}". Name any of: ${Object.keys(PARTS).join(', ')}.`);
  for (const platform of values.platform ? [values.platform] : PLATFORMS) await PARTS[part](platform);
}
