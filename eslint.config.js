import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// What each part may import. Anything else in the same table is refused.
const LIBRARIES = {
  'on-demand': [],
  wire: [],
  schema: ['wire', 'on-demand'],
  client: ['wire'],
  explorer: ['client'],
  mcp: ['wire', 'client'],
  cli: ['wire', 'client', 'schema', 'mcp'],
  server: ['wire', 'on-demand', 'schema', 'explorer', 'mcp'],
};
const SERVER_LAYERS = {
  api: [],
  nest: ['api'],
  decorators: ['api', 'nest'],
  model: ['api', 'nest', 'decorators'],
  exchange: ['api', 'nest', 'model'],
  policy: ['api', 'nest', 'model', 'exchange'],
  resolve: ['api', 'nest', 'model', 'exchange', 'policy'],
  formats: ['api', 'nest', 'model', 'exchange', 'resolve'],
  body: ['api', 'nest', 'model', 'exchange', 'formats'],
  admission: ['api', 'nest', 'model', 'exchange', 'policy', 'resolve', 'body'],
  lifecycle: ['api', 'nest', 'model', 'exchange', 'policy', 'resolve', 'formats', 'body', 'admission'],
  endpoints: ['api', 'nest', 'model', 'exchange', 'policy', 'resolve', 'formats'],
};

const outside = (table, name) => {
  const others = Object.keys(table).filter((other) => other !== name && !table[name].includes(other));
  const message = `${name}/ may import only: ${table[name].join(', ') || 'itself'}.`;
  return others.length ? [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message }] : [];
};
const noNest = { regex: '^(@nestjs/|rxjs)', message: 'Only server/ knows Nest.' };
const noNode = { regex: '^node:', message: 'This code runs in browsers too.' };
const noPackages = { regex: '^[^.]', message: 'wire/ imports nothing.' };
const noInternals = {
  regex: '^(@nestjs/[^/]+/|@nestjs/platform-|express$|fastify$)',
  message: "Nest's internals and the adapters belong in server/nest/.",
};
// The oldest rxjs that we allow exports its operators only from rxjs/operators.
const noOperators = {
  regex: '^rxjs$',
  allowImportNames: ['Observable', 'defer', 'from', 'of', 'isObservable', 'lastValueFrom'],
  message: "Import operators from 'rxjs/operators'.",
};
const EXTRA = {
  wire: [noPackages],
  schema: [noNest],
  client: [noNest, noNode],
  explorer: [noNest, noNode],
  mcp: [noNest],
  cli: [noNest],
  server: [noInternals, noOperators],
};
const restrict = (folder, patterns) => ({
  files: [`${folder}/**/*.{ts,tsx}`],
  ignores: ['**/*.spec.ts'],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default typescript.config(
  { ignores: ['dist', 'build', 'coverage', '.scratch', 'libs/explorer/bundle.ts', 'test/orms/prisma/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{libs,src}/**/*.{ts,tsx}'],
    ignores: ['**/*.spec.ts'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs', 'test/packaged/nest11-cjs/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**', '**/*.spec.ts'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  Object.keys(LIBRARIES).map((name) => restrict(`libs/${name}`, [...outside(LIBRARIES, name), ...(EXTRA[name] ?? [])])),
  Object.keys(SERVER_LAYERS).map((name) =>
    restrict(`libs/server/${name}`, [
      ...outside(LIBRARIES, 'server'),
      ...outside(SERVER_LAYERS, name),
      noOperators,
      ...(name === 'nest' ? [] : [noInternals]),
    ]),
  ),
  restrict('src', [{ regex: '/libs/', message: "The example imports 'nestjs-halyard', like any user." }]),
);
