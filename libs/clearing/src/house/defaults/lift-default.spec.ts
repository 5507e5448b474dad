import { cashMarket, confirmDvp, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { closeJgbsAt, jgbMarket, outright } from '@test/jgb-otc';
import { decide } from '@test/listed';
import { clockTo, closeAt, closeDay, finalPrice, future, list, market, order, trade } from '@test/orders';

const [declare, lift] = ['declare-default', 'lift-default'].map((command) =>
  decide(command, { participant: 'ALPHA' }),
);
const bought = [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000')];
const unpaid = [bought, closeAt({ FUT: '34900' }), clockTo('13:30:00'), declare];
const paid = order('confirm-settlement', { instruction: 'SI-20250402-ALPHA' });

describe('lifting a default (SEC-76(5))', () => {
  it('lets the firm trade again once it has paid, ends the period, and tells the others', () =>
    given(unpaid, paid, lift)
      .when(trade('T2', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'), closeAt({ FUT: '35000' }))
      .thenList('defaults', {}, [{ status: 'lifted' }])
      .thenList('participants', { participant: 'ALPHA' }, [{ status: 'active' }])
      .thenList('notices', { kind: 'default-lifted' }, [{ to: 'ALPHA' }, { to: 'BRAVO' }, { to: 'CEDAR' }])
      .thenCheck((books) => expect(books.sequencer.state.defaults.periods.size).toBe(0)));

  it('is refused while the payment is still overdue', () =>
    given(unpaid)
      .when(lift)
      .thenRefused('default-cause-remains', 'SEC-76', { instructions: ['SI-20250402-ALPHA'] }));

  it.each([
    [
      'an auction',
      order('open-position-auction', {
        defaulter: 'ALPHA',
        service: 'index',
        closesAt: '2025-04-02T15:00:00+09:00',
      }),
      'the auction AU-ALPHA-1 has been opened',
    ],
    [
      'a set-off',
      order('set-off-default', { participant: 'ALPHA' }),
      'ALPHA-H has been closed out or set off',
    ],
    [
      'a close-out at no loss',
      order('close-out-positions', {
        defaulter: 'ALPHA',
        to: 'CEDAR-H',
        prices: [{ instrument: 'FUT', price: '34900' }],
      }),
      'positions of ALPHA-H have been closed out',
    ],
  ])('is refused after %s', (_what, step, obstacle) =>
    given(unpaid, step)
      .when(lift)
      .thenRefused('correction-blocked', 'SEISAN', { obstacles: expect.arrayContaining([obstacle]) }),
  );

  it('releases what was withheld, and the firm can default again', () =>
    given(bought, closeAt({ FUT: '35100' }), declare, lift, paid)
      .when(declare)
      .thenList('balances', { book: 'withheld' }, [])
      .thenList('defaults', {}, [{ status: 'open' }]));

  it('releases the shares that it has paid for', () =>
    given(
      cashMarket,
      sells('BRAVO', 'ALPHA', 100, 'S1', '1000'),
      toSettlementDay({ S1: '1000' }),
      declare,
      confirmDvp('BRAVO:S1'),
      confirmDvp('ALPHA'),
    )
      .when(lift)
      .thenList('settlement-instructions', { direction: 'collect' }, [{ status: 'settled' }]));

  it.each([
    ['before the close', [declare, lift, closeJgbsAt({ ZERO: '99' })]],
    ['after a close', [declare, closeJgbsAt({ ZERO: '99' }), lift]],
    ['once its delivery has been taken back', [closeJgbsAt({ ZERO: '99' }), declare, lift]],
  ])('lets its frozen OTC JGBs settle at their price, %s', (_when, orders) =>
    given(jgbMarket, outright('T1', 'BRAVO-H', 'ALPHA-H'), orders)
      .when(closeJgbsAt({ ZERO: '98' }))
      .thenCheck(async (books) => {
        for (const direction of ['deliver', 'collect', 'pay', 'receive']) {
          for (const { id, status } of await books.list('settlement-instructions', { direction })) {
            if (['pending', 'overdue'].includes(status))
              await books.run(order('confirm-settlement', { instruction: id }));
          }
        }
        const settled = await books.list('settlement-instructions', {
          participant: 'ALPHA',
          status: 'settled',
        });
        const yen = settled.map(({ direction, amount = 0 }) => (direction === 'pay' ? -amount : +amount));
        expect(yen.reduce((sum, each) => sum + each)).toBe(1_000_000_000);
      })
      .thenList('balances', {}, []),
  );

  it('follows the correction of the price that caused it', () =>
    given(
      [
        market,
        list(future, { instrument: 'APRIL', lastTradingDay: '2025-04-01' }),
        trade('T1', 'APRIL', 'ALPHA-H', 'BRAVO-H', 10, '36000'),
      ],
      [closeAt({ APRIL: '36000' }), finalPrice('3610'), closeDay, clockTo('13:30:00'), declare],
      decide('correct-final-price', { underlying: 'NK225', date: '2025-04-02', price: '36100' }),
    )
      .when(lift)
      .thenPayments({ ALPHA: '1000000', BRAVO: '-1000000' })
      .thenList('settlement-instructions', { status: 'withheld' }, []));
});
