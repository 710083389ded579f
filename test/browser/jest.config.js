/** Pages in a real Chromium, which `npm test` does not require anyone to have. */
module.exports = {
  ...require('../../jest.config.js'),
  testMatch: ['<rootDir>/test/browser/*.spec.ts'],
  globalSetup: '<rootDir>/test/support/global-setup-built.ts',
  testTimeout: 120_000,
  maxWorkers: 1,
};
