import { register, sells } from '@test/cash-orders';
import { type Http, TestServer } from '@test/http';
import { jgb, jgbPrices, outright } from '@test/jgb-otc';
import { admit, deposit, judgement, order } from '@test/orders';
import { clearSwaps, PLENTY, zeroCurve } from '@test/swaps';
import { closeTabs, describeInBrowser, mishaps, openTab } from './chromium';
import { cutOffIn, englishIn } from './reading';
import { expectText, go, panel, press, send, settle } from './steps';

let server: TestServer;
let operator: Http;

async function openDefaults(role: string) {
  const page = await openTab(`${server.url}/#token=${(await operator.as(role)).token}`);
  await go(page, 'Defaults');
  return page;
}

const rowsOf = (...where: Parameters<typeof panel>) => panel(...where).locator('tbody');

// ALPHA defaults on 1 April with business in three product lines. BRAVO and CEDAR have some with each other too.
describeInBrowser("a defaulter's estate", () => {
  beforeAll(async () => {
    server = await TestServer.start();
    operator = server.operator;
    await operator.run(
      ['ALPHA', 'BRAVO', 'CEDAR'].map((firm) => [
        admit(firm, { qualifications: ['swaps', 'jgb-otc', 'cash'] }),
        deposit(`${firm}-H`, PLENTY),
      ]),
      [
        zeroCurve,
        register('S1'),
        register('S2'),
        jgb('ZERO'),
        jgbPrices({ ZERO: '100', S1: '2000', S2: '500' }),
      ],
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '0.01' }),
      clearSwaps('A2', 'CEDAR-H', 'BRAVO-H'),
      outright('J1', 'BRAVO-H', 'ALPHA-H', { settlementDate: '2025-04-08' }),
      outright('J2', 'BRAVO-H', 'CEDAR-H', { settlementDate: '2025-04-08' }),
      sells('ALPHA-C', 'BRAVO', 300, 'S1', '2000'),
      sells('CEDAR', 'BRAVO', 700, 'S1', '2000'),
      sells('ALPHA', 'BRAVO', 100, 'S2', '500', 'same-day'),
      order('net-same-day-trades', {}),
      order('declare-default', { ...judgement, participant: 'ALPHA' }),
    );
  });

  afterEach(async () => {
    await closeTabs();
    if (mishaps.length > 0) throw new Error(mishaps.splice(0).join('\n'));
  });

  it.each(['regulator', 'auditor'])("shows the %s each product, and nobody else's", async (role) => {
    const page = await openDefaults(role);
    // 300 shares at ¥2,000, to be delivered in two days from a customer's account.
    await expectText(
      rowsOf(page, "The defaulter's cash securities"),
      /^ALPHA-CDVP2025-04-03JPY600,000ALPHA-CDVP2025-04-03S1−300$/,
    );
    await expectText(
      rowsOf(page, "The defaulter's swaps"),
      /^ALPHA-HSW-\d+-1JPY2025-04-032026-04-03100,000,000,0000.01Yes$/,
    );
    await expectText(
      rowsOf(page, "The defaulter's OTC JGBs"),
      /^ALPHA-H2025-04-08CashJPY1,000,000,000ALPHA-H2025-04-08IssueZERO−1,000,000,000$/,
    );
    // The same-day sale has been instructed, and so is among the obligations no longer.
    await expectText(
      rowsOf(page, "The defaulter's unsettled payments and deliveries"),
      /DeliverS2100.*ReceiveJPY50,000.*Withheld$/,
    );
    await expectText(rowsOf(page, "The defaulter's collateral"), /^ALPHA-HMarginJPY100,000,000,000/);
    expect(await page.locator('main header button[aria-haspopup]').count()).toBe(0);

    await press(page, '日本語');
    await settle(page);
    expect([...(await englishIn(page)), ...(await cutOffIn(page))]).toEqual([]);
  });

  it('lets an operator deal with each product from its own panel', async () => {
    const page = await openDefaults('operator');
    const closesAt = '2025-04-01T15:00';
    await send(panel(page, "The defaulter's swaps"), 'Open swap auction', { closesAt });
    await expectText(panel(page, 'Auctions'), /Swaps.*0, from 0 of 2 firmsOpenAward swap auction/);

    await press(panel(page, "The defaulter's OTC JGBs"), 'Open stage one auction');
    expect(await page.locator('dialog [name=participant]').inputValue()).toBe('ALPHA');
    await press(page.locator('dialog'), 'Close');

    const securities = panel(page, "The defaulter's cash securities");
    await send(securities, 'Close out cash', {
      account: 'ALPHA-C',
      to: 'CEDAR-H',
      price: '2000',
    });
    await expectText(panel(page, "The defaulter's unsettled payments and deliveries"), 'Close out cash');
    await securities.locator('td', { hasText: 'S1' }).waitFor({ state: 'detached' });
  });
});
