import { register, sells } from '@test/cash-orders';
import { amend, judgement, order, prices } from '@test/orders';
import { expectText, field, go, panel, press, row, send, submit } from '../steps';
import { desk, F07, F08, signIn } from './desk';

/** Tasks that one user begins and another answers. */
// eslint-disable-next-line jest/no-export -- One spec runs these, so that the ledger is filled once.
export function tasksWithAnswers() {
  it('corrects one trade and cancels another from the blotter, and tells the firm in Japanese', async () => {
    const page = await signIn(desk.operator, 'Trades');
    const blotter = panel(page, 'Blotter');
    await blotter.getByRole('searchbox').fill('T00006');
    await send(row(blotter, /T00006.*F07-H/), 'Correct', { ...judgement, price: '35020' });
    await expectText(row(blotter, 'F07-H'), /35,020Corrected/);
    await blotter.getByRole('searchbox').fill('T00056');
    await send(row(blotter, /T00056.*F07-H/), 'Cancel', judgement);
    await expectText(row(blotter, 'F07-H'), /CancelledFollow$/);

    // F07 bought one lot in each: 20 points dearer than was reported, and at 35,010 with a mark to 35,100.
    const firm = await signIn(F07, '', 'ja-JP');
    await expectText(
      panel(firm, '最新の通知'),
      /T00056（F07-H）を取り消しました。90,000 JPY の支払.*T00006（F07-H）を訂正しました。20,000 JPY の支払/,
    );
  });

  it('transfers a position, which its taker accepts and an operator approves', async () => {
    const giver = await signIn(F08, 'Positions');
    await send(row(panel(giver, 'Futures'), 'F08-C'), 'Transfer', { to: 'F07-C', quantity: '4' });
    await send(panel(await signIn(F07), 'Transfers to answer'), 'Accept transfer');
    await send(panel(await signIn(desk.operator), 'Transfers to approve'), 'Approve transfer', judgement);
    await expectText(panel(giver, 'Transfers'), /FUT_2506Sell4F08-CF07-CApproved/);
    // F08-C sold one lot 100 times, of which one was cancelled.
    await expectText(row(panel(giver, 'Futures'), 'F08-C'), /FUT_250609535,100/);
  });

  it('offers a delivery slip, which its receiver accepts', async () => {
    await desk.operator.run(
      register('S1'),
      sells('F08', 'F07', 300, 'S1', '2000', 'same-day'),
      order('net-same-day-trades', {}),
    );
    const deliveries = panel(await signIn(F08), 'Payments and deliveries');
    await send(row(deliveries, 'S1'), 'Offer delivery slip', { reason: 'The shares are late' });
    const receiver = await signIn(F07);
    await send(row(panel(receiver, 'Delivery slips'), /S1300/), 'Accept delivery slip');
    expect(await desk.operator.items('delivery-slips', { participant: 'F07' })).toMatchObject([
      { quantity: 300, dueDate: '2025-05-09' },
    ]);
  });

  it('counts a deposit only once an operator has confirmed it', async () => {
    const page = await signIn(desk.operator, 'Parameters');
    await press(row(panel(page, 'Parameters'), 'confirm-deposits'), 'Amend');
    await field(page.getByRole('dialog'), 'value').selectOption('true');
    await submit(page, judgement);

    const firm = await signIn(F07);
    const calls = panel(firm, 'Margin calls');
    await send(
      row(calls, 'Clearing fund'),
      'Deposit collateral',
      { reference: 'D-1' },
      'The deposit counts once',
    );
    await expectText(calls, 'Clearing fund');
    await go(page, 'The day');
    await send(row(panel(page, 'Deposits not yet confirmed'), /F07-H.*D-1/), 'Confirm deposit');
    await row(calls, 'Clearing fund').waitFor({ state: 'detached' });
    expect(await desk.operator.items('collateral', { account: 'F07-H' })).toMatchObject([
      { purpose: 'clearing-fund' },
    ]);
  });

  it('accepts one doubted price, and replaces another', async () => {
    await desk.operator.run(
      amend('check-prices', true, '2025-05-01'),
      prices({ FUT_2506: '3510', PUT_2506_35000: '30000' }),
    );
    const page = await signIn(desk.operator);
    const doubted = panel(page, 'Doubted prices');
    await send(row(doubted, /PUT_2506_35000.*30,000510/), 'Accept price', judgement);
    await send(row(doubted, /FUT_2506.*3,51035,100/), 'Replace', { price: '35110' });
    await doubted.waitFor({ state: 'detached' });
    expect(await desk.operator.items('doubted-prices')).toMatchObject([
      { instrument: 'FUT_2506', status: 'replaced' },
      { instrument: 'PUT_2506_35000', status: 'accepted' },
    ]);
  });

  it('has a correction approved by a second user, from the first page', async () => {
    const first = await signIn(desk.operator);
    await desk.operator.run(amend('second-approval', true, '2025-05-01'));
    await go(first, 'Corrections');
    const correction = { ...judgement, instrument: 'PUT_2506_35000', date: '2025-04-30', price: '520' };
    await send(first, 'Correct price', correction, 'It waits for a second user');
    await go(first, 'Approvals');
    await expectText(
      panel(first, 'Waiting for a second user'),
      /Correct price.*520.*another user must approve it/,
    );
    await send(panel(await signIn(desk.second), 'Waiting for a second user'), 'Approve');
    await go(first, 'Corrections');
    await expectText(
      panel(first, 'Corrections'),
      'The price of PUT_2506_35000 for 2025-04-30 has been corrected from 510 to 520.',
    );
  });

  it("shows a defaulter's positions, collateral and number of bids, and a bidder the auction and its notice", async () => {
    await desk.operator.run(order('declare-default', { ...judgement, participant: 'F01' }));
    await desk.second.run(order('approve-default', { participant: 'F01' }));
    await desk.operator.run(
      order('open-position-auction', {
        defaulter: 'F01',
        service: 'index',
        closesAt: '2025-05-01T16:00:00+09:00',
      }),
    );

    const bidder = await signIn(F07);
    await expectText(panel(bidder, 'Latest notices'), 'Auction opened');
    await panel(bidder, 'Open auctions').getByRole('link').click();
    await bidder.getByLabel('Find a lot').fill('put_2509_34750');
    await send(row(bidder.locator('main'), 'buys PUT_2509_34750'), 'Submit bid', {
      price: '500',
      units: '1',
    });
    await expectText(row(bidder.locator('main'), 'buys PUT_2509_34750'), '1 @ 500Replace bid');

    const page = await signIn(desk.operator, 'Defaults');
    await expectText(panel(page, "The defaulter's positions"), /F01-HNK225Future2025-06/);
    await expectText(panel(page, "The defaulter's collateral"), /F01-CMarginJPY900,000,000,000/);
    await expectText(panel(page, 'Auctions'), '1, from 1 of 49 firms');
  });
}
