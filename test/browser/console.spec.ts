import { readFileSync } from 'node:fs';
import { type Http, TestServer } from '@test/http';
import { clockTo, closeAt, judgement, market, order, prices, trade } from '@test/orders';
import { closeTabs, describeInBrowser, mishaps, openTab } from './chromium';
import { closeSheet, expectText, field, go, panel, press, row, send } from './steps';

let server: TestServer;
let operator: Http;

async function signIn(role: string, participant?: string, locale?: string) {
  const { token } = await operator.as(role, participant);
  return openTab(`${server.url}/#token=${token}`, locale);
}

// The tests run in order, through one day: 2 April, after ALPHA's three lots fell by 120 and it bought two puts.
describeInBrowser('the console', () => {
  beforeAll(async () => {
    server = await TestServer.start();
    operator = server.operator;
    await operator.run(
      market,
      order('register-stress-scenario', {
        scenario: 'CRASH',
        moves: [{ factor: 'NK225', percent: '-40' }],
        fundsOnly: true,
      }),
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
      trade('T2', 'PUT', 'ALPHA-H', 'CEDAR-H', 2, '200'),
      closeAt({ FUT: '34880', PUT: '210' }),
    );
  });

  afterEach(async () => {
    await closeTabs();
    if (mishaps.length > 0) throw new Error(mishaps.splice(0).join('\n'));
  });

  it('signs in by keyboard, refuses a wrong token, and lets go of a revoked one', async () => {
    const { token, tokenId } = (await operator.post('/v1/tokens', { role: 'auditor' })).body;
    const page = await openTab(server.url);
    await field(page, 'token').fill('seisan_wrong');
    await field(page, 'token').press('Enter');
    await expectText(page.getByRole('alert'), 'unauthenticated');
    await field(page, 'token').fill(token);
    await field(page, 'token').press('Enter');
    await expectText(page, 'Latest events');
    await page.reload();
    await expectText(page, 'DayClosed');
    expect(await page.evaluate('JSON.stringify(localStorage) + location.href')).not.toContain(token);

    await operator.run(order('revoke-token', { tokenId }));
    await field(page, 'token').waitFor();
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
  });

  it('shows a participant what it owes and by when, and takes its collateral, give-up and what-if', async () => {
    const page = await signIn('participant', 'ALPHA');
    // 120 × 1,000 × 3 lost, and 200 × 1,000 × 2 of premium.
    await expectText(page, /To pay today¥760,000By 2025-04-02 13:00/);
    await page.getByRole('img', { name: 'Margin against collateral' }).waitFor();
    expect(page.url()).not.toContain('token');
    await send(page, 'Deposit collateral');
    await expectText(panel(page, 'Margin calls'), /ActionsALPHA-HClearing fund/);
    await send(page, 'Deposit collateral');
    await expectText(panel(page, 'Margin calls'), 'No call is open.');

    await go(page, 'Give-ups');
    await expectText(panel(page, 'Inbox'), 'No give-up is waiting for you.');
    await operator.run(
      trade('T3', 'FUT', 'CEDAR-H', 'BRAVO-H', 4, '34880'),
      order('give-up', { tradeId: 'T3', side: 'buy', to: 'ALPHA-C' }),
    );
    await send(page, 'Take up');
    await go(page, 'Positions');
    await expectText(panel(page, 'Futures'), /ALPHA-CFUT4034,880139,520,000/);

    await go(page, 'What-if');
    await field(page, 'instrument').fill('FUT');
    await field(page, 'side').selectOption('buy');
    await field(page, 'quantity').fill('１,０００');
    await press(page, 'Work it out');
    const trades = [{ instrument: 'FUT', side: 'buy', quantity: 1000 }];
    const { requirement } = (await operator.post('/v1/inquiries/what-if', { account: 'ALPHA-H', trades }))
      .body;
    await expectText(page, `Margin would be¥${BigInt(requirement).toLocaleString('en')}`);

    await go(page, 'Exercise');
    await press(page, 'Exercise');
    await press(page.getByRole('dialog'), 'Send');
    await expectText(page.getByRole('alert'), /Refused.*SEC-/);
  });

  it("checks a participant's file, records it once, and gives back the rejected rows", async () => {
    const page = await signIn('participant', 'CEDAR');
    await go(page, 'Upload');
    const rows = [
      'reference,account,purpose,asset,amount',
      'D1,CEDAR-C,margin,JPY,"1,500"',
      'D2,CEDAR-C,margin,JPY,lots',
    ];
    await field(page, 'file').setInputFiles({
      name: 'mine.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(rows.join('\n')),
    });
    await press(page, 'Check only');
    await expectText(page, /Nothing was recorded.*Accepted1Repeated0Rejected1/);
    expect(await operator.items('collateral', { account: 'CEDAR-C' })).toEqual([]);
    await press(page, 'Send');
    await expectText(page, /has been read.*Accepted1/);
    await press(page, 'Send');
    await expectText(page, 'Accepted0Repeated1');
    const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download CSV')]);
    expect(readFileSync(await file.path(), 'utf8')).toContain('lots');
  });

  it("takes a publisher's file with its options, and shows the report", async () => {
    const page = await signIn('operator');
    await go(page, 'Upload');
    await page.getByLabel('Kind').selectOption('history');
    await field(page, 'file').setInputFiles({
      name: 'topix.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from('date,close\n2025-03-27,2800\n2025-03-28,2750'),
    });
    await field(page, 'date').fill('2025-03-27');
    await press(page, 'Send');
    await expectText(page, 'Recorded 1 closes of TOPIX');
  });

  it('leads an operator through overdue payments and missing prices to the close, and a drill', async () => {
    const page = await signIn('operator');
    await expectText(panel(page, 'Missing prices'), 'FUT');
    await go(page, 'Payments');
    await expectText(panel(page, 'Overdue from participants'), 'Nothing is overdue.');
    await operator.run(clockTo('15:00:00'));
    await expectText(panel(page, 'Overdue from participants'), /SI-20250402-ALPHA.*760,000/);
    await expectText(panel(page, 'Overdue from the clearing house'), /SI-20250402-BRAVO.*360,000/);
    await send(page, 'Confirm');
    await go(page, 'The day');
    await operator.run(prices({ FUT: '34000', PUT: '600' }, '34000'));
    await expectText(panel(page, 'Missing prices'), 'Every price that the close needs is in.');
    await send(page, 'Close day');
    await expectText(page, 'Business day 2025-04-03');

    await go(page, 'Alerts');
    const [alerts, cleared] = [panel(page, 'Open alerts'), panel(page, 'Cleared alerts')];
    await expectText(
      row(alerts, 'SI-20250402-BRAVO'),
      /^The clearing house has not paidBRAVO.*360,000.*Confirm settlement$/,
    );
    // BRAVO has deposited nothing, so the close has only called it again.
    await expectText(
      row(alerts, /BRAVOMC-20250401-BRAVO-H/),
      /Still unmet, and called again as MC-20250402-BRAVO-H.*Declare default$/,
    );
    await expectText(cleared, 'SI-20250402-ALPHA');
    expect(await cleared.textContent()).not.toContain('BRAVO');
    await go(page, 'Drills');
    await field(page, 'defaulters').fill('ALPHA');
    await press(page, 'Add a row');
    await field(page, 'factor').fill('NK225');
    await field(page, 'percent').fill('-50');
    await press(page, 'Run the drill');
    await expectText(panel(page, 'Who would pay'), /Own resources ALPHA.*CCP/);

    await go(page, 'Stress tests');
    await field(page, 'defaulters').fill('ALPHA');
    await field(page, 'scenario').selectOption('CRASH');
    await press(page, 'Work it out');
    const thresholds = await operator.items('reverse-stress-tests', {
      defaulters: 'ALPHA',
      scenario: 'CRASH',
    });
    await expectText(panel(page, 'Reverse stress test'), `${thresholds.at(-1).multiple}FactorNK225`);
  });

  it('takes an auditor to a past position, from an amount to its events, and to the verdict', async () => {
    const page = await signIn('auditor');
    await field(page, 'subject').fill('trade:T1');
    await field(page, 'subject').press('Enter');
    await panel(page, 'Events').getByText('TradeNovated').click();
    await expectText(panel(page, 'Events'), /BuyerALPHA-H.*novate-trade/);

    await go(page, 'Books');
    await expectText(panel(page, 'Positions'), 'ALPHA-C');
    await page.getByLabel('At a close').selectOption({ label: '2025-04-01' });
    await expectText(page, 'In the past');
    await expectText(panel(page, 'Positions'), /ShortALPHA-HFUT30/);
    const amount = panel(page, 'Settlement instructions').getByRole('button', { name: '760,000' });
    await amount.press('Enter');
    await expectText(page.getByRole('dialog'), /TradeNovated.*−400,000.*−360,000−760,000/);
    await closeSheet(page);
    await amount.and(page.locator(':focus')).waitFor();
    await press(page, 'Back to now');
    await expectText(panel(page, 'Positions'), 'ALPHA-C');

    await go(page, 'Verification');
    await expectText(page, /The journal is whole.*Closes2/);
  });

  it('shows a regulator exposures and reports, and says so while a view loads and when it fails', async () => {
    const page = await signIn('regulator');
    const balances = await operator.items('margin-balances');
    const required = balances.reduce((sum, { requirement }) => sum + BigInt(requirement), 0n);
    await expectText(page, `Margin required¥${required.toLocaleString('en')}`);
    await expectText(panel(page, 'Concentration'), /BRAVO.*%.*CEDAR/);

    await go(page, 'Cover two');
    const { cover } = (await operator.items('clearing-funds')).at(-1);
    await expectText(
      panel(page, 'Cover of the two largest'),
      new RegExp(`CRASH.*${BigInt(cover).toLocaleString('en')}`),
    );

    let answer!: () => void;
    const held = new Promise<void>((resolve) => (answer = resolve));
    const json = { status: 500, code: 'internal-error', detail: 'It broke.' };
    await page.route('**/v1/fails?*', (route) => held.then(() => route.fulfill({ status: 500, json })));
    await go(page, 'Fails');
    await expectText(panel(page, 'Fails'), 'Loading…');
    answer();
    await expectText(panel(page, 'Fails'), 'It broke.');
    await page.unrouteAll();
    await press(page, 'Try again');
    await expectText(panel(page, 'Fails'), 'No delivery has failed.');

    await go(page, 'Reports');
    await expectText(panel(page, 'Daily reports'), 'ALPHA-H');
    const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download CSV')]);
    expect(readFileSync(await file.path(), 'utf8')).toContain('2025-04-01,ALPHA,ALPHA-H');
  });

  it("takes and awards a bid for a defaulter's positions, draws the waterfall, and shows markup as text", async () => {
    const reason = '<img src=x onerror=alert(1)>';
    await operator.run(
      order('declare-default', { ...judgement, participant: 'ALPHA', reason }),
      order('open-position-auction', {
        defaulter: 'ALPHA',
        service: 'index',
        closesAt: '2025-04-03T10:00:00+09:00',
      }),
    );
    const bidder = await signIn('participant', 'BRAVO');
    await go(bidder, 'Bids');
    await send(bidder, 'Submit bid', { price: '33000', units: '1' });
    await expectText(panel(bidder, 'Your bids'), 'Price33,000Units1');

    await operator.run(clockTo('10:00:01'));
    const page = await signIn('operator');
    await go(page, 'Defaults');
    await send(page, 'Award position auction');
    await expectText(panel(page, 'Auctions'), /partly awarded/i);

    await operator.run(
      order('close-out-positions', {
        defaulter: 'ALPHA',
        to: 'CEDAR-H',
        prices: [
          { instrument: 'FUT', price: '20000' },
          { instrument: 'PUT', price: '600' },
        ],
      }),
    );
    await expectText(panel(page, 'ALPHA'), reason);
    await expectText(panel(page, 'Waterfall'), 'The loss has not been determined yet.');
    await send(page, 'Determine loss');
    await send(page, 'Allocate loss');
    const [charge] = await operator.items('default-charges');
    await expectText(
      panel(page, 'Waterfall'),
      new RegExp(`Own resources.*¥${BigInt(charge.amount).toLocaleString('en')}`),
    );
  });
});
