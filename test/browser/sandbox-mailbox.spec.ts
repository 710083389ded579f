import { startSandbox } from '../../src/sandbox/start-sandbox';
import { Client } from '../support/client';
import { eventually, freePort, PASSWORD, scratchFolder } from '../support/resources';
import { screenshot, useBrowser } from './browser';

const browser = useBrowser();
let sandbox;

beforeAll(async () => {
  sandbox = await startSandbox({
    PORT: `${await freePort()}`,
    DATA_DIR: scratchFolder(),
    LOG_LEVEL: 'silent',
  });
});
afterAll(() => sandbox?.close());

test('the mailbox shows the newest mail first, as text, with a link that works', async () => {
  const [client, email] = [new Client(sandbox.url), 'a&lt@example.org'];
  await client.post('/auth/register', { email, password: PASSWORD });
  await eventually(async () => (await client.get('/sandbox/mailbox')).text.includes('a&amp;lt@example.org'));
  expect((await client.get('/sandbox/mailbox')).text).toMatch(/\?token=[\w-]+/);

  const { page } = await browser.open(`${sandbox.url}/sandbox/mailbox`, {
    viewport: { width: 360, height: 640 },
  });
  await screenshot(page, 'mailbox');
  const newest = page.locator('article').first();
  expect(await newest.innerText()).toContain(email);
  await newest.getByRole('link').click();
  await page.getByRole('button', { name: 'Confirm' }).click();
  expect(await page.getByRole('status').innerText()).toContain('confirmed');
});
