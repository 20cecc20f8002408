import { build } from 'esbuild';
import { gzipSync } from 'node:zlib';

describe("a front end's bundle of the whole client", () => {
  let code: string;
  let inputs: string[];

  beforeAll(async () => {
    // For the browser platform, esbuild fails on any Node built-in.
    const { outputFiles, metafile } = await build({
      entryPoints: ['libs/client/index.ts'],
      platform: 'browser',
      format: 'esm',
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
    });
    code = outputFiles[0].text;
    inputs = Object.keys(metafile.inputs);
  });

  it('is at most 16 KiB gzipped', () => {
    expect(gzipSync(code).length).toBeLessThanOrEqual(16 * 1024);
  });

  it('holds the client, the wire types and the validator, and nothing else', () => {
    expect(
      inputs.filter((file) => !/^libs\/(client|wire)\/|node_modules\/@cfworker\/json-schema\//.test(file)),
    ).toEqual([]);
  });

  it("needs neither eval nor Node's globals", () => {
    expect(code).not.toMatch(/\b(eval|Function|require)\(|\b(process|Buffer)\./);
  });
});
