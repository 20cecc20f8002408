// Makes json-schema-to-typescript a chunk of ours. As a dependency it would add over 20 MB to every installation, and
// a new release of it could make a project's generated file stale.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

export const GENERATOR = 'json-schema-to-typescript';
const LICENCES = [`${GENERATOR}/LICENCE.md`, 'lodash/LICENSE'];

// `halyard types` resolves each $ref and lays out the text itself. Without these the generator can read no file or URL.
const STAND_INS = {
  '@apidevtools/json-schema-ref-parser':
    'export class $RefParser { async dereference(_folder, schema) { return schema; } }',
  prettier: '',
  'js-yaml': 'export const CORE_SCHEMA = { withTags() {} };',
  fs: '',
  // An ES module cannot `require` these.
  path: "export * from 'node:path';",
  util: "export * from 'node:util';",
};

const standIns = {
  name: 'stand-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path }) =>
      Object.hasOwn(STAND_INS, path) ? { path, namespace: 'stand-in' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

async function bundled() {
  const { outputFiles } = await build({
    stdin: { contents: `export { compile } from '${GENERATOR}';`, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    legalComments: 'none',
    write: false,
    plugins: [standIns],
  });
  return outputFiles[0].text;
}

const licenceOf = (file) => `/*! ${file}\n\n${readFileSync(`node_modules/${file}`, 'utf8')}*/`;

export const includeGenerator = () => ({
  name: GENERATOR,
  resolveId: (name) => (name === GENERATOR ? GENERATOR : null),
  load: (id) => (id === GENERATOR ? bundled() : null),
  banner: (chunk) => (chunk.moduleIds.includes(GENERATOR) ? LICENCES.map(licenceOf).join('\n') : ''),
});
