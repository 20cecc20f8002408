import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';

/** Runs a script in a process of its own, where Node's flags and its handling of rejections apply. */
function run(script: string, ...flags: string[]): string {
  const contents = `
    import { Expose, Type } from 'class-transformer';
    import { shapeOf } from './libs/schema/output/index.ts';
    import { bytesIn } from './libs/server/resolve/properties/output.ts';
    import { plainProperties } from './libs/server/resolve/properties/plain-properties.ts';
    import { writtenProperties } from './libs/server/resolve/properties/written-properties.ts';
    class Item {}
    for (const name of ['first', 'second']) Expose()(Item.prototype, name);
    Type(() => Item)(Item.prototype, 'items');
    const shape = shapeOf(Item);
    ${script}`;
  const stdin = { contents, resolveDir: process.cwd() };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    banner: { js: "const require = (await import('node:module')).createRequire(process.cwd() + '/');" },
    write: false,
  });
  return execFileSync(process.execPath, [...flags, '--input-type=module'], { input: outputFiles[0].text }).toString();
}

it('writes where code generation is disallowed', () => {
  const script = `console.log(String(bytesIn(writtenProperties(shape, { first: 1, items: [{ second: 'a', secret: 1 }] }))))`;
  expect(run(script, '--disallow-code-generation-from-strings')).toBe(',"first":1,"items":[{"second":"a"}]\n');
});

it('leaves no unhandled rejection when a value rejects after the writer has failed', () => {
  const script = `
    const late = () => new Promise((_, reject) => setImmediate(reject, new Error('late')));
    const throwing = () => ({ first: late(), get second() { throw new Error('thrown'); } });
    const sources = [
      throwing,
      () => ({ first: late(), items: [{ first: late() }, late(), throwing()] }),
      () => ({ first: [{ deep: late() }], second: Promise.reject(new Error('rejected')) }),
    ];
    for (const write of [writtenProperties, plainProperties]) {
      for (const source of sources) {
        try { await write(shape, source()); } catch (error) { console.log(error.message); }
      }
    }`;
  expect(run(script, '--unhandled-rejections=strict')).toBe('thrown\nthrown\nrejected\n'.repeat(2));
});
