// The ways in which an application's source may be built, by the real tools.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const ts = require('typescript');
const swc = require('@swc/core');
const esbuild = require('esbuild');
const terser = require('terser');
const { createInstrumenter } = require('istanbul-lib-instrument');

type Build = (code: string) => string;

const byTsc =
  (target: string): Build =>
  (code) => {
    const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
    const compilerOptions = { target, module: 'commonjs', ignoreDeprecations: '6.0', ...decorators };
    return ts.transpileModule(code, { compilerOptions }).outputText;
  };

const bySwc =
  (target: string, minify = false): Build =>
  (code) =>
    swc.transformSync(code, {
      minify,
      module: { type: 'commonjs' },
      jsc: {
        target,
        parser: { syntax: 'typescript', decorators: true },
        transform: { legacyDecorator: true, decoratorMetadata: true },
        minify: minify ? { compress: { keep_classnames: true }, mangle: { keep_classnames: true } } : undefined,
      },
    }).code;

export const byEsbuild =
  (options: object): Build =>
  (code) =>
    esbuild.transformSync(code, { format: 'cjs', minify: true, ...options }).code;

export const byTerser =
  (options: object): Build =>
  (code) =>
    terser.minify_sync(code, { toplevel: true, ...options }).code;

const covered: Build = (code) =>
  createInstrumenter({ coverageVariable: '__builds__' }).instrumentSync(code, `${code.length}.js`);

export const plain = byTsc('es2022');

/** Each keeps the names of classes. */
export const BUILDS: Record<string, Build> = {
  tsc: plain,
  'tsc for ES2016': byTsc('es2016'),
  'tsc for ES5': byTsc('es5'),
  SWC: bySwc('es2022'),
  'SWC for ES2016': bySwc('es2016'),
  'SWC for ES5': bySwc('es5'),
  'SWC, minified': bySwc('es2022', true),
  esbuild: (code) => byEsbuild({ keepNames: true })(plain(code)),
  'esbuild for ES2016': (code) => byEsbuild({ keepNames: true, target: 'es2016' })(plain(code)),
  terser: (code) => byTerser({ keep_classnames: true })(plain(code)),
  'terser after tsc for ES2016': (code) => byTerser({ keep_classnames: true })(byTsc('es2016')(code)),
  istanbul: (code) => covered(plain(code)),
  'istanbul after tsc for ES2016': (code) => covered(byTsc('es2016')(code)),
  'terser after istanbul': (code) => byTerser({ keep_classnames: true })(covered(plain(code))),
};

/** Runs a built module, and gives its exports. */
export function load(built: string, modules: Record<string, object> = {}): any {
  const module = { exports: {} };
  new Function('module', 'exports', 'require', built)(module, module.exports, (name: string) => modules[name]);
  return module.exports;
}
