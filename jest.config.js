const { existsSync, readdirSync } = require('node:fs');

// Jest loads the server afresh for each file, which takes longer than most files' tests. So a whole run gathers
// the end-to-end suites into a few files, and a run that names a path takes them one by one.
const namesAPath = process.argv.slice(2).some((argument) => !argument.startsWith('-'));

// A slower suite is a folder with a configuration of its own.
const features = readdirSync(`${__dirname}/test`).filter(
  (folder) => folder !== 'gathered' && !existsSync(`${__dirname}/test/${folder}/jest.config.js`),
);

/** Unit tests beside their source, and the end-to-end suites. The slower suites extend this. */
module.exports = {
  rootDir: __dirname,
  testMatch: [
    '<rootDir>/src/**/*.spec.ts',
    `<rootDir>/test/${namesAPath ? `{${features}}` : 'gathered'}/*.spec.ts`,
  ],
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/bench', '<rootDir>/data'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  // A lazy import names the compiled file.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/global-setup.ts',
  globalTeardown: '<rootDir>/test/support/global-teardown.ts',
  // Looking a global up through Jest's sandbox is slow.
  sandboxInjectedGlobals: ['Array', 'JSON', 'Math', 'Object', 'Reflect'],
  testTimeout: 60_000,
  maxWorkers: 3,
  // A worker that has held several servers needs over the default half second just to free its memory.
  workerGracefulExitTimeout: 10_000,
};
