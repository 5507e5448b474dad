import { TestServer } from '@test/http';
import { closeAt, deposit, market, trade } from '@test/orders';
import type { Page } from 'playwright-core';
import { closeTabs, describeInBrowser, mishaps, openTab } from './chromium';
import { englishIn } from './reading';
import { expectText, go, panel, press, settle } from './steps';

/** A small ledger is rebuilt in an instant. So this answers for the list as the server does meanwhile. */
function rebuild(page: Page, list: string, keptAt: number) {
  return page.route(`**/v1/${list}?*`, async (route) => {
    const url = new URL(route.request().url());
    const { searchParams: asked } = url;
    if (Number(asked.get('asOf') ?? asked.get('minPosition')) > keptAt) {
      const json = { status: 503, code: 'read-models-unavailable', detail: 'It is being rebuilt.' };
      return route.fulfill({ status: 503, json });
    }
    asked.set('asOf', asked.get('asOf') ?? String(keptAt));
    const response = await route.fetch({ url: url.href });
    return route.fulfill({ json: { ...(await response.json()), rebuilding: true } });
  });
}

describeInBrowser('the console, while a list is being rebuilt', () => {
  afterEach(closeTabs);

  it('shows the old rows under a warning, and the new ones as soon as they are ready', async () => {
    const { operator, url } = await TestServer.start();
    const keptAt = await operator.run(
      market,
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
      closeAt({ FUT: '34880' }),
      deposit('ALPHA-H', '1000'),
    );
    await operator.run(deposit('ALPHA-H', '500'));
    const page = await openTab(`${url}/#token=${(await operator.as('participant', 'ALPHA')).token}`);
    await expectText(page.locator('main > header'), 'Live');
    await rebuild(page, 'collateral', keptAt);

    await go(page, 'Margin');
    const [collateral, warning] = [panel(page, 'Collateral'), page.locator('.rebuilding')];
    await expectText(collateral, 'JPY1,000');
    await expectText(
      warning,
      new RegExp(`may be out of date.*Collateral, as at journal position ${keptAt}$`),
    );
    await expectText(page.locator('main > header'), /Rebuilding$/);

    await press(page, '日本語');
    await expectText(warning, `最新でない可能性があります。`);
    await settle(page);
    expect(await englishIn(page)).toEqual([]);
    await press(page, 'English');

    await page.unrouteAll({ behavior: 'wait' });
    await expectText(collateral, 'JPY1,500');
    await expectText(page.locator('main > header'), /Live$/);
    expect(await warning.count()).toBe(0);
    expect(mishaps.splice(0)).toEqual([]);
  });
});
