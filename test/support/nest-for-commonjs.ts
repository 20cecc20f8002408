import { jest } from '@jest/globals';

// A CommonJS package requires Nest, which jest on Node 20 can only import. Import this, and then that with `import()`.
const INTERNALS = ['errors/exceptions/unknown-dependencies.exception', 'injector/injector'];
for (const name of ['@nestjs/common', '@nestjs/core', ...INTERNALS.map((path) => `@nestjs/core/${path}`)]) {
  const loaded = await import(name);
  jest.doMock(name, () => loaded);
}
