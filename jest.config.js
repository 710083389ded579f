const { existsSync, readdirSync } = require('node:fs');

// A slower suite is a folder with a configuration of its own.
const features = readdirSync(`${__dirname}/test`).filter(
  (folder) => !existsSync(`${__dirname}/test/${folder}/jest.config.js`),
);

/** Unit tests beside their source, and the end-to-end suites. The slower suites extend this. */
module.exports = {
  rootDir: __dirname,
  testMatch: [
    '<rootDir>/src/**/*.spec.ts',
    '<rootDir>/test/*.spec.ts',
    `<rootDir>/test/{${features}}/**/*.spec.ts`,
    '<rootDir>/test/*/index.ts',
  ],
  testSequencer: '<rootDir>/test/support/sequencer.js',
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/bench', '<rootDir>/data'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  // A lazy import names the compiled file.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/global-setup.ts',
  globalTeardown: '<rootDir>/test/support/global-teardown.ts',
  setupFiles: ['<rootDir>/test/support/known-warnings.ts'],
  // Looking a global up through Jest's sandbox is slow.
  sandboxInjectedGlobals: ['Array', 'JSON', 'Math', 'Object', 'Reflect'],
  testTimeout: 60_000,
  maxWorkers: 3,
  // A worker that has held several servers needs over the default half second just to free its memory.
  workerGracefulExitTimeout: 10_000,
};
