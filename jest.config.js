export default {
  roots: ['<rootDir>/libs', '<rootDir>/test'],
  testRegex: '\\.spec\\.ts$',
  testTimeout: 30_000,
  extensionsToTreatAsEsm: ['.ts'],
  setupFiles: ['reflect-metadata'],
  transform: {
    '\\.ts$': [
      'ts-jest',
      { useESM: true, tsconfig: { module: 'esnext', moduleResolution: 'bundler', esModuleInterop: true } },
    ],
  },
  moduleNameMapper: {
    '^nestjs-halyard$': '<rootDir>/libs/server/index.ts',
    '^nestjs-halyard/testing$': '<rootDir>/libs/cli/testing.ts',
    '^nestjs-halyard/(client|explorer)$': '<rootDir>/libs/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};
