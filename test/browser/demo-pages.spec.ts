import { type Demo, startDemo } from '@test/demo';
import type { Page } from 'playwright-core';
import { closeTabs, describeInBrowser, mishaps, openTab } from './chromium';
import { cutOffIn, englishIn } from './reading';
import { expectText, field, go, panel, press, settle } from './steps';

/** The one thing that a panel may say in place of rows: that nothing is overdue. It is good news, and its page has others. */
const ALL_IS_WELL = '期限超過はありません。';

/** These pages are there to be filled in. Any other must show some of the ledger. */
const FORMS = ['#upload', '#all-commands', '#what-if', '#drills'];

/** These are slow to work out, or must be told who fails. They have pages of their own. */
const WORKED_OUT = ['backtests', 'drills', 'liquidity-stress-tests', 'reverse-stress-tests'];

/** These hold text that comes with the server, so every row of them is read. */
const WITH_NOTES = /\/v1\/(disclosures|disclosure-items|products|margin-ranges|parameters)\?/;

async function faultsOfReading(page: Page) {
  await settle(page);
  const failures = await page.locator('main [role=alert]').allTextContents();
  return [...failures, ...(await englishIn(page)), ...(await cutOffIn(page))];
}

async function emptinessOf(page: Page, address: string) {
  const said = await page.locator('main .state').allTextContents();
  const content = page.locator(FORMS.includes(address) ? 'main form' : 'main :is(tbody tr, dd, .event)');
  return [
    ...said.filter((text) => text !== ALL_IS_WELL),
    ...((await content.count()) ? [] : ['It shows nothing.']),
  ];
}

describeInBrowser("the console in Japanese, from the demo's links", () => {
  let demo: Demo;
  beforeAll(async () => void (demo = await startDemo()));
  afterEach(closeTabs);

  async function signIn(role: string) {
    const page = await openTab(`${demo.url}/#token=${demo.tokenOf(role)}`, 'ja-JP');
    await settle(page);
    return page;
  }

  it.each(['operator', 'participant', 'auditor', 'regulator', 'market'])(
    'has no page for the %s that is empty, has English on it or is cut off',
    async (role) => {
      const page = await signIn(role);
      const addresses = await page.locator('nav a').evaluateAll((all) => all.map((link: any) => link.hash));
      const faults: string[] = [];
      for (const address of addresses) {
        await page.locator(`nav [href="${address}"]`).dispatchEvent('click');
        await page.locator(`nav [href="${address}"][aria-current]`).waitFor();
        const found = [...(await faultsOfReading(page)), ...(await emptinessOf(page, address))];
        faults.push(...found.map((fault) => `${address}: ${fault}`));
      }
      expect(addresses).toContain('#all-lists');
      expect([...faults, ...mishaps.splice(0)]).toEqual([]);
    },
  );

  it('has no list that has English in it or is cut off', async () => {
    const page = await signIn('operator');
    await page.route(WITH_NOTES, (route) =>
      route.continue({ url: route.request().url().replace('limit=50', 'limit=1000') }),
    );
    await page.evaluate("location.hash = 'all-lists'");
    await page.locator('nav [href="#all-lists"][aria-current]').waitFor();
    const choice = page.locator('main header select');
    const lists = await choice.locator('option').evaluateAll((all) => all.map((option: any) => option.value));
    const faults: string[] = [];
    for (const list of lists.filter((each) => !WORKED_OUT.includes(each))) {
      await choice.selectOption(list);
      faults.push(...(await faultsOfReading(page)).map((fault) => `${list}: ${fault}`));
    }
    expect(lists.length).toBeGreaterThan(100);
    expect([...faults, ...mishaps.splice(0)]).toEqual([]);
  });

  it('puts the columns that have no room beneath their row, and still sorts by them', async () => {
    const page = await signIn('regulator');
    await press(page, 'English');
    await go(page, 'Reports');
    const reports = panel(page, 'Daily reports');
    await press(reports.locator('thead .folded'), 'Swap notional');
    await press(reports.locator('thead .folded'), 'Swap notional');
    const [{ swapNotional }] = await demo.as('regulator').items('daily-reports', { sort: '-swapNotional' });
    await expectText(
      reports.locator('tbody .folded').first(),
      `Swap notional${BigInt(swapNotional).toLocaleString('en')}`,
    );
  });

  it('says what is wrong with a file, and with each of its rows', async () => {
    const page = await signIn('participant');
    await go(page, 'アップロード');
    const check = async (...rows: string[]) => {
      const buffer = Buffer.from(rows.join('\n'));
      await field(page, 'file').setInputFiles({ name: 'mine.csv', mimeType: 'text/csv', buffer });
      await page.locator('button[name=check]').click();
    };
    await check(
      'reference,account,purpose,asset,amount',
      'D1,ALPHA-C,margin,JPY,たくさん',
      'D2,ALPHA-C,margin,JPY,1,000',
    );
    await expectText(page, /「たくさん」は.*数値ではありません。.*引用符で囲まれていないカンマ/);
    expect(await englishIn(page)).toEqual([]);
    await check('reference,purpose,asset,amount', 'D1,margin,JPY,1');
    await expectText(
      page.getByRole('alert'),
      '見出し行が見つかりません。次の列が必要です: 「account」または',
    );
  });
});
