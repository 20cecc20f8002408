import { StreamableFile } from '@nestjs/common';
import { BUILDS, load } from '../../../../test/support/builds.js';
import { returnsOnlyStreams } from './streams.js';

const SOURCE = `
  import { StreamableFile } from '@nestjs/common';
  export class Files extends Object {
    #bytes: any;
    async guarded() { return new StreamableFile(await this.#bytes, super.valueOf()).setErrorHandler(() => { return 1; }); }
    async either(id) { console.log(id); if (id) return new StreamableFile(id); return new StreamableFile(this.#bytes); }
    async sometimes(id) { if (id) return new StreamableFile(id); return { id }; }
    async other() { return new Map(); }
    async nothing() { [1].map(() => { return new StreamableFile(this.#bytes); }); }
  }`;

// ES5 has no generators, and Nest does not run on it.
it.each(Object.keys(BUILDS).filter((build) => !build.includes('ES5')))('finds the same streams after %s', (build) => {
  const { prototype } = load(BUILDS[build](SOURCE), { '@nestjs/common': { StreamableFile } }).Files;
  const streaming = ['guarded', 'either', 'sometimes', 'other', 'nothing'].filter((name) =>
    returnsOnlyStreams({ handler: prototype[name] } as never),
  );
  expect(streaming).toEqual(['guarded', 'either']);
});
