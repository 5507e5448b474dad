import { given } from '@test/given';
import { decide, firms } from '@test/listed';
import { clockTo, closeAt, future, list, put, trade } from '@test/orders';

const amend = (instrument: string, terms: object) => decide('amend-instrument', { instrument, ...terms });
const listed = [firms, list(future, { multiplier: '100' }), list(put)];
const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000');
const tenfold = amend('FUT', { multiplier: '1000' });

describe('a future listed with a tenth of its multiplier', () => {
  it.each([
    ['before it trades', [tenfold, bought]],
    ['after a trade', [bought, tenfold]],
  ])('is put right %s', (_when, orders) =>
    given(listed, orders)
      .when(closeAt({ FUT: '35100' }))
      .thenPayments({ ALPHA: '100000', BRAVO: '-100000' })
      .thenList('instruments', { instrument: 'FUT' }, [{ multiplier: '1000' }]),
  );

  it('pays nine times what its closes have paid so far', () =>
    given(listed, bought, closeAt({ FUT: '35100' }), closeAt({ FUT: '35300' }))
      .when(tenfold)
      .thenPayments({ ALPHA: '290000', BRAVO: '-290000' }) // Today's 20,000, and 9 × 30,000.
      .thenList('notices', { kind: 'correction' }, [{ to: 'ALPHA' }, { to: 'BRAVO' }]));

  it('is put right for a night trade too', () =>
    given(
      listed,
      clockTo('17:30:00'),
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000', { tradeDate: '2025-04-02' }),
      tenfold,
      closeAt({ FUT: '34000' }),
    )
      .when(closeAt({ FUT: '35100' }))
      .thenPayments({ ALPHA: '100000', BRAVO: '-100000' }));
});

describe('other terms', () => {
  const written = trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '200');

  it('can change under open positions where no money rests on them', () =>
    given(listed, written)
      .when(amend('PUT', { strike: '33000', lastTradingDay: '2025-05-08' }))
      .thenList('instruments', { instrument: 'PUT' }, [
        { strike: '33000', lastTradingDay: '2025-05-08', tick: '1' },
      ]));

  it.each([{ multiplier: '100' }, { underlying: 'TOPIX' }])(
    'are refused, naming who has dealt, for %j',
    (terms) =>
      given(listed, written)
        .when(amend('PUT', terms))
        .thenRefused('correction-blocked', 'SEISAN', {
          obstacles: ['ALPHA-H has dealt in PUT', 'BRAVO-H has dealt in PUT'],
        }),
  );

  it('must hold together as at a listing, and differ', async () => {
    await given(listed)
      .when(amend('FUT', { strike: '1' }))
      .thenMalformed('strike');
    await given(listed)
      .when(amend('FUT', { lastTradingDay: '2025-03-31' }))
      .thenRefused('trading-has-ended');
    await given(listed)
      .when(amend('FUT', { tick: '10' }))
      .thenRefused('nothing-to-correct');
  });
});
