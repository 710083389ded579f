/** The server against real counterparts: SMTP, PostgreSQL, PgBouncer, Redis and S3, with TLS and logins. */
module.exports = {
  ...require('../system/jest.config.js'),
  testMatch: ['<rootDir>/test/services/*.spec.ts'],
};
