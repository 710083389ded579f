import committed from '../openapi.json';
import { WechatStandIn } from '../src/sandbox/wechat/wechat-stand-in';
import { operations } from './support/documented-replies';
import { bodySchemaOf, exampleOf, parametersOf } from './support/schemas';
import { TestServer } from './support/test-server';

const server = new TestServer();
beforeAll(async () => {
  // As in the sandbox, any name is a code.
  server.wechat = await WechatStandIn.start((code) => ({ openid: code }));
  await server.start();
});
afterAll(() => server.stop());

const xiaoyu = () => server.member({ email: 'xiaoyu@example.org', username: 'xiaoyu' }).then(() => ({}));
const linkedWechat = async (caller) => ({
  id: (await caller.post('/users/me/identities/wechat', { code: 'mei' })).data.id,
});

/** What must exist before an example can work. Each returns the values that only the server can choose. */
const PRECONDITIONS: Record<string, (caller) => Promise<object>> = {
  login: xiaoyu,
  getUser: xiaoyu,
  endMySession: async (caller) => ({ id: (await caller.get('/users/me/sessions')).data[0].id }),
  getMyIdentity: linkedWechat,
  unlinkIdentity: linkedWechat,
};

describe('the document', () => {
  it('is served as it is committed (npm run openapi renews it)', async () => {
    const { body } = await server.client({ 'user-agent': undefined }).get('/openapi.json');
    expect(body).toEqual(committed);
  });

  it('gives each operation an id of its own', () => {
    const ids = operations.map(({ operationId }) => operationId);
    expect(new Set(ids).size).toBe(operations.length);
    expect(ids).toEqual(expect.arrayContaining(Object.keys(PRECONDITIONS)));
  });
});

describe.each(operations)('$method $path', (operation) => {
  const access = operation['x-access'];
  const responses = Object.entries<any>(operation.responses);

  it('has a summary in both languages and an access rule', () => {
    expect(operation.summary).toMatch(/^\w.+ · .*\p{Script=Han}/u);
    expect(operation.description).toContain('**Access:**');
    expect(['public', 'optional', 'member', 'staff', 'admin']).toContain(access.role ?? access);
    expect(operation.security.length > 0).toBe(access !== 'public');
  });

  it('describes its successes and its errors', () => {
    const successes = responses.filter(([status]) => Number(status) < 300);
    const errors = responses.filter(([status]) => Number(status) >= 400);
    expect(successes).not.toEqual([]);
    expect(errors).not.toEqual([]);
    for (const [status, { content }] of successes) {
      const required = content?.['application/json'].schema.required;
      expect(required).toEqual(status === '204' ? undefined : ['data', 'meta']);
    }
    for (const [, error] of errors) expect(error['x-error-codes'].length).toBeGreaterThan(0);
  });

  it('has an example that works', async () => {
    // The examples share their names, so each starts with nobody registered.
    await server.sql('DELETE FROM users');
    const caller = access.role ? await server.withRole(access.role) : server.client();
    const chosen = { ...(await PRECONDITIONS[operation.operationId]?.(caller)) };
    const valuesIn = (place) =>
      parametersOf(operation, place)
        .map(({ name, schema }): [string, string] => [name, chosen[name] ?? exampleOf(schema)])
        .filter(([, value]) => value !== undefined);

    const path = operation.path.replace(
      /\{(\w+)\}/g,
      (_, name) => Object.fromEntries(valuesIn('path'))[name],
    );
    const schema = bodySchemaOf(operation);
    const chosenFields = Object.entries(chosen).filter(([name]) => schema?.properties[name]);
    const body = schema && { ...exampleOf(schema), ...Object.fromEntries(chosenFields) };
    const reply = await caller.send(
      operation.method,
      `${path}?${new URLSearchParams(valuesIn('query'))}`,
      body,
    );
    expect(reply.body?.errors).toBeUndefined();
    expect(reply.status).toBeLessThan(300);
  });
});
