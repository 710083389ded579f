/** The built server as a process: starting, stopping and crashing. Linux only, as it reads /proc. */
module.exports = {
  ...require('../../jest.config.js'),
  testMatch: ['<rootDir>/test/system/*.spec.ts'],
  globalSetup: '<rootDir>/test/support/global-setup-built.ts',
  testTimeout: 180_000,
  maxWorkers: 2,
};
