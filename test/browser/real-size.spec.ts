import { recoverOperatorToken } from '@seisan/api';
import { Http, TestServer } from '@test/http';
import { amend, finalPrice, judgement, order } from '@test/orders';
import { fill, OPENS } from './busy-ledger';
import { closeTabs, describeInBrowser, mishaps, openTab } from './chromium';
import { faultsOfEachPage } from './inspection';
import { printed } from './printing';
import { downloaded, expectText, field, go, offered, panel, press, row, send } from './steps';

let server: TestServer;
let operator: Http;
/** A user whom the first has had no hand in making, and who can therefore approve what the first asks for. */
let second: Http;

async function signIn(who: object, page = '', locale?: string) {
  const { token } = who instanceof Http ? who : (await operator.post('/v1/tokens', who)).body;
  const tab = await openTab(`${server.url}/#token=${token}`, locale);
  if (page) await go(tab, page);
  return tab;
}

const [F01, F07] = ['F01', 'F07'].map((participant) => ({ role: 'participant', participant }));
const inFigures = (amount: string) => BigInt(amount).toLocaleString('en').replace('-', '−');

// The tests run in order, through 1 May. On 30 April F01-H bought one lot 400 times from F02, and F01 sold two lots
// 400 times to F50: 100 times each at 35,000, 35,010 and 35,020 in the future, and once in each of 100 options at 500.
describeInBrowser('the console, with 25,660 series, 50 firms and 20,000 trades', () => {
  beforeAll(async () => {
    server = await TestServer.start({ start: OPENS });
    operator = server.operator;
    await server.stop();
    second = new Http(server, await recoverOperatorToken(server.data, server.log, 'second'));
    await server.resume();
    await fill(operator);
  });

  afterEach(async () => {
    await closeTabs();
    if (mishaps.length > 0) throw new Error(mishaps.splice(0).join('\n'));
  });

  it("does not let a customer's collateral hide a short house account, nor call a fund at its minimum unsized", async () => {
    const page = await signIn(F01);
    const [{ excess }] = await operator.items('margin-balances', { account: 'F01-H' });
    await expectText(page, `Accounts short: 1, by ¥${inFigures(excess.slice(1))}`);
    const chart = panel(page, 'Margin against collateral');
    await expectText(chart, 'F01-H was short at 1 of the last 1 closes.');
    await field(chart, 'account').fill('F01-C');
    await expectText(chart, 'F01-C was short at 0 of');

    const regulator = await signIn({ role: 'regulator' }, 'Cover two');
    await expectText(regulator, 'Each participant is called for the minimum, ¥500,000,000 in all.');
  });

  it('values positions, groups options by month, and finds a put by its first letters', async () => {
    const page = await signIn(F01, 'Positions');
    // Long: 100 × (100 + 90 + 80) × 1,000. Short, in even rounds: 2 × 100 × (100 + 80) × 1,000.
    await expectText(row(panel(page, 'Futures'), 'F01-H'), /FUT_250630040035,100−3,510,000,000−9,000,000/);
    // 30 series of one lot, bought at 500 and now 510.
    const june = row(panel(page, 'Options'), /F01-H.*2025-06/);
    await expectText(june, /NK2252025-063030015,300,000300,000/);
    await press(june, 'Show series');
    await expectText(page.getByRole('dialog'), /CAL_2506_35000Call35,00010510510,00010,000/);
    await page.keyboard.press('Escape');

    await go(page, 'What-if');
    const found = await offered(field(page, 'instrument'), 'put_2512_5205', 'PUT_2512_52050');
    expect(found).toEqual(['PUT_2512_52050']);
  });

  it('searches, sorts and dates the blotter, and from it averages, moves, gives up and follows a trade', async () => {
    const page = await signIn(F01, 'Trades');
    const blotter = panel(page, 'Blotter');
    await press(blotter, 'Trade ID');
    await press(blotter, 'Trade ID');
    await expectText(blotter, /ActionsT19999/);
    await blotter.getByLabel('Last date').fill('2025-04-30');
    await blotter.getByLabel('First date').fill('2025-04-30');
    await blotter.getByRole('searchbox').fill('T000');
    await expectText(blotter, /ActionsT00099/);

    for (const id of ['T00000', 'T00050']) await row(blotter, id).getByRole('checkbox').check();
    await send(blotter, 'Average trades');
    await expectText(row(blotter, 'T00050'), 'Averaged');
    await blotter.getByRole('searchbox').fill('AVG');
    await expectText(row(blotter, 'AVG-T00050'), /F01-HBuyFUT_2506235,005Novated/);

    await press(blotter, 'Move');
    expect(await offered(field(page.getByRole('dialog'), 'to'), 'F', 'F01-C')).toEqual(['F01-C', 'F01-H']);
    await page.keyboard.press('Escape');
    await send(blotter, 'Move', { to: 'F01-C', quantity: '1' });
    await send(row(blotter, 'F01-C'), 'Give up', { to: 'F07-C' });

    const taker = await signIn(F07);
    await send(panel(taker, 'Give-ups to answer'), 'Take up');
    await press(row(blotter, 'F01-H'), 'Follow');
    await expectText(
      panel(page, 'What became of it'),
      /Average made2.*T00000.*Moved in1F01-H.*Given up−1F07-C/,
    );

    await page.keyboard.press('Escape');
    await blotter.getByLabel('Last date').fill('');
    await blotter.getByLabel('First date').fill('2025-05-01');
    await expectText(blotter, 'Nothing matches.');
  });

  it('shows a declared exercise, and words a refusal in Japanese', async () => {
    await operator.run(finalPrice('2900', 'TOPIX'));
    const page = await signIn(F07, 'Exercise');
    const held = row(panel(page, 'Options held'), 'WEEKLY');
    await send(held, 'Exercise option', { quantity: '2' });
    await expectText(held, /2025-04-30520/);
    await expectText(panel(page, 'Exercise declarations'), /2025-05-01F07-HWEEKLY20/);

    await press(page, '日本語');
    await press(row(panel(page, '保有オプション'), 'WEEKLY'), '権利行使');
    const sheet = page.getByRole('dialog');
    await field(sheet, 'quantity').fill('4');
    await press(sheet, '送信');
    await expectText(sheet.getByRole('alert'), /申告できる建玉の数量を超えています。.*SEC-/);
    await field(sheet, 'quantity').fill('0');
    await press(sheet, '送信');
    await expectText(sheet.getByRole('alert'), '数量: 1 以上 1000000000 以下の整数を入力してください。');
  });

  it('gives a statement and an invoice that add up, print whole on A4 and download', async () => {
    const page = await signIn(F01, 'Statements');
    const statement = page.getByRole('article');
    const lines = await operator.items('statements', { participant: 'F01' });
    const closing = lines.find(({ section }) => section === 'closing').amount;
    // Premium: 100 × (2 - 1) × 500 × 1,000. Marks: 27m - 2 × 27m. Fees: 1,200 lots at ¥21.
    expect(closing).toBe(String(900_000_000_000 + 50_000_000 - 27_000_000 - 25_200));
    await expectText(
      statement,
      /Opening0Trades50,000,000Marks−27,000,000Fees−25,200Collateral900,000,000,000Payments0Closing900,022,974,800/,
    );
    expect((await downloaded(statement)).trim().split('\n')).toHaveLength(lines.length + 1);
    await press(page, '日本語');
    const paper = await printed(page, 'statement');
    await press(page, 'English');
    expect(paper.size).toEqual([595, 842]);
    expect(paper.pages).toBeGreaterThan(1);
    expect(paper.cutOff).toEqual([]);
    for (const { amount, balance = '0' } of lines)
      expect(paper.figures).toEqual(expect.arrayContaining([amount, balance].map(inFigures)));

    await go(page, 'Invoices');
    await expectText(
      page.getByRole('article'),
      /Fees before tax25,200Consumption tax at 10%2,520.*Total to pay27,720/,
    );
    expect(await downloaded(page.getByRole('article'))).toMatch(
      /fees,Index futures and options,index,25200[^]*total,,,27720/,
    );
    expect(await printed(page, 'invoice')).toMatchObject({
      pages: 1,
      cutOff: [],
      figures: expect.arrayContaining(['27,720']),
    });
  });

  it('confirms 50 payments in one step', async () => {
    const page = await signIn(operator, 'Payments');
    const due = panel(page, 'To confirm today');
    await due.getByLabel('Choose all').check();
    await press(due, 'Confirm 50 chosen');
    await press(page.getByRole('dialog'), 'Confirm');
    await expectText(page.getByRole('dialog'), 'Confirmed: 50. Refused: 0.');
    expect(await operator.items('settlement-instructions', { status: 'settled' })).toHaveLength(50);
  });

  it('issues and revokes a token, and gives a read-only user no commands', async () => {
    const page = await signIn(operator, 'Users');
    await press(page, 'Issue a token');
    const sheet = page.getByRole('dialog');
    await field(sheet, 'role').selectOption('operator');
    await field(sheet, 'user').fill('viewer');
    await field(sheet, 'readOnly').selectOption('true');
    await press(sheet, 'Send');
    const viewer = await openTab(`${server.url}/#token=${await field(sheet, 'token').inputValue()}`);
    await expectText(panel(viewer, 'Checklist'), 'Close the day');
    expect(await viewer.getByRole('button', { name: 'Close day' }).count()).toBe(0);
    await page.keyboard.press('Escape');
    await send(row(panel(page, 'Tokens'), 'viewer'), 'Revoke token');
    await expectText(panel(page, 'Revoked tokens'), 'viewer');
    await field(viewer, 'token').waitFor();
  });

  it('explains a break, sets the timetable, and tests liquidity', async () => {
    const page = await signIn(operator, 'Upload');
    await page.getByLabel('Kind').selectOption('statement');
    await field(page, 'file').setInputFiles({
      name: 'bank.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from('date,balance\n2025-04-30,899999999450'),
    });
    await press(page, 'Send');
    await go(page, 'Breaks');
    await expectText(panel(page, 'Unexplained breaks'), /899,999,999,450900,000,000,000−550/);
    await send(page, 'Explain break', { reason: "The bank's charge", reference: 'FIN-17' });
    await expectText(panel(page, 'Reconciliations'), "ExplainedThe bank's charge");

    await go(page, 'Timetable');
    await expectText(page, /The timetable is off.*11:00Intraday margin.*19:30The close/);
    const value = JSON.stringify({
      intradayMargin: ['12:30'],
      close: '19:00',
      closeOverdue: '22:00',
      quietSeconds: 10,
    });
    await send(page, 'Change the times', { ...judgement, value });
    await expectText(page, /12:30Intraday margin.*19:00The close/);

    await go(page, 'Stress tests');
    await send(page, 'Register stress scenario', { scenario: 'CRASH', factor: 'NK225', percent: '-20' });
    const [{ need }] = await operator.items('liquidity-stress-tests');
    await expectText(panel(page, 'Liquidity'), new RegExp(`CRASH1F\\d\\d${inFigures(need)}`));
  });

  it('has a correction approved by a second user, from the first page', async () => {
    const first = await signIn(operator);
    await operator.run(amend('second-approval', true, '2025-05-01'));
    await go(first, 'Corrections');
    const correction = { ...judgement, instrument: 'PUT_2506_35000', date: '2025-04-30', price: '520' };
    await send(first, 'Correct price', correction, 'It waits for a second user');
    await go(first, 'Approvals');
    await expectText(
      panel(first, 'Waiting for a second user'),
      /Correct price.*520.*another user must approve it/,
    );
    await send(panel(await signIn(second), 'Waiting for a second user'), 'Approve');
    await go(first, 'Corrections');
    await expectText(panel(first, 'Corrections'), 'instrument:PUT_2506_35000');
  });

  it("shows a defaulter's positions, collateral and number of bids, and a bidder the auction and its notice", async () => {
    await operator.run(order('declare-default', { ...judgement, participant: 'F01' }));
    await second.run(order('approve-default', { participant: 'F01' }));
    await operator.run(
      order('open-position-auction', {
        defaulter: 'F01',
        service: 'index',
        closesAt: '2025-05-01T16:00:00+09:00',
      }),
    );

    const bidder = await signIn(F07);
    await expectText(panel(bidder, 'Latest notices'), 'Auction opened');
    await panel(bidder, 'Open auctions').getByRole('link').click();
    await send(bidder, 'Submit bid', { price: '500', units: '1' });

    const page = await signIn(operator, 'Defaults');
    await expectText(panel(page, "The defaulter's positions"), /F01-HNK225Future2025-06/);
    await expectText(panel(page, "The defaulter's collateral"), /F01-CMarginJPY900,000,000,000/);
    await expectText(panel(page, 'Auctions'), '1, from 1 of 49 firms');
  });

  it('has pages that are in Japanese, pass axe and fit a phone', async () => {
    const inspected = new Set<string>();
    const faults: string[] = [];
    const readers = {
      participant: F07,
      operator,
      auditor: { role: 'auditor' },
      regulator: { role: 'regulator' },
    };
    for (const [role, who] of Object.entries(readers)) {
      faults.push(...(await faultsOfEachPage(await signIn(who, '', 'ja-JP'), role, inspected)));
      await closeTabs();
    }
    expect(faults).toEqual([]);
    expect(inspected.size).toBeGreaterThan(30);
  });
});
