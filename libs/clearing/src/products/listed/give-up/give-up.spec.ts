import { given } from '@test/given';
import { admit, amend, closeAt, judgement, market, order, trade } from '@test/orders';

const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000');
const reference = { tradeId: 'T1', side: 'buy' };
const giveUp = (overrides: object = {}, by = 'ALPHA') =>
  order('give-up', { ...reference, to: 'CEDAR-C', ...overrides }, by);
const takeUp = order('take-up', reference, 'CEDAR');
const quietClose = closeAt({ FUT: '35000' });

describe('give-up (SEC-46-2, SEC-73-33)', () => {
  it('moves nothing until it is taken up', () =>
    given(market, bought)
      .when(giveUp())
      .thenPositions({ 'ALPHA-H FUT': [2, 0], 'BRAVO-H FUT': [0, 2] })
      .thenList('give-ups', { by: 'CEDAR' }, [
        { status: 'pending', from: 'ALPHA-H', openUntil: '2025-04-04' },
      ])
      .thenList('give-ups', { by: 'BRAVO' }, []));

  it('treats the taker as having made the trade', () =>
    given(market, bought, giveUp())
      .when(takeUp, closeAt({ FUT: '35050' }))
      .thenPositions({ 'CEDAR-C FUT': [2, 0], 'BRAVO-H FUT': [0, 2] })
      .thenPayments({ CEDAR: '100000', BRAVO: '-100000' }));

  it('moves the differences already paid, when the day has closed', () =>
    // ALPHA has had 50 × 2,000 and gives it back; CEDAR gets all 80 × 2,000.
    given(market, bought, closeAt({ FUT: '35050' }), giveUp())
      .when(takeUp, closeAt({ FUT: '35080' }))
      .thenPayments({ ALPHA: '-100000', BRAVO: '-60000', CEDAR: '160000' }));

  it('moves the premium already received with a sale', () =>
    given(
      market,
      trade('T1', 'PUT', 'BRAVO-H', 'ALPHA-H', 2, '200'),
      closeAt({ PUT: '250' }),
      giveUp({ side: 'sell' }),
    )
      .when(order('take-up', { ...reference, side: 'sell' }), closeAt({ PUT: '250' }))
      .thenPositions({ 'BRAVO-H PUT': [2, 0], 'CEDAR-C PUT': [0, 2] })
      .thenPayments({ ALPHA: '-400000', CEDAR: '400000' }));

  it('passes the right to give it up again', async () => {
    await given(market, bought, giveUp(), takeUp)
      .when(giveUp({ to: 'ALPHA-C' }))
      .thenRefused('forbidden');
    await given(market, bought, giveUp(), takeUp)
      .when(giveUp({ to: 'CEDAR-H' }, 'CEDAR'))
      .thenAccepted();
  });

  describe.each([
    ['decline-give-up', 'CEDAR', 'ALPHA', 'declined'],
    ['withdraw-give-up', 'ALPHA', 'CEDAR', 'withdrawn'],
  ])('%s', (command, rightful, other, status) => {
    it('ends the offer', () =>
      given(market, bought, giveUp(), order(command, reference, rightful))
        .when(order('take-up', reference))
        .thenRefused('no-give-up-pending')
        .thenList('give-ups', {}, [{ status }]));

    it('is not for the other party', () =>
      given(market, bought, giveUp())
        .when(order(command, reference, other))
        .thenRefused('forbidden'));
  });

  it('is open on the third business day after the trade, and lapses at its close', async () => {
    const thirdDay = [market, bought, quietClose, quietClose, quietClose];
    await given(thirdDay).when(giveUp(), takeUp).thenAccepted();
    await given(thirdDay, giveUp(), quietClose)
      .when(giveUp())
      .thenRefused('give-up-window-closed', 'SEC-46-2', { openUntil: '2025-04-04' })
      .thenList('give-ups', {}, [{ status: 'lapsed' }]);
  });

  it('follows an amended window', () =>
    given(market, amend('give-up-days', 0, '2025-04-01'), bought, quietClose)
      .when(giveUp())
      .thenRefused('give-up-window-closed'));

  it('refuses a bare id that could mean two trades', async () => {
    const twice = [
      market,
      bought,
      quietClose,
      { ...bought, body: { ...bought.body, tradeDate: '2025-04-02' } },
    ];
    await given(twice).when(giveUp()).thenRefused('ambiguous-trade');
    await given(twice)
      .when(giveUp({ tradeDate: '2025-04-01' }), takeUp)
      .thenList('give-ups', {}, [{ tradeDate: '2025-04-01' }]);
  });

  it('needs the position still to stand', () =>
    given(market, bought, giveUp(), trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-H', 1, '35000'))
      .when(order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 1 }), takeUp)
      .thenRefused('position-no-longer-stands'));

  it('is not open to a taker that has defaulted since', () =>
    given(market, bought, giveUp(), order('declare-default', { participant: 'CEDAR', ...judgement }))
      .when(takeUp)
      .thenRefused('participant-in-default', 'SEC-76'));

  it.each([
    [{ to: 'ALPHA-H' }, 'give-up-to-same-account'],
    [{ to: 'CASH-H' }, 'not-qualified'],
    [{ side: 'sell' }, 'forbidden'],
    [{ tradeId: 'T2' }, 'forbidden'],
  ])('refuses %j as %s', (change, code) =>
    given(market, admit('CASH', { qualifications: ['cash'] }), bought)
      .when(giveUp(change))
      .thenRefused(code),
  );

  it('offers the same lots only once', () =>
    given(market, bought, giveUp())
      .when(giveUp({ to: 'BRAVO-C' }))
      .thenRefused('give-up-pending'));
});
