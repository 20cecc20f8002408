// Bundles an application with all its dependencies, and runs it where there is no node_modules.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { promisify } = require('node:util');
const webpack = require('webpack');

// Nest needs this for its own optional packages. Halyard's must need no such thing.
const plugins = [new webpack.IgnorePlugin({ resourceRegExp: /^@nestjs\/(microservices|websockets)/ })];

async function bundleAndRun(conditionNames) {
  const path = mkdtempSync(join(tmpdir(), 'halyard-bundle-'));
  const resolve = { byDependency: { commonjs: { conditionNames } } };
  try {
    const stats = await promisify(webpack)({
      mode: 'none',
      target: 'node',
      entry: './lockers.js',
      output: { path },
      resolve,
      plugins,
    });
    assert.deepEqual(
      stats.toJson().errors.map(({ message }) => message),
      [],
    );
    const { id, code, owner, spot } = JSON.parse(execFileSync(process.execPath, ['main.js'], { cwd: path }));
    assert.deepEqual({ id, code, owner, spot }, { id: 1, code: undefined, owner: '****', spot: { row: 2 } });
  } finally {
    rmSync(path, { recursive: true });
  }
}

// Halyard as CommonJS, and as ES modules.
bundleAndRun(['require', 'node']).then(() => bundleAndRun(['module-sync', 'require', 'node']));
