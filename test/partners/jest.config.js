/** Other people's OpenID clients, set up as docs/partner-recipes.md says. It needs Chromium and Debian's Apache. */
module.exports = {
  ...require('../../jest.config.js'),
  testMatch: ['<rootDir>/test/partners/*.spec.ts'],
  maxWorkers: 1,
};
