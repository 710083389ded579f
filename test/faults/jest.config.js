/** Built servers behind nginx, with the distribution's PostgreSQL and Redis, and things going wrong. Linux only. */
module.exports = {
  ...require('../system/jest.config.js'),
  testMatch: ['<rootDir>/test/faults/*.spec.ts'],
  testSequencer: require.resolve('./kills-first.js'),
  testTimeout: 600_000,
  // Much of each file is spent waiting for a time limit.
  maxWorkers: 4,
};
