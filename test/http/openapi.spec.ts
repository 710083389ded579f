import committed from '../../openapi.json';
import { operations } from '../support/documented-replies';
import { PRECONDITIONS, useExamples } from '../support/examples';
import { resolveSchema } from '../support/schemas';

const { server, sendExample } = useExamples();

describe('the document', () => {
  it('is served as it is committed (npm run openapi renews it)', async () => {
    const { body } = await server.client({ 'user-agent': undefined }).get('/openapi.json');
    expect(body).toEqual(committed);
  });

  // Swagger UI sends what it has filled in, to whatever record the volunteer named.
  it('has no example that would overwrite a record, or grant what nobody chose', () => {
    const overwritten = operations.flatMap(({ method, path, requestBody }) => {
      const [first]: any[] = Object.values(requestBody?.content ?? {});
      if (!first || first.schema.format === 'binary') return [];
      const schema = resolveSchema(first.schema);
      // A form has a box for every field, which holds "string" or the first choice unless there is an example.
      const isForm = first !== requestBody.content['application/json'];
      const boxes = Object.entries<any>(schema.properties).filter(
        ([, { format, type }]) => !['binary', 'byte'].includes(format) && [type].flat().includes('string'),
      );
      const sent = isForm
        ? Object.fromEntries(boxes.map(([name, { example = 'string' }]) => [name, example]))
        : first.example;
      return Object.entries(sent)
        .filter(
          ([name, value]) =>
            value !== '' &&
            (method === 'PATCH' ||
              value === 'string' ||
              /^(?:tier|into|membership|expiresAt|role|status|dateOrder)$/.test(name)),
        )
        .map(([name]) => `${method} ${path} ${name}`);
    });
    expect(overwritten.sort()).toEqual([
      'PATCH /users/me/notification-settings reminders',
      'PATCH /users/me/notifications/{id} read',
    ]);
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
    const who = { public: 'anonymous', optional: 'owner', member: 'owner' }[access.role ?? access];
    const reply = await sendExample(operation, access.machines === 'only' ? 'client' : (who ?? access.role));
    expect(reply.body?.errors).toBeUndefined();
    expect(reply.status).toBeLessThan(300);
  });
});
