// Packs the project, lints the package, and runs the applications in test/packaged on it, outside the checkout.
// `npm run test:package -- oldest` runs only the checks with that word in their name.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import semver from 'semver';

const scratch = mkdtempSync(join(tmpdir(), 'halyard-package-'));
// What `npm run` puts in the environment would point the inner npm back at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${error ?? stdout + stderr}`);
}

function application(name, toInstall, scripts = ['test']) {
  const folder = mkdtempSync(join(scratch, `${name}-`));
  cpSync(join('test/packaged', name), folder, { recursive: true });
  // Only the tutorial's files: other examples need packages that it has to run without.
  for (const file of name === 'nest12-esm' ? ['app.module.ts', 'books', 'borrow.ts'] : []) {
    cpSync(join('test/manual', file), join(folder, 'manual', file), { recursive: true });
  }
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...toInstall);
  for (const script of scripts) run(folder, 'npm', 'run', script);
}

/** A check for the first release of each major version of Nest that package.json allows, with the oldest other peers. */
function onOldestPeers(tarball) {
  const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const oldest = (range) => semver.minVersion(range).version;
  const peers = Object.entries(peerDependencies).map(([name, range]) => [name, oldest(range)]);
  const checks = peerDependencies['@nestjs/core'].split('||').map((range) => {
    const nest = oldest(range);
    const versions = {
      ...Object.fromEntries(peers),
      '@nestjs/common': nest,
      '@nestjs/core': nest,
      '@nestjs/platform-express': nest,
      // There is no platform-fastify 12.0.0.
      '@nestjs/platform-fastify': `${nest} - ${semver.inc(nest, 'patch')}`,
    };
    // The first releases of platform-fastify 11 name Nest 10 as their peer, so npm must be told not to mind.
    const toInstall = ['--legacy-peer-deps', ...Object.entries(versions).map((each) => each.join('@')), tarball];
    // From 12 on, Nest is ESM only.
    const scripts = semver.major(nest) < 12 ? ['test', 'test:cjs'] : ['test'];
    return [`the oldest peers, with Nest ${nest}`, () => application('oldest-peers', toInstall, scripts)];
  });
  return Object.fromEntries(checks);
}

try {
  run('.', 'npm', 'pack', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  const checks = {
    publint: () => run('.', 'npx', 'publint', '--strict', tarball),
    'are-the-types-wrong': () => run('.', 'npx', 'attw', tarball),
    'the report of the public API': () => run('.', 'node', 'scripts/api-report.mjs'),
    'Nest 12 as ESM': () => application('nest12-esm', [tarball]),
    'Nest 11 as CommonJS, with jest, webpack and class-validator 0.14': () => application('nest11-cjs', [tarball]),
    ...onOldestPeers(tarball),
    'a front end without Nest': () => application('front-end', [tarball]),
    'the last commit, from a git URL': () => application('nest12-esm', [`git+${pathToFileURL('.').href}`]),
  };
  const [word = ''] = process.argv.slice(2);
  const chosen = Object.entries(checks).filter(([name]) => name.includes(word));
  if (chosen.length === 0) throw new Error(`No check has "${word}" in its name: ${Object.keys(checks).join('; ')}.`);
  for (const [name, check] of chosen) {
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
