/** Unit tests beside their source, and the end-to-end suites. The slower suites extend this. */
module.exports = {
  rootDir: __dirname,
  testMatch: ['<rootDir>/src/**/*.spec.ts', '<rootDir>/test/*.spec.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/bench', '<rootDir>/data'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  // A lazy import names the compiled file.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/global-setup.ts',
  globalTeardown: '<rootDir>/test/support/global-teardown.ts',
  // Looking a global up through Jest's sandbox is slow enough to stall image code.
  sandboxInjectedGlobals: ['Math'],
  testTimeout: 60_000,
  maxWorkers: 2,
  // A worker that has held several servers needs over the default half second just to free its memory.
  workerGracefulExitTimeout: 10_000,
};
