import { finalPrice } from '@test/orders';
import { printed } from '../printing';
import { closeSheet, downloaded, expectText, field, go, offered, panel, press, row, send } from '../steps';
import { desk, F01, F07, inFigures, signIn } from './desk';

// eslint-disable-next-line jest/no-export -- One spec runs these, so that the ledger is filled once.
export function participantTasks() {
  it("does not let a customer's collateral hide a short house account, nor call a fund at its minimum unsized", async () => {
    const page = await signIn(F01);
    const [{ excess }] = await desk.operator.items('margin-balances', { account: 'F01-H' });
    await expectText(page, `Accounts short: 1, by ¥${inFigures(excess.slice(1))}`);
    const chart = panel(page, 'Margin against collateral');
    await expectText(chart, 'F01-H was short at the last close.');
    await field(chart, 'account').fill('F01-C');
    await expectText(chart, 'F01-C was covered at the last close.');

    const regulator = await signIn({ role: 'regulator' }, 'Cover two');
    await expectText(regulator, 'Each participant is called for the minimum, ¥500,000,000 in all.');
  });

  it('values positions, groups options by month, and finds a put by its first letters', async () => {
    const page = await signIn(F01, 'Positions');
    // Long: 100 × (100 + 90 + 80) × 1,000. Short, in even rounds: 2 × 100 × (100 + 80) × 1,000.
    await expectText(row(panel(page, 'Futures'), 'F01-H'), /FUT_250630040035,100−3,510,000,000−9,000,000/);
    await expectText(panel(page, 'Futures'), 'Price on 2025-04-30ValueGain on 2025-04-30');
    // 30 series of one lot, bought at 500 and now 510.
    const june = row(panel(page, 'Options'), /F01-H.*2025-06/);
    await expectText(june, /NK2252025-063030015,300,000300,000/);
    await press(june, 'Show series');
    await expectText(page.getByRole('dialog'), /CAL_2506_35000Call35,00010510510,00010,000/);
    await closeSheet(page);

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
    await closeSheet(page);
    await send(blotter, 'Move', { to: 'F01-C', quantity: '1' });

    // F01 has had no dealings with F07, and is offered the one account that F07 has published.
    const taker = await signIn(F07, 'Give-ups');
    await send(row(panel(taker, 'Your accounts'), 'F07-C'), 'Publish account');
    await press(row(blotter, 'F01-C'), 'Give up');
    expect(await offered(field(page.getByRole('dialog'), 'to'), 'F0', 'F07-C')).toEqual([
      'F07-C',
      'F01-C',
      'F01-H',
    ]);
    await closeSheet(page);
    await send(row(blotter, 'F01-C'), 'Give up', { to: 'F07-C' });
    await go(taker, 'Today');
    await send(panel(taker, 'Give-ups to answer'), 'Take up');
    await press(row(blotter, 'F01-H'), 'Follow');
    await expectText(
      panel(page, 'What became of it'),
      /Average made2.*T00000.*Moved in1F01-H.*Given up−1F07-C/,
    );

    await closeSheet(page);
    await blotter.getByLabel('Last date').fill('');
    await blotter.getByLabel('First date').fill('2025-05-01');
    await expectText(blotter, 'Nothing matches.');
  });

  it('shows a declared exercise, and words a refusal in Japanese', async () => {
    await desk.operator.run(finalPrice('2900', 'TOPIX'));
    const page = await signIn(F07, 'Exercise');
    const held = row(panel(page, 'Options held'), 'WEEKLY');
    await send(held, 'Exercise', { quantity: '2' });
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
    const lines = await desk.operator.items('statements', { participant: 'F01' });
    const closing = lines.find(({ section }) => section === 'closing').amount;
    // Premium: 100 × (2 - 1) × 500 × 1,000. Marks: 27m - 2 × 27m. Fees: 1,200 lots at ¥21.
    expect(closing).toBe(String(900_000_000_000 + 50_000_000 - 27_000_000 - 25_200));
    await expectText(
      statement,
      /Opening balance0Trades50,000,000Marks−27,000,000Fees and interest−25,200Collateral900,000,000,000Payments0Closing balance900,022,974,800/,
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
}
