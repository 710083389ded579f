/** The built server as a process: starting, stopping and crashing. Linux only, as it reads /proc. */
module.exports = {
  ...require('../../jest.config.js'),
  testMatch: ['<rootDir>/test/system/*.spec.ts'],
  globalSetup: '<rootDir>/test/system/global-setup.ts',
  testTimeout: 180_000,
};
