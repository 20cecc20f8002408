// npm run bench -- [cpu] [formats] [permissions] [scale] [heap] [refusals]
//   --rounds N         3 unless given
//   --platform NAME    express or fastify
//   --only NAMES       the variants of cpu and formats, from variants.ts, or a shape of refusals
//   --cases NAMES      the columns of cpu and formats, from cpu.ts
//   --bare             leaves out the global guard, interceptor and filter
//   --cold             measures cpu and formats in a server's first requests, while V8 is still compiling
//   --profiles FOLDER  keeps a CPU profile of each variant's last server
import 'reflect-metadata';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { CASES, measureCpu, type Table } from './cpu.js';
import { PLATFORMS } from './harness.js';
import { measurePermissions } from './permissions.js';
import { measureRefusals } from './refusals.js';
import { measureHeap, measureScale } from './scale.js';
import { VARIANTS } from './variants.js';

const options = {
  rounds: { type: 'string', default: '3' },
  platform: { type: 'string' },
  only: { type: 'string' },
  cases: { type: 'string' },
  bare: { type: 'boolean' },
  cold: { type: 'boolean' },
  profiles: { type: 'string' },
} as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const rounds = Number(values.rounds);
// The servers inherit these.
if (values.bare) process.env.BENCH_BARE = '1';
if (values.cold) process.env.BENCH_COLD = '1';
if (values.profiles) process.env.BENCH_PROFILES = values.profiles;

function known<Name extends string>(names: string[], table: Record<Name, unknown>): Name[] {
  const unknown = names.find((name) => !Object.hasOwn(table, name));
  if (unknown !== undefined)
    throw new Error(`There is no "${unknown}". Name any of: ${Object.keys(table).join(', ')}.`);
  return names as Name[];
}

const cpuTable = (usual: Table) => (platform: string) =>
  measureCpu(platform, rounds, {
    variants: known(values.only?.split(',') ?? usual.variants, VARIANTS),
    cases: known(values.cases?.split(',') ?? usual.cases, CASES),
  });

const PARTS: Record<string, (platform: string) => Promise<void>> = {
  cpu: cpuTable({ variants: ['halyard', 'zod', 'serializer', 'halson'], cases: ['1', '100', '1000', 'write'] }),
  formats: cpuTable({ variants: ['halyard', 'languages', 'hal-forms', 'json-ld', 'json-api'], cases: ['100', '1000'] }),
  permissions: (platform) => measurePermissions(platform, rounds),
  scale: (platform) => measureScale(platform, rounds),
  heap: measureHeap,
  refusals: (platform) => measureRefusals(platform, rounds, values.only),
};

console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const part of known(positionals.length > 0 ? positionals : Object.keys(PARTS), PARTS))
  for (const platform of values.platform ? [values.platform] : PLATFORMS) await PARTS[part](platform);
