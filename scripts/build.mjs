// Builds the package into dist/, as ESM and as CommonJS. Does nothing when no source has changed.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildExplorer, BUNDLE } from './build-explorer.mjs';

const STAMP = 'dist/.sources';

function fingerprint() {
  const sources = ['libs', 'scripts']
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.spec.ts'))
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((file) => file !== BUNDLE);
  const hash = createHash('sha1');
  for (const file of [...sources.sort(), 'package.json', 'tsconfig.json']) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

const node = (...args) => promisify(execFile)(process.execPath, args);
const compile = (...flags) => node('node_modules/typescript/bin/tsc', '-p', 'libs/tsconfig.build.json', ...flags);

const sources = fingerprint();
if (!existsSync(STAMP) || !existsSync(BUNDLE) || readFileSync(STAMP, 'utf8') !== sources) {
  rmSync('dist', { recursive: true, force: true });
  try {
    await buildExplorer();
    await Promise.all([
      compile(),
      compile('--module', 'commonjs', '--moduleResolution', 'bundler', '--outDir', 'dist/cjs', '--noCheck'),
    ]);
  } catch (error) {
    console.error(error.stdout || error.message);
    process.exit(1);
  }
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  if (existsSync('dist/esm/cli/main.js')) chmodSync('dist/esm/cli/main.js', 0o755);
  writeFileSync(STAMP, sources);
}
