import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

export interface Visit {
  page: Page;
  /** Uncaught exceptions, and whatever the page's security policy blocked. */
  scriptErrors: string[];
  /** Requests for another origin. They are recorded and never sent. */
  outsideRequests: string[];
}

export function launchChromium(args: string[] = []) {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('The browser tests need chromium on PATH.');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--disable-gpu',
      '--no-first-run',
      ...args,
    ],
  });
}

/** Opens `url` in a fresh profile. `otherOrigins` are the test's own further servers. */
export async function openPage(
  browser: Browser,
  url: string,
  { otherOrigins = [], ...options }: BrowserContextOptions & { otherOrigins?: string[] } = {},
): Promise<Visit> {
  const allowed = [new URL(url).origin, ...otherOrigins];
  const context = await browser.newContext(options);
  const visit: Visit = { page: await context.newPage(), scriptErrors: [], outsideRequests: [] };
  const isOutside = ({ protocol, origin }: URL) => protocol.startsWith('http') && !allowed.includes(origin);
  context.on('weberror', (failure) => visit.scriptErrors.push(failure.error().message));
  context.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) visit.scriptErrors.push(message.text());
  });
  // Listened for as well as routed, since a route does not see the later steps of a redirect.
  context.on('request', (request) => {
    if (isOutside(new URL(request.url()))) visit.outsideRequests.push(request.url());
  });
  await context.route(isOutside, (route) => route.abort());
  await visit.page.goto(url);
  return visit;
}

/** A browser for the file. A test fails if a page that it opened threw or asked for anything outside. */
export function useBrowser(args: string[] = []) {
  let browser: Browser;
  const visits: Visit[] = [];
  beforeAll(async () => {
    browser = await launchChromium(args);
  });
  afterEach(async () => {
    const ended = visits.splice(0);
    for (const { page } of ended) await page.context().close();
    expect(ended.flatMap((visit) => [...visit.scriptErrors, ...visit.outsideRequests])).toEqual([]);
  });
  afterAll(() => browser?.close());
  return {
    async open(url: string, options?: Parameters<typeof openPage>[2]) {
      const visit = await openPage(browser, url, options);
      visits.push(visit);
      return visit;
    },
  };
}

/** Saves a picture for a person to look at, when SCREENSHOTS names a folder. */
export async function screenshot(page: Page, name: string) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}
