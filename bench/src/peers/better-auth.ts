import { createServer } from 'node:http';
import { betterAuth, type BetterAuthOptions } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import { bearer } from 'better-auth/plugins/bearer';
import pg from 'pg';

const { HOST, PORT, DATABASE_URL, SECRET } = process.env;

const options = {
  baseURL: `http://${HOST}:${PORT}`,
  secret: SECRET,
  database: new pg.Pool({ connectionString: DATABASE_URL, max: 10 }),
  emailAndPassword: { enabled: true },
  plugins: [bearer()],
  // A cached session would outlive its revocation, which the product does not allow itself.
  session: { cookieCache: { enabled: false } },
  // Both in its favour: one query for a session and its user, and no counting.
  advanced: { database: { joins: true } },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
} satisfies BetterAuthOptions;

await (await getMigrations(options)).runMigrations();
createServer(toNodeHandler(betterAuth(options))).listen(Number(PORT), HOST);
