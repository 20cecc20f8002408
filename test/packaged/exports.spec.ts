import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';

const { exports, dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.keys(exports).filter((entry) => exports[entry].import);

/** Node loads both formats itself, since jest cannot require Nest. */
function valuesOf(entry: string): string[][] {
  const { import: esm, require: cjs } = exports[entry];
  const script = `import('${esm.default}').then((esm) =>
    console.log(JSON.stringify([esm, require('${cjs.default}')].map((each) => Object.keys(each).sort()))))`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=commonjs', '-e', script], { encoding: 'utf8' }));
}

it.each(entries)('exports from "%s" the very classes, functions and constants that its report lists', (entry) => {
  const report = readFileSync(`docs/api/${entry === '.' ? 'server' : entry.slice(2)}.api.md`, 'utf8');
  const declarations = report.matchAll(/^export (?:abstract )?(?:class|function|const|let|enum) (\w+)/gm);
  const listed = [...new Set([...declarations].map(([, name]) => name))].sort();

  expect(listed).not.toEqual([]);
  expect(valuesOf(entry)).toEqual([listed, listed]);
});

it('imports, in its code and its declarations, only packages that it declares', () => {
  const imports = /\b(?:(?:import|export)[\w{}*,$\s]*?|(?:import|require)\()['"]([\w@][\w@/.:-]*)['"]/g;
  const files = readdirSync('dist/esm', { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.[jt]s$/.test(file) && !file.startsWith('shared/bundle-'))
    .map((file) => `dist/esm/${file}`);
  const names = [...files, 'dist/on-demand/index.cjs']
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(imports)])
    .map(([, path]) => /^(@[^/]+\/)?[^/]+/.exec(path)![0])
    .filter((name) => !isBuiltin(name) && name !== 'nestjs-halyard');

  expect(new Set(names)).toEqual(new Set(Object.keys({ ...dependencies, ...peerDependencies })));
});
