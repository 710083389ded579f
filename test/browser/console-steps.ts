import axe from 'axe-core';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { PASSWORD } from '../support/resources';
import { screenshot, type useBrowser } from './browser';

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 720 }, isMobile: true, hasTouch: true };

export async function enterPassword(page: Page, login: string, password = PASSWORD) {
  await page.locator('#login').fill(login);
  await page.locator('#password').fill(password);
  await page.locator('#password').press('Enter');
  await page.locator('.top-bar ~ main h1').waitFor();
}

/** Opens the console in a fresh profile, and signs in through the OAuth2 pages. */
export async function openConsole(
  browser: ReturnType<typeof useBrowser>,
  url: string,
  login: string,
  options: BrowserContextOptions & { otherOrigins?: string[] } = {},
) {
  const { page } = await browser.open(url, { ...DESKTOP, locale: 'en', reducedMotion: 'reduce', ...options });
  page.setDefaultTimeout(30_000);
  await enterPassword(page, login);
  return page;
}

export async function goTo(page: Page, name: string) {
  const burger = page.locator('header [aria-expanded]');
  if (await burger.isVisible()) await burger.click();
  await page.getByRole('navigation').getByRole('link', { name, exact: true }).click();
  await page.getByRole('heading', { level: 1, name }).waitFor();
}

export function press(page: Page, name: string) {
  return page.getByRole('button', { name, exact: true }).click();
}

export function agree(page: Page) {
  return page.getByRole('dialog').locator('[type=submit]').click();
}

/** Presses a button that asks first, fills its dialog in and agrees. */
export async function act(page: Page, name: string, fields: Record<string, string> = {}) {
  await press(page, name);
  const form = page.getByRole('dialog').locator('form');
  for (const [field, value] of Object.entries(fields)) await form.locator(`[name=${field}]`).fill(value);
  await agree(page);
  await form.waitFor({ state: 'detached' });
}

/** Fails on a serious accessibility finding in either theme, or a page wider than the screen. */
export async function look(page: Page, name: string) {
  await page.getByRole('progressbar').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate('window.axe !== undefined'))) await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-mantine-color-scheme=${colorScheme}]`).waitFor();
    await settle(page);
    await screenshot(page, `console-${name}-${colorScheme}`);
    // Only the colours differ.
    const runOnly = colorScheme === 'dark' ? ['color-contrast', 'link-in-text-block'] : undefined;
    const { violations } = await page.evaluate<axe.AxeResults>(
      `axe.run(${JSON.stringify({ resultTypes: ['violations'], preload: false, runOnly })})`,
    );
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(
        ({ id, nodes }) => `${name}, ${colorScheme}: ${id}: ${nodes[0]?.html} ${nodes[0]?.failureSummary}`,
      );
    expect(serious).toEqual([]);
  }
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(
    page.viewportSize()!.width,
  );
}

/** At the other width too. */
export async function lookTwice(page: Page, name: string) {
  const own = page.viewportSize()!;
  for (const [width, { viewport }] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
    await resize(page, viewport);
    await look(page, `${name}-${width}`);
  }
  await resize(page, own);
}

async function resize(page: Page, viewport: { width: number; height: number }) {
  await page.setViewportSize(viewport);
  await settle(page);
}

/** Ends the menu's slide and the fading of colours. Inside a closed `details`, they would never end by themselves. */
async function settle(page: Page) {
  await page.evaluate(`(async () => {
    await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    const slides = () => document.getAnimations().filter((each) => each instanceof CSSTransition);
    // An inherited colour starts to fade when its parent's has ended.
    for (let depth = 0; depth < 10; depth++) for (const slide of slides()) slide.finish();
  })()`);
}
