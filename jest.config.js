import { availableParallelism } from 'node:os';

export default {
  roots: ['<rootDir>/libs', '<rootDir>/test'],
  testRegex: '\\.spec\\.ts$',
  testTimeout: 60_000,
  // Node never frees the ES modules of a finished test file, so tests run in workers that are replaced as they fill.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  workerIdleMemoryLimit: '1GB',
  extensionsToTreatAsEsm: ['.ts'],
  setupFiles: ['reflect-metadata'],
  transform: {
    '\\.ts$': [
      'ts-jest',
      { useESM: true, tsconfig: { module: 'esnext', moduleResolution: 'bundler', esModuleInterop: true } },
    ],
  },
  moduleNameMapper: {
    // Fastify's middleware layer requires the ESM-only version 9, which jest can do only from Node 24.9 on.
    '^path-to-regexp$': '<rootDir>/node_modules/path-to-regexp/dist/index.js',
    '^nestjs-halyard$': '<rootDir>/libs/server/index.ts',
    '^nestjs-halyard/testing$': '<rootDir>/libs/cli/testing.ts',
    '^nestjs-halyard/(client|explorer)$': '<rootDir>/libs/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};
