import { given } from '@test/given';
import { firms, jgb, jgbCall, settleAt } from '@test/listed';
import { closeAt, closeDay, finalPrice, list, market, order, put, trade } from '@test/orders';

const automatic = (account: string, enabled = true) =>
  order('set-automatic-close-out', { account, enabled }, account.slice(0, 5));
const bothWays = [
  trade('1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000'),
  trade('2', 'FUT', 'BRAVO-H', 'ALPHA-H', 4, '35050'),
];
const lots = (command: string, quantity: number, instrument = 'FUT') =>
  order(command, { account: 'ALPHA-H', instrument, quantity }, 'ALPHA');
const close = closeAt({ FUT: '35100' });

describe('automatic close-out', () => {
  it('nets the account at the close, and changes no payment', () =>
    given(market, automatic('ALPHA-H'), bothWays)
      .when(close)
      .thenPositions({ 'ALPHA-H FUT': [6, 0], 'BRAVO-H FUT': [4, 10] })
      .thenPayments({ ALPHA: '800000', BRAVO: '-800000' }) // 100 × 10,000 − 50 × 4,000
      .thenList('automatic-close-outs', { by: 'ALPHA' }, [{ account: 'ALPHA-H' }]));

  it('can be turned off', () =>
    given(market, automatic('ALPHA-H'), bothWays, automatic('ALPHA-H', false))
      .when(close)
      .thenPositions({ 'ALPHA-H FUT': [10, 4], 'BRAVO-H FUT': [4, 10] })
      .thenList('automatic-close-outs', {}, []));

  it('comes before assignment', () =>
    given(
      market,
      list(put, { instrument: 'P', lastTradingDay: '2025-04-01' }),
      trade('1', 'P', 'ALPHA-H', 'BRAVO-H', 3, '10'),
    )
      .when(
        trade('2', 'P', 'CEDAR-H', 'ALPHA-H', 3, '10'),
        closeAt({ P: '10' }),
        automatic('ALPHA-H'),
        finalPrice('33000'),
        closeDay,
      )
      .thenList('exercises', {}, [{ account: 'BRAVO-H' }, { account: 'CEDAR-H' }]));

  it('spares lots declared for exercise, and nets the futures that they give', () =>
    given(
      firms,
      list(jgb),
      list(jgbCall),
      automatic('ALPHA-H'),
      trade('1', 'JGB', 'BRAVO-H', 'ALPHA-H', 5, '139'),
    )
      .when(
        trade('2', 'JGB-CALL', 'ALPHA-H', 'BRAVO-H', 2, '1'),
        lots('exercise-option', 2, 'JGB-CALL'),
        settleAt({ JGB: '139', 'JGB-CALL': '1' }),
      )
      .thenPositions({ 'ALPHA-H JGB': [0, 3], 'BRAVO-H JGB': [5, 2] }));

  it('gives back the lots that a later give-up needs', () =>
    given(
      market,
      automatic('ALPHA-H'),
      bothWays,
      close,
      order('give-up', { tradeId: '1', side: 'buy', to: 'CEDAR-C' }),
    )
      .when(order('take-up', { tradeId: '1', side: 'buy' }))
      .thenPositions({ 'ALPHA-H FUT': [0, 4], 'CEDAR-C FUT': [10, 0], 'BRAVO-H FUT': [4, 10] }));
});

describe('reopening a close-out', () => {
  const closedOut = [market, bothWays, lots('close-out', 3), close];

  it('puts the lots back on both sides, and moves no money', () =>
    given(closedOut)
      .when(lots('reopen-close-out', 2), close)
      .thenPositions({ 'ALPHA-H FUT': [9, 3], 'BRAVO-H FUT': [4, 10] })
      .thenPayments({}));

  it('gives back no more than was closed out', () =>
    given(closedOut, lots('reopen-close-out', 2))
      .when(lots('reopen-close-out', 2))
      .thenRefused('reopening-exceeds-close-out', 'SEC-73-20', { closedOut: 1 }));

  it('reaches back seven business days', async () => {
    const later = (days: number) =>
      given(closedOut, Array(days - 1).fill(close)).when(lots('reopen-close-out', 1));
    await later(7).thenAccepted();
    await later(8).thenRefused('reopening-exceeds-close-out');
  });
});
