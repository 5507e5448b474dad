import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { press } from './steps';

/** A folder for a picture of each page in both languages, and for what is printed. */
export const PICTURES = process.env.SEISAN_TEST_PICTURES;

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

/** A table's rows are alike, and axe takes long over each, so it is given the first three. */
const RUN_AXE = `axe
  .run({ exclude: ['tbody tr:nth-child(n+4)'] }, { resultTypes: ['violations'] })
  .then(({ violations }) => violations.map(({ id, nodes }) => id + ' ' + nodes[0].html.slice(0, 120)))`;

const WORDING =
  'nav a, h1, h2, h3, th, dt:not([translate=no]), legend, label > span, select option, .state, .badge, p.note:not([lang=en]), .notice, .chips li, td > p.prose:not([translate=no]), main button:not(.amount)';

const isEnglish = (text: string) => /^[ -~…’]+$/.test(text) && /[a-z]{2}/.test(text);

async function settle(page: Page) {
  // One answer can set off the next request, so the page must be found at rest twice.
  for (let look = 0; look < 2; look++) {
    await page.locator('main:not(:has(.loading))').waitFor();
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done, 30)))');
  }
}

async function photograph(page: Page, name: string) {
  const take = (language: string) => page.screenshot({ path: join(PICTURES!, `${name}-${language}.png`) });
  await page.setViewportSize({ width: 1360, height: 1000 });
  await page.waitForTimeout(500);
  await take('ja');
  await press(page, 'English');
  await take('en');
  await press(page, '日本語');
}

/** Visits each of a Japanese reader's pages that is not yet in `inspected`. */
export async function faultsOfEachPage(page: Page, role: string, inspected: Set<string>) {
  await page.locator('nav a').first().waitFor();
  await page.evaluate(AXE);
  const faults: string[] = [];
  for (const link of await page.locator('nav a').all()) {
    const name = (await link.getAttribute('href'))!.slice(1);
    if (inspected.has(name)) continue;
    inspected.add(name);
    await page.setViewportSize({ width: 375, height: 700 });
    await link.dispatchEvent('click');
    await page.locator(`nav [href="#${name}"][aria-current]`).waitFor();
    await settle(page);
    const found = [
      ...(await page.locator(WORDING).allTextContents()).filter(isEnglish),
      ...(await page.getByRole('alert').allTextContents()),
      ...((await page.evaluate('document.documentElement.scrollWidth > 375')) ? ['too wide'] : []),
      ...(await page.evaluate<string[]>(RUN_AXE)),
    ];
    faults.push(...new Set(found.map((fault) => `${name}: ${fault}`)));
    if (PICTURES) await photograph(page, `${role}-${name}`);
  }
  return faults;
}
