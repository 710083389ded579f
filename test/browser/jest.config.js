/** Pages in a real Chromium, which `npm test` does not require anyone to have. */
module.exports = {
  ...require('../../jest.config.js'),
  testMatch: ['<rootDir>/test/browser/*.spec.ts'],
  globalSetup: '<rootDir>/test/browser/global-setup.ts',
  testTimeout: 120_000,
  maxWorkers: 1,
};
