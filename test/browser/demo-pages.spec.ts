import { type Demo, startDemo } from '@test/demo';
import type { Page } from 'playwright-core';
import { closeTabs, describeInBrowser, mishaps, openTab } from './chromium';

/** The one thing that a panel may say in place of rows. It is good news, and its page has others. */
const ALL_IS_WELL = 'Nothing is overdue.';

/** These pages are there to be filled in. Any other must show some of the ledger. */
const FORMS = ['Upload', 'All commands', 'What-if', 'Drills'];

/** What is wrong with the page once it has loaded: a panel that is empty or has failed, or nothing to look at. */
async function faultsOf(page: Page, title: string) {
  await page.locator(`main h1:text-is(${JSON.stringify(title)})`).waitFor();
  await page.locator('main:not(:has(.loading))').waitFor();
  const said = await page.locator('main :is(.state:not(.loading), [role=alert])').allTextContents();
  const content = page
    .locator(FORMS.includes(title) ? 'main form' : 'main :is(tbody tr, dd, .event)')
    .first();
  const isBlank = await content.waitFor({ timeout: 20_000 }).then(
    () => false,
    () => true,
  );
  return [...said.filter((text) => text !== ALL_IS_WELL), ...(isBlank ? ['It shows nothing.'] : [])];
}

describeInBrowser("the console, from the demo's links", () => {
  let demo: Demo;
  beforeAll(async () => void (demo = await startDemo()));
  afterEach(closeTabs);

  it.each(['operator', 'participant', 'auditor', 'regulator', 'market'])(
    'has no empty page for the %s',
    async (role) => {
      const page = await openTab(`${demo.url}/#token=${demo.tokenOf(role)}`);
      const links = page.locator('nav a');
      await links.first().waitFor();
      const titles = await links.allTextContents();
      const faults: string[] = [];
      for (const [place, title] of titles.entries()) {
        await links.nth(place).dispatchEvent('click');
        faults.push(...(await faultsOf(page, title)).map((fault) => `${title}: ${fault}`));
      }
      expect(titles).toContain('All lists');
      expect([...faults, ...mishaps.splice(0)]).toEqual([]);
    },
  );
});
