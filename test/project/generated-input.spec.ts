import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { student } from '../support/campus-steps';
import type { Client } from '../support/client';
import { operations } from '../support/documented-replies';
import { KnownId, requestsTo, speaksJsonApi } from '../support/generated-requests';
import { callNoPartners } from '../support/receiver';
import { newAddress } from '../support/sign-in-steps';
import { TestServer } from '../support/test-server';

// For a longer search: GENERATED_SEED=7 GENERATED_CALLS=20000 npm test -- generated-input
const SEED = Number(process.env.GENERATED_SEED ?? 1826);
const CALLS = Number(process.env.GENERATED_CALLS ?? 900);
const ROLES = ['anonymous', 'member', 'admin'];
const RUNS = Math.max(5, Math.round(CALLS / operations.length / ROLES.length));

const server = new TestServer();
beforeAll(async () => {
  server.wechat = await WechatStandIn.start((code) =>
    code.length % 2 ? { openid: Buffer.from(code).toString('hex').slice(0, 28) } : { errcode: 40029 },
  );
  await server.start(() => ({ ...server.providerSettings, ...server.ucl.settings }));
  callNoPartners(server);
});
afterAll(() => server.stop());

const callers = new Map<string, Client>();

async function callerAs(role: string) {
  if (!callers.has(role))
    callers.set(
      role,
      role === 'anonymous' ? server.client() : await student(server, { role, email: newAddress() }),
    );
  return callers.get(role)!;
}

/** A call may sign out, delete, demote, suspend or lock out its caller. The next must not stop at the guards. */
async function repair(role: string) {
  await server.sql('DELETE FROM lockouts; DELETE FROM sign_in_failures');
  if (role === 'anonymous') return;
  const { data } = await callers.get(role)!.get('/users/me');
  if (data?.role !== role) callers.delete(role);
}

/** The ids that the caller can list at the path above a parameter, and the caller's own. */
async function knownIds(caller, path: string) {
  const { data } = await caller.get(path.slice(0, path.indexOf('/{')));
  return [...(Array.isArray(data) ? data.map(({ id }) => id) : []), caller.id ?? 'a6vhAo3FG'];
}

// The client throws on a 500, and on any reply that the document does not allow.
describe.each(operations.map((operation, index) => ({ ...operation, index })))(
  '$method $path',
  (operation) => {
    const forms = speaksJsonApi(operation) ? ['input', 'JSON:API'] : ['input'];
    const cases = forms.flatMap((form) => ROLES.map((role) => [form, role] as const));

    it.each(cases)('answers generated %s from %s as documented', async (form, role) => {
      // An earlier admin's calls may have changed this caller too.
      await callerAs(role);
      await repair(role);
      const property = fc.asyncProperty(requestsTo(operation, form === 'JSON:API'), async (request) => {
        const { segments, query, content, language, isKeyed } = request;
        const caller = await callerAs(role);
        const needsIds = Object.values(segments).some((segment) => segment instanceof KnownId);
        const ids = needsIds ? await knownIds(caller, operation.path) : [];
        const path = operation.path.replace(/\{(\w+)\}/g, (_, name) => {
          const segment = segments[name];
          return segment instanceof KnownId ? ids[segment.index % ids.length] : segment;
        });
        const client = caller.with({
          'accept-language': language,
          'idempotency-key': isKeyed ? randomUUID() : undefined,
          accept: content.accept,
          ...(content.type && { 'content-type': content.type }),
        });

        const { status, error } = await client.send(operation.method, `${path}?${query}`, content.body);
        expect(status).not.toBe(500);
        // The console's token comes in the body, so its refusal is the route's and not a guard's.
        if (error?.field !== 'accessToken')
          expect(['invalid-token', 'locked-out', 'rate-limited']).not.toContain(error?.code);
        if (operation.method !== 'GET' && ![400, 415].includes(status)) await repair(role);
      });
      // Calls change the database, so a failure could not be shrunk by replaying it.
      const seed = SEED + operation.index * ROLES.length + ROLES.indexOf(role);
      await fc.assert(property, { seed, numRuns: RUNS, endOnFailure: true });
    });
  },
);
