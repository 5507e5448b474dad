import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { atEnd } from '@test/scratch';
import type { Browser, Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const EXECUTABLE =
  process.env.SEISAN_TEST_CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((directory) => NAMES.map((name) => join(directory, name)))
    .find((file) => existsSync(file));

// Jest counts skipped tests without naming them.
if (!EXECUTABLE) {
  process.stderr.write(
    "Skipped the console's browser tests: Chromium is not on PATH, and SEISAN_TEST_CHROMIUM does not name it.\n",
  );
}

export const describeInBrowser = EXECUTABLE ? describe : describe.skip;

let browser: Promise<Browser> | undefined;

async function launch() {
  const { chromium } = await import('playwright-core');
  const launched = await chromium.launch({
    executablePath: EXECUTABLE,
    args: ['--disable-gpu', '--disable-quic'],
  });
  atEnd(() => launched.close());
  return launched;
}

/** Script errors, breaches of the content security policy, and requests that leave the server or show a token. */
export const mishaps: string[] = [];

const SCREEN = { width: 1280, height: 720 };

/** Starting a tab costs more than most tests do, so tabs are emptied and used again. */
const tabs: { page: Page; locale: string; isFree: boolean }[] = [];

async function newTab(origin: string, locale: string) {
  const page = await (
    await (browser ??= launch())
  ).newPage({ locale, viewport: SCREEN, timezoneId: 'America/Los_Angeles', reducedMotion: 'reduce' });
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (line) => /Content.Security/i.test(line.text()) && mishaps.push(line.text()));
  page.on('request', (request) => {
    const sent = request.url().split('#')[0];
    if (new URL(sent).origin !== origin || sent.includes('seisan_')) mishaps.push(sent);
  });
  const tab = { page, locale, isFree: true };
  tabs.push(tab);
  return tab;
}

/** A tab with storage of its own, in a zone far from Tokyo's. */
export async function openTab(url: string, locale = 'en-GB'): Promise<Page> {
  const tab =
    tabs.find((each) => each.isFree && each.locale === locale) ?? (await newTab(new URL(url).origin, locale));
  tab.isFree = false;
  await tab.page.goto(url);
  return tab.page;
}

export async function closeTabs() {
  for (const tab of tabs.filter(({ isFree }) => !isFree)) {
    const { page } = tab;
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    await page.goto(new URL('/health/live', page.url()).href);
    await page.evaluate('localStorage.clear(), sessionStorage.clear()');
    await page.setViewportSize(SCREEN);
    tab.isFree = true;
  }
}
