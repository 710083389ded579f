import { unique } from '../support/resources';
import { useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, agree, enterPassword, look, openConsole, PHONE, press } from './console-steps';

const api = useServer();
const browser = useBrowser();

const age = (id: string) =>
  api.sql("UPDATE sessions SET created_at = created_at - interval '1 hour' WHERE user_id = $1", [id]);

async function withPlacedAddress(fields = {}) {
  const member = await api.member(fields);
  const email = `${unique()}@example.org`;
  await (await api.admin()).patch(`/accounts/${member.id}`, { email });
  return { id: member.id, email };
}

test('"Sign in again" finishes a promotion, and the admin is told of the address that it dropped', async () => {
  const admin = await api.withRole('admin');
  const { id, email } = await withPlacedAddress({ username: 'treasurer' });
  const page = await openConsole(browser, `${api.url}/console/#/members/${id}`, admin.email);
  await age(admin.id);
  await press(page, 'Change role');
  await page.locator('[name=role]').selectOption('staff');
  await agree(page);
  await press(page, 'Sign in again');
  await enterPassword(page, admin.email);
  await page.getByRole('dialog', { name: 'an address was removed' }).getByText(email).waitFor();
  expect((await admin.get(`/accounts/${id}`)).data).toMatchObject({ role: 'staff', email: null });
});

test('an action is dropped if another account comes back', async () => {
  const [member, other] = [await api.member(), await api.member()];
  const page = await openConsole(browser, `${api.url}/console/#/api-keys`, member.email);
  await age(member.id);
  await press(page, 'Create a key');
  await page.getByLabel('Name').fill('Backup');
  await agree(page);
  await press(page, 'Sign in again');
  await enterPassword(page, other.email);
  await page.getByText('You signed in to a different account').waitFor();
  await page.getByText('You have no API key.').waitFor();
  expect([(await member.get('/api-keys')).data, (await other.get('/api-keys')).data]).toEqual([[], []]);
});

test('a password is not stored on the way to signing in again', async () => {
  const member = await api.member();
  const page = await openConsole(browser, `${api.url}/console/#/security`, member.email);
  const [{ password_hash: hash }] = await api.sql('SELECT password_hash FROM users WHERE id = $1', [
    member.id,
  ]);
  await api.sql('UPDATE users SET password_hash = NULL WHERE id = $1', [member.id]);
  await age(member.id);
  await page.reload();
  await page.getByLabel('New password').fill('Malet-Place-1907');
  await press(page, 'Set a password');
  await press(page, 'Sign in again');
  await page.locator('#login').waitFor();
  const stored = await page.evaluate<string>('JSON.stringify([{ ...sessionStorage }, { ...localStorage }])');
  expect(stored).toContain('Set a password');
  expect(stored).not.toContain('Malet');
  await api.sql('UPDATE users SET password_hash = $2 WHERE id = $1', [member.id, hash]);
  await enterPassword(page, member.email);
  await page.getByText('please enter yours once more').waitFor();
});

test.each([
  ['接受此邮箱', true],
  ['拒绝此邮箱', false],
])('a member answers an address that staff placed: %s', async (answer, isKept) => {
  const username = `u${unique()}`;
  const { email } = await withPlacedAddress({ username });
  const page = await openConsole(browser, `${api.url}/console/`, username, { ...PHONE, locale: 'zh-CN' });
  await look(page, 'placed-address');
  await act(page, answer);
  await page.getByRole('button', { name: answer }).waitFor({ state: 'detached' });
  expect((await (await api.signIn(username)).get('/users/me')).data.email).toBe(isKept ? email : null);
});
