import { cashMarket, register } from '@test/cash-orders';
import { given } from '@test/given';
import { basketRepo, BILLION, closeJgbsAt, jgbMarket, outright, repo } from '@test/jgb-otc';
import { bond } from '@test/listed';
import { closeAt, deposit, judgement, order, trade } from '@test/orders';
import { clearSwaps, closeOn, PLENTY, swapMarket } from '@test/swaps';

const cancel = order('cancel-trade', { tradeId: '1', ...judgement });
const correct = (terms: object) => order('correct-trade', { tradeId: '1', ...terms, ...judgement });
const blocked = (obstacle: string) => ['correction-blocked', 'SEISAN', { obstacle }] as const;

describe('a trade in shares', () => {
  const traded = (more: object = {}) => [
    cashMarket,
    register('KAPPA'),
    trade('1', 'KAPPA', 'ALPHA-H', 'BRAVO-H', 300, '2000', more),
  ];
  const close = closeAt({ KAPPA: '2000' });

  it('leaves nothing to settle once cancelled', () =>
    given(traded(), close)
      .when(cancel, close)
      .thenList('settlement-instructions', {}, [])
      .thenList('trades', { by: 'ALPHA' }, [{ status: 'cancelled' }]));

  it('settles on its corrected terms', () =>
    given(traded(), close, correct({ quantity: 500 }))
      .when(correct({ price: '2100' }), close)
      .thenPayments({ ALPHA: '-1050000', BRAVO: '1050000' })
      .thenList('settlement-instructions', { direction: 'deliver' }, [
        { participant: 'BRAVO', quantity: 500 },
      ]));

  it('is found on the day to which a closure has put it off', () =>
    given(traded(), order('declare-closure', { date: '2025-04-02', ...judgement }))
      .when(close, cancel, close)
      .thenList('settlement-instructions', {}, []));

  it('can have only its price corrected once it is instructed', async () => {
    await given(traded(), close, close)
      .when(cancel)
      .thenRefused(...blocked('settlement'));
    await given(traded(), close, close)
      .when(correct({ price: '1990' }))
      .thenList('balances', { book: 'non-dvp:2025-04-04' }, [
        { owner: 'ALPHA-H', amount: '3000' },
        { owner: 'BRAVO-H', amount: '-3000' },
      ]);
  });

  it('on same-day terms can be cancelled until it is netted', async () => {
    const sameDay = traded({ terms: 'same-day' });
    await given(sameDay).when(cancel, close).thenList('settlement-instructions', {}, []);
    await given(sameDay, order('net-same-day-trades', {}))
      .when(cancel)
      .thenRefused(...blocked('settlement'));
  });

  it('cannot be cancelled once an emergency has settled it in cash', () =>
    given(
      traded(),
      order('settle-in-cash', { instrument: 'KAPPA', through: '2025-04-03', price: '2000', ...judgement }),
    )
      .when(cancel)
      .thenRefused(...blocked('new-terms')));

  it('when-issued gives its marks back', () =>
    given(
      cashMarket,
      register('NEW'),
      order('open-when-issued', {
        instrument: 'NEW',
        lastTradingDay: '2025-04-04',
        settlementDate: '2025-04-10',
        basePrice: '1000',
      }),
    )
      .when(
        trade('1', 'NEW', 'ALPHA-H', 'BRAVO-H', 1000, '1000'),
        closeAt({ NEW: '1020' }),
        cancel,
        Array(3).fill(closeAt({ NEW: '900' })),
      )
      .thenList('settlement-instructions', { participant: 'ALPHA' }, [
        { direction: 'receive', amount: '20000' },
        { direction: 'pay', amount: '20000' },
      ]));
});

describe('a JGB traded on an exchange', () => {
  const traded = [
    cashMarket,
    bond('JB', '0', '2033-09-20'),
    trade('1', 'JB', 'ALPHA-H', 'BRAVO-H', BILLION, '100'),
  ];

  it('has its instructions cancelled', () =>
    given(traded)
      .when(cancel)
      .thenList('settlement-instructions', {}, Array(4).fill({ status: 'cancelled' }))
      .thenList('balances', {}, []));

  it('has them revised', () =>
    given(traded)
      .when(correct({ price: '99', quantity: 2 * BILLION }))
      .thenList('settlement-instructions', { participant: 'ALPHA' }, [
        { status: 'pending', quantity: 2 * BILLION },
        { status: 'pending', amount: '1980000000' },
      ]));

  it('cannot be cancelled once its seller has delivered', () =>
    given(traded, closeAt({ JB: '100' }), closeAt({ JB: '100' })).thenCheck(async (books) => {
      const [{ id }] = await books.list('settlement-instructions', { direction: 'deliver' });
      const { rejection } = await books.attempt(order('confirm-settlement', { instruction: id }), cancel);
      expect(rejection?.figures).toMatchObject({ obstacle: 'settlement' });
    }));
});

