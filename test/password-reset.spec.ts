import { useInbox } from './support/smtp-inbox';
import { useServer } from './support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);

test('a mailed link sets a new password', async () => {
  const member = await api.member();
  await api.client().post('/requests', { type: 'passwordreset', email: member.email });
  const { requestId, token, link } = await inbox.next(member.email, /Reset/);
  expect((await api.client().get(link!.replace(api.url, ''))).text).toContain('Choose a new password');

  const done = await api
    .client()
    .post(`/requests/${requestId}/complete`, { token, password: 'Russell-Square-5' });
  expect(done.data.status).toBe('completed');
  expect((await member.get('/users/me')).status).toBe(401);
  expect((await api.signIn(member.email, 'Russell-Square-5')).id).toBe(member.id);
});
