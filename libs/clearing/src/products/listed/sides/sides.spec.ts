import { given } from '@test/given';
import { corn, firms, oil, settleAt } from '@test/listed';
import { clockTo, closeAt, closeDay, list, market, order, trade } from '@test/orders';

const buy = (tradeId: string, quantity: number, price: string, instrument = 'FUT', overrides: object = {}) =>
  trade(tradeId, instrument, 'ALPHA-H', 'BRAVO-H', quantity, price, overrides);
const ten = buy('1', 10, '35000');
const offer = (tradeId: string, to: string, quantity?: number, by = 'ALPHA') =>
  order('give-up', { tradeId, side: 'buy', to, quantity }, by);
const takeUp = (tradeId: string, by = 'CEDAR', more: object = {}) =>
  order('take-up', { tradeId, side: 'buy', ...more }, by);
const move = (tradeId: string, to: string, more: object = {}) =>
  order('move-trade', { tradeId, side: 'buy', to, ...more }, 'ALPHA');
const average = (tradeIds: string[], more: object = {}, by = 'ALPHA') =>
  order('average-trades', { account: 'ALPHA-H', side: 'buy', tradeIds, tradeId: 'AVG', ...more }, by);

describe('an off-book price', () => {
  it('moves in steps of 0.0001, and is paid to the yen', () =>
    given(market, buy('1', 100, '35000.1234', 'FUT', { offBook: true }))
      .when(closeAt({ FUT: '35010' }))
      .thenPayments({ ALPHA: '987660', BRAVO: '-987660' })); // 9.8766 × 1,000 × 100

  it.each([
    ['35000.1234', false],
    ['35000.12345', true],
  ])('refuses %s with offBook %s', (price, offBook) =>
    given(market)
      .when(buy('1', 1, price, 'FUT', { offBook }))
      .thenRefused('price-off-tick'),
  );

  it("does not set a commodity's settlement price", () =>
    given(firms, list(oil), buy('1', 1, '70000', 'OIL'), buy('2', 1, '70123.4567', 'OIL', { offBook: true }))
      .when(closeDay)
      .thenList('prices', {}, [{ price: '70000' }]));
});

describe('giving up part of a trade', () => {
  it('passes those lots at its price', () =>
    given(market, ten, offer('1', 'CEDAR-C', 4))
      .when(takeUp('1'), closeAt({ FUT: '35100' }))
      .thenPositions({ 'ALPHA-H FUT': [6, 0], 'CEDAR-C FUT': [4, 0], 'BRAVO-H FUT': [0, 10] })
      .thenPayments({ ALPHA: '600000', CEDAR: '400000', BRAVO: '-1000000' }));

  it('can offer parts to several accounts at once, and the rest by default', () =>
    given(market, ten, offer('1', 'CEDAR-C', 4), offer('1', 'BRAVO-C', 1), offer('1', 'CEDAR-H'))
      .when(takeUp('1', 'BRAVO'), takeUp('1', 'CEDAR', { to: 'CEDAR-H' }), takeUp('1'))
      .thenPositions({
        'BRAVO-C FUT': [1, 0],
        'CEDAR-C FUT': [4, 0],
        'CEDAR-H FUT': [5, 0],
        'BRAVO-H FUT': [0, 10],
      }));

  it('lists each offer between the same two accounts', () =>
    given(market, ten, offer('1', 'CEDAR-C', 4), takeUp('1'))
      .when(offer('1', 'CEDAR-C', 2))
      .thenList('give-ups', {}, [
        { quantity: 4, status: 'taken' },
        { quantity: 2, status: 'pending' },
      ]));

  it.each([
    [[], offer('1', 'CEDAR-C', 11), 'quantity-exceeds-trade'],
    [[offer('1', 'CEDAR-C', 4), takeUp('1')], offer('1', 'CEDAR-C', 7), 'quantity-exceeds-trade'],
    [[offer('1', 'CEDAR-C', 4), takeUp('1')], offer('1', 'BRAVO-C', 5, 'CEDAR'), 'quantity-exceeds-trade'],
    [[offer('1', 'CEDAR-C', 4)], offer('1', 'BRAVO-C', 7), 'give-up-pending'],
    [[offer('1', 'CEDAR-C', 4)], move('1', 'ALPHA-C', { quantity: 7 }), 'give-up-pending'],
    [[offer('1', 'CEDAR-C', 4), offer('1', 'CEDAR-H', 4)], takeUp('1'), 'ambiguous-give-up'],
  ])('after %j refuses %j as %s', (before, request, code) =>
    given(market, ten, before).when(request).thenRefused(code),
  );

  it('tells a taker nothing of the other takers', () =>
    given(market, ten, offer('1', 'BRAVO-C', 1), takeUp('1', 'BRAVO'), offer('1', 'CEDAR-C', 4))
      .when(takeUp('1'))
      .thenCheck(async (books) => {
        const seen = [
          await books.list('events', { by: 'CEDAR', subject: 'trade:1' }),
          await books.list('trades', { by: 'CEDAR' }),
        ];
        expect(seen.map(({ length }) => length)).toEqual([2, 1]);
        expect(JSON.stringify(seen)).not.toContain('BRAVO');
      }));
});

