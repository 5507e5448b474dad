import type { Books } from '@test/books';
import { determine, fails } from '@test/defaults';
import { given } from '@test/given';
import { clockTo, closeAt, list, order, trade } from '@test/orders';
import { firm, losses } from '@test/waterfalls';

const gas = {
  instrument: 'GAS',
  kind: 'energy-future',
  underlying: 'GASOLINE',
  multiplier: '50',
  tick: '10',
};
const market = [
  ['ALPHA', 'BRAVO', 'CEDAR', 'HUBRIS', 'ICARUS'].map((id) => firm(id, ['energy'])),
  list({ ...gas, lastTradingDay: '2025-04-01', deliveryDay: '2025-04-08' }),
];
const sells = (seller: string, buyer: string, lots: number) =>
  trade(`${seller}${buyer}`, 'GAS', `${buyer}-H`, `${seller}-H`, lots, '80000');
const expiry = closeAt({ GAS: '80000' });

const noBids = (defaulter: string, hour: number, auction = 1) => [
  order('open-delivery-auction', {
    defaulter,
    instrument: 'GAS',
    closesAt: `2025-04-02T${hour}:00:00+09:00`,
  }),
  clockTo(`${hour}:00:01`),
  order('award-delivery-auction', { auction: `AU-${defaulter}-${auction}` }),
];

/** Lots still to be delivered, or if positive collected. */
const open = (expected: Record<string, number>) => async (books: Books) => {
  const lots: Record<string, number> = {};
  for (const { participant, direction, quantity, status } of await books.list('settlement-instructions', {
    instrument: 'GASOLINE',
  }))
    if (status !== 'set-off')
      lots[participant] = (lots[participant] ?? 0) + (direction === 'collect' ? quantity : -quantity) / 50;
  expect(lots).toEqual(expected);
};

describe('a failed commodity delivery (COM-21(1))', () => {
  it('is shared by opposite deliveries, with the lots that were held on both sides', () =>
    // ALPHA is long 15 and short 10, and BRAVO long 25, so of 8 lots they lose 3 and 5.
    given(
      market,
      sells('ICARUS', 'ALPHA', 8),
      sells('CEDAR', 'ALPHA', 7),
      sells('ALPHA', 'BRAVO', 10),
      sells('CEDAR', 'BRAVO', 15),
      fails(),
      expiry,
    )
      .when(noBids('ICARUS', 10))
      .thenCheck(open({ ALPHA: 2, BRAVO: 20, CEDAR: -22 })));

  it('takes from nobody more than it has open', () =>
    // ALPHA's share would be 4, but it is to collect only 1.
    given(
      market,
      sells('ICARUS', 'ALPHA', 8),
      sells('CEDAR', 'ALPHA', 12),
      sells('ALPHA', 'BRAVO', 19),
      sells('CEDAR', 'BRAVO', 1),
      fails(),
      expiry,
    )
      .when(noBids('ICARUS', 10))
      .thenCheck(open({ BRAVO: 13, CEDAR: -13 })));

  const trades = [market, sells('ICARUS', 'HUBRIS', 10), sells('ALPHA', 'BRAVO', 6)];
  const both = [fails(), fails('HUBRIS')];

  it("falls on the winner of the other defaulter's side, and still on nobody else", () =>
    given(
      [trades, expiry, both, noBids('ICARUS', 10), noBids('HUBRIS', 11).slice(0, 1)],
      order('submit-bid', {
        auction: 'AU-HUBRIS-1',
        participant: 'CEDAR',
        lot: 'L1',
        steps: [{ price: '80000', units: 10 }],
      }),
      noBids('HUBRIS', 11).slice(1),
    )
      .when(noBids('ICARUS', 12, 2))
      .thenCheck(open({ ALPHA: -6, BRAVO: 6 }))
      .thenList('replacement-costs', {}, [{ participant: 'CEDAR' }]));

  it.each([
    ['after', [trades, expiry, both]],
    ['before', [trades, both, expiry]],
  ])('ends between two firms that failed %s the matching, and touches nobody else', (_, orders) =>
    given(orders, noBids('ICARUS', 10))
      .when(noBids('HUBRIS', 11), determine(), determine('HUBRIS'))
      .thenCheck(open({ ALPHA: -6, BRAVO: 6 }))
      .thenList('replacement-costs', {}, [])
      .thenCheck(losses({}))
      .thenCheck(losses({}, 'HUBRIS')),
  );
});
