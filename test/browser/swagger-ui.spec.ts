import { operations } from '../support/documented-replies';
import { ADMIN, PASSWORD, useServer } from '../support/test-server';
import { screenshot, useBrowser } from './browser';

const api = useServer();
const browser = useBrowser();

/** Runs an operation as a person would, and returns the reply that the page then shows. */
async function tryItOut(page, operationId, body?) {
  // The page draws only the operations that are in view.
  const { tags } = operations.find((one) => one.operationId === operationId)!;
  await page.getByPlaceholder('Filter by tag').fill(tags[0]);
  // The filter applies after a pause and draws the list anew, which would swallow a click.
  await page.waitForFunction(`ui.layoutSelectors.currentFilter() === '${tags[0]}'`);
  const operation = page.locator(`.opblock[id$="-${operationId}"]`);
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();
  if (body) await operation.locator('textarea').fill(JSON.stringify(body));
  await operation.getByRole('button', { name: 'Execute' }).click();
  const shown = operation.locator('.live-responses-table tbody');
  return {
    status: Number(await shown.locator('.response-col_status').innerText()),
    body: JSON.parse(await shown.locator('.highlight-code pre').innerText()),
  };
}

test('the home page leads to the UI, which needs nothing from outside', async () => {
  const { page, scriptErrors, outsideRequests } = await browser.open(`${api.url}/`);
  await page.getByRole('link', { name: 'Swagger UI' }).click();
  await page.locator('.opblock').first().waitFor();
  await screenshot(page, 'swagger-home');
  expect(page.url()).toBe(`${api.url}/docs`);
  expect(await page.title()).toBe('UCLCSSA API');
  expect(await page.locator('.opblock-tag').first().getAttribute('data-tag')).toBe('auth');
  expect(await page.getByRole('link', { name: 'the console' }).getAttribute('href')).toMatch(/\/console\/$/);
  await page.getByPlaceholder('Filter by tag').fill('doors');
  await page.locator('[data-tag=auth]').waitFor({ state: 'detached' });
  expect(await page.locator('.opblock-tag').count()).toBe(1);
  expect({ scriptErrors, outsideRequests }).toEqual({ scriptErrors: [], outsideRequests: [] });
});

test('a call before signing in shows the refusal', async () => {
  const { page } = await browser.open(`${api.url}/docs/`);
  expect(await tryItOut(page, 'getMe')).toMatchObject({
    status: 401,
    body: { errors: [{ code: 'unauthenticated' }] },
  });
});

test('signing in by Try it out authorizes the calls that follow', async () => {
  const { page } = await browser.open(`${api.url}/docs`);
  expect((await tryItOut(page, 'login', ADMIN)).status).toBe(200);
  const me = await tryItOut(page, 'getMe');
  await screenshot(page, 'swagger-signed-in');
  expect(me).toMatchObject({ status: 200, body: { data: { email: ADMIN.login, role: 'admin' } } });
});

test('a token typed into the Authorize dialog is sent', async () => {
  const member = await api.member({ name: '小梅' });
  const { page } = await browser.open(`${api.url}/docs`);
  await page.locator('.auth-wrapper .authorize').click();
  const dialog = page.locator('.modal-ux');
  const bearer = dialog.locator('form', { has: page.locator('#auth-bearer-value') });
  await bearer.locator('input').fill(member.token);
  await screenshot(page, 'swagger-authorize');
  await bearer.locator('button[type=submit]').click();
  await dialog.locator('.close-modal').click();
  expect(await tryItOut(page, 'getMe')).toMatchObject({
    status: 200,
    body: { data: { id: member.id, name: '小梅' } },
  });
});

test('Authorize signs in through OAuth2', async () => {
  const member = await api.member();
  const { page } = await browser.open(`${api.url}/docs`);
  await page.locator('.auth-wrapper .authorize').click();
  const opened = page.context().waitForEvent('page');
  await page
    .locator('.auth-container', { hasText: 'authorizationCode' })
    .getByRole('button', { name: 'Apply given OAuth2 credentials' })
    .click();
  const popup = await opened;
  await popup.locator('#login').fill(member.email);
  await popup.locator('#password').fill(PASSWORD);
  await popup.getByRole('button', { name: 'Sign in' }).click();
  // The window closes itself, so there is no navigation to wait for.
  await popup.getByRole('button', { name: 'Allow' }).click({ noWaitAfter: true });
  await page.getByRole('button', { name: 'Remove authorization' }).waitFor();
  await page.locator('.close-modal').click();
  expect(await tryItOut(page, 'getMe')).toMatchObject({ status: 200, body: { data: { id: member.id } } });
});