describe('moving a trade', () => {
  it('takes the differences already paid with it', () =>
    given(market, ten, closeAt({ FUT: '35050' }))
      .when(move('1', 'ALPHA-C', { quantity: 4 }), closeAt({ FUT: '35080' }))
      .thenPositions({ 'ALPHA-H FUT': [6, 0], 'ALPHA-C FUT': [4, 0], 'BRAVO-H FUT': [0, 10] })
      .thenList('account-days', { date: '2025-04-02', by: 'ALPHA' }, [
        { account: 'ALPHA-C', variation: '320000' }, // 80 × 4,000
        { account: 'ALPHA-H', variation: '-20000' }, // 30 × 6,000 less 50 × 4,000
      ]));

  it('leaves lots that can be given up from either account', () =>
    given(market, ten, move('1', 'ALPHA-C', { quantity: 4 }))
      .when(
        order('give-up', { tradeId: '1', side: 'buy', from: 'ALPHA-C', to: 'CEDAR-C' }, 'ALPHA'),
        takeUp('1'),
      )
      .thenPositions({ 'ALPHA-H FUT': [6, 0], 'CEDAR-C FUT': [4, 0], 'BRAVO-H FUT': [0, 10] }));

  it.each(['CEDAR-C', 'ALPHA-H', 'NOBODY-H'])('refuses to move it to %s', (to) =>
    given(market, ten).when(move('1', to)).thenRefused('move-not-allowed'),
  );
});

describe('averaging', () => {
  const fills = [market, buy('1', 1, '35000'), buy('2', 2, '35010')];

  it('weighs the fills by their lots, and leaves the residue with the account that averaged', () =>
    // 105,020 ÷ 3 is 35,006.6667 to four places, which charges the taker 0.0001 × 1,000 too much.
    given(fills, average(['1', '2']), offer('AVG', 'CEDAR-C'))
      .when(takeUp('AVG'), closeAt({ FUT: '35100' }))
      .thenList('account-days', {}, [
        { account: 'ALPHA-H', variation: '0.1' },
        { account: 'BRAVO-H', variation: '-280000' },
        { account: 'CEDAR-C', variation: '279999.9' },
        { account: 'CEDAR-H', settlement: '0.1' }, // Its payment is made whole.
      ])
      .thenPayments({ CEDAR: '280000', BRAVO: '-280000' }));

  it('pays a residue of whole yen, on an option that was sold', () =>
    // 20,000 at 200 and 10,000 at 201 average 200.3333: the taker gets 30,000 × 0.0000333… × 1,000 too little.
    given(
      market,
      trade('1', 'PUT', 'BRAVO-H', 'ALPHA-H', 20_000, '200'),
      trade('2', 'PUT', 'BRAVO-H', 'ALPHA-H', 10_000, '201'),
    )
      .when(
        average(['1', '2'], { side: 'sell' }),
        order('give-up', { tradeId: 'AVG', side: 'sell', to: 'CEDAR-C' }),
        order('take-up', { tradeId: 'AVG', side: 'sell' }),
        closeAt({ PUT: '200' }),
      )
      .thenPayments({ ALPHA: '1000', CEDAR: '6009999000', BRAVO: '-6010000000' })
      .thenList('trade-changes', { tradeId: 'AVG', account: 'ALPHA-H' }, [
        { price: '200.3333', residue: '1000' },
        { lots: -30_000 },
      ]));

  it('takes what is left of a fill, and an earlier average', () =>
    given(fills, buy('3', 6, '35100'), move('3', 'ALPHA-C', { quantity: 5 }), average(['1', '2']))
      .when(average(['AVG', '3'], { tradeId: 'ALL' }))
      .thenList('trades', { tradeId: 'ALL' }, [{ quantity: 4, price: '35030' }]));

  it('works on night trades and on commodities', () =>
    given(
      firms,
      list(corn),
      clockTo('17:30:00'),
      buy('1', 1, '30000', 'CORN'),
      buy('2', 3, '30040', 'CORN'),
      average(['1', '2']),
    )
      .when(move('AVG', 'ALPHA-C'), closeDay, settleAt({ CORN: '30100' }))
      .thenList('account-days', { account: 'ALPHA-C' }, [{ date: '2025-04-02', variation: '14000' }])); // 70 × 50 × 4

  it("takes no id from a market or from another firm's averages", () =>
    given(
      fills,
      buy('3', 1, '35000'),
      average(['1', '2']),
      trade('4', 'FUT', 'CEDAR-H', 'BRAVO-H', 1, '35000'),
    )
      .when(
        trade('AVG', 'FUT', 'CEDAR-H', 'BRAVO-H', 1, '35020'),
        average(['4', 'AVG'], { account: 'CEDAR-H', tradeId: '3' }, 'CEDAR'),
      )
      .thenList('trades', { tradeId: '3', by: 'CEDAR' }, [{ price: '35010' }]));

  it.each([
    [[], average(['1', '9']), 'unknown-trade'],
    [[], average(['1', '2'], { side: 'sell' }), 'unknown-trade'],
    [[], average(['1', '2'], {}, 'BRAVO'), 'forbidden'],
    [[], average(['1', '1']), 'malformed-request'],
    [[], average(['1', '2'], { tradeId: '2' }), 'duplicate-trade'],
    [[buy('3', 1, '200', 'PUT')], average(['1', '3']), 'fills-differ'],
    [[closeAt({ FUT: '35000' }), buy('3', 1, '35000')], average(['1', '3']), 'fills-differ'],
    [[offer('2', 'CEDAR-C', 1)], average(['1', '2']), 'give-up-pending'],
    [[average(['1', '2'])], average(['1', '2'], { tradeId: 'AGAIN' }), 'trade-averaged'],
    [[average(['1', '2'])], offer('1', 'CEDAR-C'), 'trade-averaged'],
  ])('after %j refuses %j as %s', (before, request, code) =>
    given(fills, before).when(request).thenRefused(code),
  );
});
