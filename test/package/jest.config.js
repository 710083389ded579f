const base = require('../../jest.config.js');

/** The ways to install and deploy. These use the npm registry, git, caddy and docker-compose, on Linux. */
module.exports = {
  ...base,
  testMatch: ['<rootDir>/test/package/*.spec.ts'],

  globalSetup: '<rootDir>/test/support/global-setup-built.ts',
  testTimeout: 600_000,
  // One for each file, so that the two that build never queue behind the others.
  maxWorkers: 4,
};
