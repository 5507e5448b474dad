import { clockTo, judgement, order } from '@test/orders';
import { openTab } from '../chromium';
import { closeSheet, expectText, field, go, panel, press, row, send } from '../steps';
import { desk, inFigures, signIn } from './desk';

// eslint-disable-next-line jest/no-export -- One spec runs these, so that the ledger is filled once.
export function operatorTasks() {
  it('confirms 50 payments in one step', async () => {
    const page = await signIn(desk.operator, 'Payments');
    const due = panel(page, 'To confirm today');
    await due.getByLabel('First date').fill('2025-05-02');
    await expectText(due, 'Nothing matches.');
    await due.getByLabel('First date').fill('2025-05-01');
    await due.getByLabel('Last date').fill('2025-05-01');
    await due.getByLabel('Choose all').check();
    await press(due, 'Confirm 50 chosen');
    await press(page.getByRole('dialog'), 'Confirm');
    await expectText(page.getByRole('dialog'), 'Confirmed: 50. Refused: 0.');
    expect(await desk.operator.items('settlement-instructions', { status: 'settled' })).toHaveLength(50);
  });

  it('issues and revokes a token, and gives a read-only user no commands', async () => {
    const page = await signIn(desk.operator, 'Users');
    await press(page, 'Issue a token');
    const sheet = page.getByRole('dialog');
    await field(sheet, 'role').selectOption('operator');
    await field(sheet, 'user').fill('viewer');
    await field(sheet, 'readOnly').selectOption('true');
    await press(sheet, 'Send');
    const viewer = await openTab(`${desk.server.url}/#token=${await field(sheet, 'token').inputValue()}`);
    await expectText(panel(viewer, 'Checklist'), 'Close the day');
    expect(await viewer.getByRole('button', { name: 'Close day' }).count()).toBe(0);
    await closeSheet(page);
    await send(row(panel(page, 'Tokens'), 'viewer'), 'Revoke token');
    await expectText(panel(page, 'Revoked tokens'), 'viewer');
    await field(viewer, 'token').waitFor();
  });

  it('keeps a market, which may read no events, signed in and up to date until its token is revoked', async () => {
    const { token, tokenId } = (await desk.operator.post('/v1/tokens', { role: 'market' })).body;
    const page = await openTab(`${desk.server.url}/#token=${token}`);
    await expectText(page, 'Simulated clock 08:00');
    await desk.operator.run(clockTo('08:05:00'));
    await expectText(page, /Simulated clock 08:05Live/);
    await desk.operator.run(order('revoke-token', { tokenId }));
    await field(page, 'token').waitFor();
  });

  it('explains a break, sets the timetable, and runs stress tests', async () => {
    const page = await signIn(desk.operator, 'Breaks');
    await page.getByRole('link', { name: 'Send a statement' }).click();
    await field(page, 'file').setInputFiles({
      name: 'bank.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from('date,balance\n2025-04-30,899999999450'),
    });
    await press(page, 'Send');
    await expectText(panel(page, 'Report'), 'Compared 1 balance with the books: 0 agreed, 1 did not.');
    await press(page, '日本語');
    await expectText(panel(page, '報告書'), /一致 0 件、不一致 1 件です。.*差額は −550 です。/);
    await go(page, 'アラート');
    await expectText(panel(page, '未解消のアラート'), '2025-04-30 の JPY の残高が一致しません。');
    await press(page, 'English');
    await go(page, 'Breaks');
    await expectText(panel(page, 'Unexplained breaks'), /899,999,999,450900,000,000,000−550/);
    await send(page, 'Explain break', { reason: "The bank's charge", reference: 'FIN-17' });
    await expectText(panel(page, 'Reconciliations'), "ExplainedThe bank's charge");

    await go(page, 'Timetable');
    await expectText(page, /The timetable is off.*11:00Intraday margin.*19:30The close/);
    await send(page, 'Change the times', { ...judgement, intradayMargin: '12:30, 14:00', close: '19:00' });
    await expectText(page, /12:30Intraday margin.*14:00Intraday margin.*19:00The close.*22:00/);
    await send(page, 'Change the trigger', { ...judgement, setting: '1.5', effectiveDate: '2025-05-07' });
    await expectText(page, 'emergency-margin-trigger changes on 2025-05-07.');
    const [trigger] = await desk.operator.items('parameters', { parameter: 'emergency-margin-trigger' });
    expect(trigger.amendments[0].value).toEqual({ ...trigger.default, byService: { 'jgb-futures': '1.5' } });

    await go(page, 'Stress tests');
    await send(page, 'Register stress scenario', { scenario: 'CRASH', factor: 'NK225', percent: '-20' });
    const [{ need }] = await desk.operator.items('liquidity-stress-tests');
    await expectText(panel(page, 'Liquidity'), new RegExp(`CRASH1F\\d\\d${inFigures(need)}`));
    await field(page, 'defaulters').fill('F03');
    await field(page, 'scenario').selectOption('CRASH');
    await press(page, 'Work it out');
    const thresholds = await desk.operator.items('reverse-stress-tests', {
      defaulters: 'F03',
      scenario: 'CRASH',
    });
    await expectText(panel(page, 'Reverse stress test'), `${thresholds.at(-1).multiple}FactorNK225`);
  });
}
