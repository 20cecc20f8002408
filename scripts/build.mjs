// Builds the package into dist/, as ESM and as CommonJS. Does nothing when no source has changed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { rollup } from 'rollup';
import { buildExplorer, BUNDLE } from './build-explorer.mjs';
import { copyDeclarations } from './copy-declarations.mjs';
import { includeImported, writeOnDemand } from './include-packages.mjs';
import { COMMONJS_LOADERS, requireCommonJs, shortenServer } from './quick-import.mjs';

const STAMP = 'dist/.sources';
const COMPILED = '.scratch/compiled';
// Entries of one group share files. The server shares none with the tools, since each file slows its import.
const ENTRY_GROUPS = [
  ['server/index', 'explorer/index'],
  ['client/index', 'cli/testing', 'cli/main'],
];
// The helpers that tsc writes for decorators look at `this`.
const EXPECTED_WARNINGS = ['THIS_IS_UNDEFINED'];

/** A plugin for rollup. Both formats share one copy of libs/on-demand, which lies beside their folders. */
const leaveImports = {
  name: 'leave-imports',
  resolveId(name) {
    if (name.endsWith('/on-demand/index.cjs'))
      return { id: resolve(COMPILED, '../on-demand/index.cjs'), external: 'relative' };
    return name.startsWith('.') || isAbsolute(name) ? null : { id: name, external: true };
  },
};

/** Webpack lets an optional peer be missing only where `require` stands right inside `try`, not in a callback. */
const requireInPlace = {
  name: 'require-in-place',
  renderDynamicImport: ({ format, targetModuleId }) =>
    format === 'cjs' && !isAbsolute(targetModuleId) ? { left: 'Promise.resolve(require(', right: '))' } : null,
};

function fingerprint() {
  const sources = ['libs', 'scripts']
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.spec.ts'))
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((file) => file !== BUNDLE);
  const hash = createHash('sha1');
  for (const file of [...sources.sort(), 'package.json', 'package-lock.json', 'tsconfig.json'])
    hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** Node takes about half a millisecond for each module that it loads, so an entry point is joined into a few files. */
async function bundle(entries) {
  const input = Object.fromEntries(entries.map((entry) => [entry, resolve(COMPILED, `${entry}.js`)]));
  const onwarn = (warning, warn) => EXPECTED_WARNINGS.includes(warning.code) || warn(warning);
  const plugins = [includeImported(), requireCommonJs, leaveImports, requireInPlace, shortenServer];
  const joined = await rollup({ input, onwarn, treeshake: false, plugins });
  const shared = {
    chunkFileNames: 'shared/[name]-[hash].js',
    hoistTransitiveImports: false,
    minifyInternalExports: false,
  };
  await joined.write({ ...shared, format: 'es', dir: 'dist/esm' });
  await joined.write({
    ...shared,
    format: 'cjs',
    dir: 'dist/cjs',
    interop: 'auto',
    dynamicImportInCjs: false,
    esModule: true,
  });
}

const sources = fingerprint();
if (!existsSync(STAMP) || !existsSync(BUNDLE) || readFileSync(STAMP, 'utf8') !== sources) {
  for (const folder of ['dist', COMPILED]) rmSync(folder, { recursive: true, force: true });
  await buildExplorer();
  const tsc = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'libs/tsconfig.build.json'], {
    stdio: 'inherit',
  });
  if (tsc.status !== 0) process.exit(1);
  for (const entries of ENTRY_GROUPS) await bundle(entries);
  await writeOnDemand('dist/on-demand');
  appendFileSync('dist/on-demand/index.cjs', COMMONJS_LOADERS);
  for (const folder of ['dist/esm', 'dist/cjs']) copyDeclarations(ENTRY_GROUPS.flat(), COMPILED, folder);
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/esm/cli/main.js', 0o755);
  writeFileSync(STAMP, sources);
}
