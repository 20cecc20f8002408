// Packs the project, lints the package, and runs the applications in test/packaged on it, outside the checkout.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const scratch = mkdtempSync(join(tmpdir(), 'halyard-package-'));
// What `npm run` puts in the environment would point the inner npm back at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${error ?? stdout + stderr}`);
}

function application(name, source) {
  const folder = mkdtempSync(join(scratch, `${name}-`));
  cpSync(join('test/packaged', name), folder, { recursive: true });
  if (name === 'nest12-esm') cpSync('test/manual', join(folder, 'manual'), { recursive: true });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  run(folder, 'npm', 'test');
}

try {
  run('.', 'npm', 'pack', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  const checks = {
    publint: () => run('.', 'npx', 'publint', '--strict', tarball),
    'are-the-types-wrong': () => run('.', 'npx', 'attw', tarball),
    'the report of the public API': () => run('.', 'node', 'scripts/api-report.mjs'),
    'Nest 12 as ESM': () => application('nest12-esm', tarball),
    'Nest 11 as CommonJS, with jest and class-validator 0.14': () => application('nest11-cjs', tarball),
    'a front end without Nest': () => application('front-end', tarball),
    'the last commit, from a git URL': () => application('nest12-esm', `git+${pathToFileURL('.').href}`),
  };
  for (const [name, check] of Object.entries(checks)) {
    try {
      check();
      console.log(`ok      ${name}`);
    } catch (error) {
      console.log(`FAILED  ${name}: ${error.message}`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
