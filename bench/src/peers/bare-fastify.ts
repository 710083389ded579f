import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import Fastify from 'fastify';
import pg from 'pg';

// The least that a revocable token needs: one HMAC and one prepared query, with no log and no throttle.

const { HOST, PORT, DATABASE_URL, SECRET = '' } = process.env;
const pool = new pg.Pool({ connectionString: DATABASE_URL, max: 10 });
const app = Fastify();

function sign(sessionId: string): Buffer {
  return createHmac('sha256', SECRET).update(sessionId).digest();
}

function sessionIdOf(authorization = ''): string | null {
  const [sessionId = '', signature = ''] = authorization.slice('Bearer '.length).split('.');
  const [given, expected] = [Buffer.from(signature, 'base64url'), sign(sessionId)];
  return given.length === expected.length && timingSafeEqual(given, expected) ? sessionId : null;
}

app.get('/users/me', async (request, reply) => {
  const sessionId = sessionIdOf(request.headers.authorization);
  if (sessionId === null) return reply.code(401).send();
  const { rows } = await pool.query({
    name: 'me',
    text: 'SELECT u.* FROM sessions s JOIN users u ON u.id = s.user_id WHERE s.id = $1 AND s.expires_at > now()',
    values: [sessionId],
  });
  return rows[0] ? { data: rows[0] } : reply.code(401).send();
});

app.post<{ Body: { name: string; email: string } }>('/users', async ({ body }) => {
  const [userId, sessionId] = [randomUUID(), randomUUID()];
  await pool.query('INSERT INTO users VALUES ($1, $2, $3, now())', [userId, body.name, body.email]);
  await pool.query("INSERT INTO sessions VALUES ($1, $2, now() + interval '1 day')", [sessionId, userId]);
  return { userId, token: `${sessionId}.${sign(sessionId).toString('base64url')}` };
});

app.get('/health', () => 'ok');

await pool.query(`
  CREATE TABLE users (id text PRIMARY KEY, name text, email text, created_at timestamptz);
  CREATE TABLE sessions (id text PRIMARY KEY, user_id text REFERENCES users, expires_at timestamptz)`);
await app.listen({ host: HOST, port: Number(PORT) });
