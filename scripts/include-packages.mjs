// Packages whose code ships inside ours, with their licences, so that users need not install them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { licencesOf } from './licences.mjs';

/** These are joined with our own modules, in both formats. */
const IMPORTED = {
  // libs/wire/violations.ts reads its messages, so it must be the version that was tested. It is also ten files to load.
  '@cfworker/json-schema': { names: 'deepCompareStrict, Validator' },
  // It is ESM only, which jest cannot load in a CommonJS project.
  'json-schema-faker': { names: 'generateSync' },
  // As a dependency it would add over 20 MB, and a new release of it could make a project's generated file stale.
  'json-schema-to-typescript': {
    names: 'compile',
    // `halyard types` resolves each $ref and lays out the text itself. Without these it can read no file or URL.
    standIns: {
      '@apidevtools/json-schema-ref-parser':
        'export class $RefParser { async dereference(_folder, schema) { return schema; } }',
      prettier: '',
      'js-yaml': 'export const CORE_SCHEMA = { withTags() {} };',
      fs: '',
      // An ES module cannot `require` these.
      path: "export * from 'node:path';",
      util: "export * from 'node:util';",
    },
  },
};

/** libs/on-demand requires these. As a dependency, qs alone would install 22 packages. */
const REQUIRED = ['@cfworker/json-schema', '@eslint-community/regexpp', 'qs', 'semver'];

const replacing = (standIns) => ({
  name: 'stand-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path }) =>
      Object.hasOwn(standIns, path) ? { path, namespace: 'stand-in' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({ contents: standIns[path] }));
  },
});

async function bundled(contents, format, standIns = {}) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    format,
    platform: 'node',
    target: 'node20',
    legalComments: 'none',
    write: false,
    metafile: true,
    plugins: [replacing(standIns)],
  });
  return { code: outputFiles[0].text, licences: licencesOf(metafile) };
}

/** A plugin for rollup. */
export function includeImported() {
  const licences = new Map();
  return {
    name: 'include-imported',
    resolveId: (name) => (Object.hasOwn(IMPORTED, name) ? name : null),
    async load(name) {
      if (!Object.hasOwn(IMPORTED, name)) return null;
      const { names, standIns } = IMPORTED[name];
      const result = await bundled(`export { ${names} } from '${name}';`, 'esm', standIns);
      licences.set(name, result.licences);
      return result.code;
    },
    banner: ({ moduleIds }) => moduleIds.map((id) => licences.get(id) ?? '').join(''),
  };
}

/** Copies libs/on-demand to this folder, with a file for each package that it includes. */
export async function writeOnDemand(folder) {
  mkdirSync(folder, { recursive: true });
  let index = readFileSync('libs/on-demand/index.cjs', 'utf8');
  for (const name of REQUIRED) {
    const file = `${basename(name)}.cjs`;
    const { code, licences } = await bundled(`module.exports = require('${name}');`, 'cjs');
    writeFileSync(join(folder, file), licences + code);
    index = index.replace(`require('${name}')`, `require('./${file}')`);
  }
  writeFileSync(join(folder, 'index.cjs'), index);
}
