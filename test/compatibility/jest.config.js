/** Today's build against the record of each release. */
module.exports = {
  ...require('../../jest.config.js'),
  testMatch: ['<rootDir>/test/compatibility/*.spec.ts'],
  globalSetup: '<rootDir>/test/support/global-setup-built.ts',
  testTimeout: 180_000,
  maxWorkers: 2,
};
