// Two plugins for rollup that make the server's entry point quicker to import. `npm run bench:import` measures it.
import { minify } from 'terser';

/** To `import` a CommonJS module, Node reads it again and scans it for its exports. To `require` it costs far less. */
const COMMONJS = [
  'class-validator/cjs/validation/ValidationExecutor.js',
  'class-validator-jsonschema/build/decorators.js',
  'content-type',
  'negotiator',

  'path-to-regexp',
  'validator/lib/alpha.js',
  // Importing one of Node's own runs its lazy getters too.
  ...[
    'async_hooks',
    'buffer',
    'crypto',
    'fs',
    'http',
    'path',
    'perf_hooks',
    'querystring',
    'stream',
    'util',
    'zlib',
  ].map((name) => `node:${name}`),
];

const loaderOf = (name) => name.replace(/\W/g, '_');

/** Lines for the built copy of libs/on-demand, which is where an ES module can reach `require`. */
export const COMMONJS_LOADERS = COMMONJS.map((name) => `exports.${loaderOf(name)} = () => require('${name}');\n`).join(
  '',
);

export const requireCommonJs = {
  name: 'require-commonjs',
  resolveId: (name) => (COMMONJS.includes(name) ? { id: name, syntheticNamedExports: true } : null),
  load: (name) =>
    COMMONJS.includes(name)
      ? `import { ${loaderOf(name)} as load } from '../on-demand/index.cjs'; export default load();`
      : null,
};

/** Half of the import is parsing. Functions and classes keep their names, for stack traces and for Nest. */
export const shortenServer = {
  name: 'shorten-server',
  async renderChunk(code, { moduleIds }) {
    if (!moduleIds.some((id) => /[\\/]compiled[\\/](server|schema)[\\/]/.test(id))) return null;
    const format = { ascii_only: true, comments: false, semicolons: false };
    return (await minify(code, { compress: false, keep_classnames: true, keep_fnames: true, format })).code;
  },
};
