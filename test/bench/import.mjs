// npm run bench:import -- [ROUNDS]
// What importing the package adds to importing Nest. Each round is a new process, and the figures are medians.
import { execFileSync } from 'node:child_process';

const STAGES = {
  Nest: ['reflect-metadata', '@nestjs/common', '@nestjs/core', '@nestjs/platform-express'],
  // A ValidationPipe loads these too.
  'class-validator and class-transformer': ['class-validator', 'class-transformer'],
  Halyard: ['nestjs-halyard'],
};

const SCRIPT = `
  // V8 compiles and collects on other threads. Each stage waits for that, and starts with no garbage of the last.
  const settle = () => new Promise((resolve) => setTimeout(resolve, 200));
  const costs = [];
  for (const names of ${JSON.stringify(Object.values(STAGES))}) {
    gc();
    await settle();
    const [cpu, start] = [process.cpuUsage(), performance.now()];
    for (const name of names) await import(name);
    const elapsed = performance.now() - start;
    await settle();
    const { user, system } = process.cpuUsage(cpu);
    costs.push({ CPU: (user + system) / 1000, elapsed });
  }
  console.log(JSON.stringify(costs));`;

const median = (values) => values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)];
const rounds = Array.from({ length: Number(process.argv[2] ?? 15) }, () =>
  JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', SCRIPT], { encoding: 'utf8' }),
  ),
);

console.log(`Node ${process.version}, ${rounds.length} rounds`);
for (const clock of ['CPU', 'elapsed']) {
  const costs = rounds.map((stages) => stages.map((stage) => stage[clock]));
  const times = Object.keys(STAGES).map((name, at) => `${name} ${median(costs.map((each) => each[at])).toFixed(0)} ms`);
  const share = median(costs.map(([nest, peers, halyard]) => halyard / (nest + peers)));
  console.log(`${clock}: ${times.join(', ')}. Halyard adds ${(share * 100).toFixed(1)}% to the other two.`);
}