describe('an OTC JGB trade', () => {
  const forward = outright('1', 'ALPHA-H', 'BRAVO-H', { settlementDate: '2025-04-08' });

  it('gives its variation margin back once cancelled', () =>
    given(jgbMarket, forward, closeJgbsAt({ ZERO: '101' }))
      .when(cancel, closeJgbsAt({ ZERO: '102' }))
      .thenPayments({ ALPHA: '-10000000', BRAVO: '10000000' })
      .thenList('jgb-otc-obligations', {}, [])
      .thenList('jgb-otc-trades', { by: 'ALPHA' }, [{ status: 'cancelled' }]));

  it.each([
    ['repo', repo, { price: '0.73', quantity: 2 * BILLION }, ['-2000000000', '1000140000']],
    ['basket repo', basketRepo, { quantity: 2 * BILLION }, ['-2000000000', '2000140000']],
  ])("corrects a %s's end leg", (_kind, novate, terms, nets) =>
    given(jgbMarket, novate('1', 'ALPHA-H', 'BRAVO-H'))
      .when(correct(terms))
      .thenCheck(async (books) => {
        const legs = await books.list('jgb-otc-obligations', { by: 'ALPHA' });
        const atEnd = legs.filter(({ settlementDate }) => settlementDate === '2025-04-09');
        expect(atEnd.map(({ net }) => net).sort()).toEqual(nets);
      }),
  );

  it('can have only its price corrected once it is instructed', async () => {
    const instructed = [jgbMarket, outright('1', 'ALPHA-H', 'BRAVO-H'), closeJgbsAt()];
    await given(instructed)
      .when(cancel)
      .thenRefused(...blocked('settlement'));
    await given(instructed)
      .when(correct({ price: '99.9' }), closeJgbsAt())
      .thenPayments({ ALPHA: '1000000', BRAVO: '-1000000' });
  });

  it('is not novated again when it is sent after a close, unless it is dated', async () => {
    const again = (more: object = {}) => outright('1', 'ALPHA-H', 'BRAVO-H', more);
    await given(jgbMarket, again(), closeJgbsAt()).when(again()).thenRefused('duplicate-trade');
    await given(jgbMarket, again(), closeJgbsAt())
      .when(again({ tradeDate: '2025-04-02' }))
      .thenAccepted();
    await given(jgbMarket, again(), closeJgbsAt())
      .when(again({ tradeDate: '2025-04-01' }))
      .thenRefused('not-the-open-day');
  });
});

describe('a swap', () => {
  // On a zero curve it is worth its fixed leg: 0.01% of ¥100 billion, which ALPHA pays.
  const cleared = (...swaps: object[]) => [
    swapMarket,
    deposit('ALPHA-H', PLENTY),
    clearSwaps('1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '0.01' }, ...swaps),
  ];

  it('gives its variation margin back once cancelled, and no interest runs on it', () =>
    given(cleared(), closeOn())
      .when(cancel, closeOn(undefined, '0.5'))
      .thenPayments({ ALPHA: '10000000', BRAVO: '-10000000' })
      .thenList('swaps', {}, Array(2).fill({ status: 'cancelled' })));

  it('is replaced by one on the right terms, which can be corrected again', () =>
    given(cleared(), closeOn(), correct({ price: '0.02' }))
      .when(correct({ quantity: 2e11 }), closeOn())
      .thenPayments({ ALPHA: '-30000000', BRAVO: '30000000' })
      .thenList('swaps', { status: 'open' }, [
        { account: 'ALPHA-H', fixedRate: '0.02', notional: '200000000000', paysFixed: true },
        { account: 'BRAVO-H', paysFixed: false },
      ]));

  it('in a package can be cancelled with the rest, and not corrected', async () => {
    const both = cleared({ fixedRate: '0.02' });
    await given(both)
      .when(correct({ price: '0.03' }))
      .thenRefused(...blocked('package'));
    await given(both).when(cancel).thenList('swaps', { status: 'open' }, []);
  });

  it('cannot be cancelled once it has been compressed', () =>
    given(cleared({ fixedRate: '0.01' })).thenCheck(async (books) => {
      const swapIds = (await books.list('swaps', { account: 'ALPHA-H' })).map(({ swapId }) => swapId);
      const { rejection } = await books.attempt(
        order('compress-swaps', { account: 'ALPHA-H', swapIds }),
        cancel,
      );
      expect(rejection?.figures).toMatchObject({ obstacle: 'swap-gone' });
    }));
});
