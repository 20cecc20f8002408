import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { platforms } from '../support/start.js';

// In a process of its own, since only there does an unhandled rejection end anything.
const { outputFiles } = buildSync({
  entryPoints: ['test/support/rejecting-server.ts'],
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  // For the packages that libs/on-demand requires, which stay outside this bundle.
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(process.cwd() + '/');" },
  write: false,
});

describe.each(platforms)('a promise that rejects in a result on %s', (platform) => {
  it.each(['bare', 'intercepted'])(
    'never ends a %s application, and fails the request where it would go out',
    (kind) => {
      const flags = ['--unhandled-rejections=strict', '--input-type=module', '-', platform, kind];
      expect(JSON.parse(execFileSync(process.execPath, flags, { input: outputFiles[0].text }).toString())).toEqual({
        'beside a slower one': 500,
        'from a getter': 500,
        'in a nested value': 500,
        'in a promised embed, behind a slow allow': 500,
        'in an item that waits its turn': 500,
        'in an item after a wrong one': 500,
        'behind a slow allow': 500,
        'in a resource that allow refuses': 403,
        'in an embed that allow refuses': 200,
        'in a resource that an action loads': 204,
        'under a status with no body': 204,
      });
    },
  );
});
