import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { cutOffIn, englishIn } from './reading';
import { closeSheet, press, settle } from './steps';

/** A folder for a picture of each page and form in both languages, and for what is printed. */
export const PICTURES = process.env.SEISAN_TEST_PICTURES;

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

/** A table's rows are alike, and axe takes long even over those that it is told to pass by. So all but the first are hidden. */
const showRows = (count: number) =>
  `document.querySelectorAll(':not(.sum) > .scroll tbody').forEach(({ rows }) => [...rows].forEach((row, place) => (row.hidden = place >= ${count})))`;

const runAxe = (scope: string) => `axe
  .run(${scope}, { resultTypes: ['violations'] })
  .then(({ violations }) => violations.map(({ id, nodes }) => id + ' ' + nodes[0].html.slice(0, 120)))`;

const [PHONE, DESK] = [
  { width: 375, height: 700 },
  { width: 1280, height: 940 },
];

async function photograph(page: Page, name: string, fullPage: boolean) {
  await page.evaluate(showRows(6));
  await page.screenshot({ path: join(PICTURES!, `${name}.png`), fullPage, animations: 'disabled' });
}

async function faultsOfAxe(page: Page, scope: string) {
  await page.evaluate(showRows(3));
  return page.evaluate<string[]>(runAxe(scope));
}

/** Opens the first form or other sheet on the page that has not been opened yet. */
async function openSheet(page: Page, opened: Set<string>) {
  const buttons = page.locator('main button[aria-haspopup]:enabled');
  const names = await buttons.evaluateAll((all) => all.map((each) => each.title || each.textContent!));
  const place = names.findIndex((name) => !opened.has(name));
  if (place < 0) return false;
  opened.add(names[place]);
  await buttons.nth(place).dispatchEvent('click');
  await page.locator('dialog').waitFor();
  await settle(page);
  return true;
}

/** Of the page in view, and then of one of its sheets. */
async function faultsInView(
  page: Page,
  picture: string | undefined,
  inspected: Set<string>,
  check: () => Promise<string[]>,
) {
  await settle(page);
  const faults = [...(await check()), ...(await faultsOfAxe(page, 'document'))];
  if (picture) await photograph(page, picture, true);
  if (await openSheet(page, inspected)) {
    faults.push(...(await check()), ...(await faultsOfAxe(page, "'dialog'")));
    if (picture) await photograph(page, `${picture}-sheet`, false);
    await closeSheet(page);
  }
  return faults;
}

async function faultsInJapanese(page: Page, picture: string, inspected: Set<string>) {
  // A picture is for reading, so it is taken at a desk's width.
  await page.setViewportSize(PICTURES ? DESK : PHONE);
  return faultsInView(page, PICTURES && `${picture}-ja`, inspected, async () => [
    ...(await englishIn(page)),
    ...(await page.getByRole('alert').allTextContents()),
    ...((await page.evaluate('document.documentElement.scrollWidth > innerWidth')) ? ['too wide'] : []),
  ]);
}

async function faultsInEnglish(page: Page, picture: string, inspected: Set<string>) {
  await page.setViewportSize(DESK);
  await page.emulateMedia({ colorScheme: 'dark' });
  await press(page, 'English');
  const faults = await faultsInView(page, PICTURES && `${picture}-en`, inspected, () => cutOffIn(page));
  await page.emulateMedia({ colorScheme: null });
  return faults;
}

/** Visits each of a Japanese reader's pages that is not yet in `inspected`. For pictures it visits them all. */
export async function faultsOfEachPage(page: Page, role: string, inspected: Set<string>) {
  await page.locator('nav a').first().waitFor();
  await page.evaluate(AXE);
  const faults: string[] = [];
  for (const link of await page.locator('nav a').all()) {
    const name = (await link.getAttribute('href'))!.slice(1);
    if (inspected.has(name) && !PICTURES) continue;
    inspected.add(name);
    await link.dispatchEvent('click');
    await page.locator(`nav [href="#${name}"][aria-current]`).waitFor();
    const found = [
      ...(await faultsInJapanese(page, `${role}-${name}`, inspected)),
      ...(await faultsInEnglish(page, `${role}-${name}`, inspected)),
    ];
    await press(page, '日本語');
    faults.push(...new Set(found.map((fault) => `${name}: ${fault}`)));
  }
  return faults;
}
