import { cashMarket, sells } from '@test/cash-orders';
import { given } from '@test/given';
import { closeJgbsAt, jgbMarket, outright } from '@test/jgb-otc';
import { closeAt, deposit, finalPrice, future, list, market, order, put, trade } from '@test/orders';
import { clearSwaps, closeOn, PLENTY, swapCurve, swapMarket } from '@test/swaps';

/** Two lots at 35,000 need 12% of ¥70m: ¥8.4m, which is 4,200 points. */
const held = [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000'), closeAt({ FUT: '35000' })];
const closes = (...prices: number[]) => prices.map((price) => closeAt({ FUT: String(price) }));
const breaches = (...items: object[]) => ['margin-breaches', {}, items] as const;
const alerts = (...items: object[]) => ['alerts', { kind: 'margin-breach' }, items] as const;

describe("each close's test of the margin of two days before", () => {
  it('lists a loss beyond it, raises an alert, and shows each to its own firm alone', () =>
    given(held, closes(33000))
      .when(closes(30790))
      .thenList(
        ...breaches({
          ...{ date: '2025-04-03', marginDate: '2025-04-01', account: 'ALPHA-H' },
          ...{ margin: '8400000', loss: '8420000', uncovered: '20000' },
        }),
      )
      .thenList(...alerts({ about: 'margin:ALPHA-H', participant: 'ALPHA', status: 'open' }))
      .thenList('margin-tests', {}, [{ date: '2025-04-03', accounts: 2, breaches: 1, loss: '8420000' }])
      .thenList('margin-verdict', {}, [
        { trials: 2, breaches: 1, cover: '50', independentTrials: 1, verdict: 'consistent' },
      ])
      .thenList('margin-breaches', { by: 'BRAVO' }, [])
      .thenList('alerts', { by: 'BRAVO', kind: 'margin-breach' }, []));

  it('finds too many when they come day after day', () =>
    // The buyer breaches at all three tests. The chance of 3 or more in 6 is about 20 × 0.01³.
    given(held, closes(32000, 29000, 26000))
      .when(closes(23000))
      .thenList('margin-verdict', {}, [
        { trials: 6, breaches: 3, independentTrials: 6, pValue: '0.00002', verdict: 'too-many-breaches' },
      ]));

  it('passes a loss of just the margin, and one that came back', () =>
    given(held)
      .when(closes(20000, 30800))
      .thenList(...breaches())
      .thenList('margin-verdict', {}, [{ trials: 2, breaches: 0, verdict: 'consistent' }]));

  it('takes the positions of that day, though they have been closed since', () =>
    given(
      held,
      trade('T2', 'FUT', 'CEDAR-H', 'ALPHA-H', 2, '35000'),
      order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 2 }),
      closes(35000),
    )
      .when(closes(30000))
      .thenList(...breaches({ account: 'ALPHA-H', loss: '10000000' })));

  it('clears the alert at a close that finds no breach, and keeps the list', () =>
    given(held, closes(33000, 30000))
      .when(closes(30000))
      .thenList(...alerts({ status: 'cleared' }))
      .thenList(...breaches({ date: '2025-04-03' }))
      .thenList('margin-verdict', { from: '2025-04-04' }, [{ trials: 2, breaches: 0 }]));

  it('counts what a written option costs to buy back', () =>
    given(
      market,
      trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '800'),
      closeAt({ PUT: '800' }),
      closeAt({ PUT: '800' }),
    )
      .when(closeAt({ PUT: '9000' }, '25000'))
      .thenList(...breaches({ account: 'BRAVO-H', loss: '9000000' })));

  it('takes a series that has expired meanwhile at its final price', () =>
    given(
      market,
      list(future, { instrument: 'F', lastTradingDay: '2025-04-01' }),
      list(put, { instrument: 'P', lastTradingDay: '2025-04-01' }),
      trade('T1', 'F', 'CEDAR-C', 'BRAVO-H', 1, '35000'),
      trade('T2', 'P', 'BRAVO-H', 'CEDAR-H', 1, '10'),
      trade('T3', 'FUT', 'ALPHA-H', 'ALPHA-C', 1, '35000'),
      closeAt({ FUT: '35000', F: '35000', P: '10' }),
      [finalPrice('28000'), closes(35000)],
    )
      .when(closes(35000))
      .thenList(
        ...breaches({ account: 'CEDAR-C', loss: '7000000' }, { account: 'CEDAR-H', loss: '6000000' }),
      ));

  it('takes in cash trades, though they have fallen due', () =>
    given(
      cashMarket,
      sells('BRAVO', 'ALPHA', 1000, 'S1', '2000'),
      closeAt({ S1: '2000' }),
      closeAt({ S1: '1900' }),
    )
      .when(closeAt({ S1: '1700' }))
      .thenList(...breaches({ account: 'ALPHA-H', margin: '240000', loss: '300000' })));

  it('takes in OTC JGBs, with the variation that was paid meanwhile', () =>
    given(
      jgbMarket,
      outright('J1', 'ALPHA-H', 'BRAVO-H', { settlementDate: '2025-04-10' }),
      closeJgbsAt(),
      closeJgbsAt({ ZERO: '98' }),
    )
      .when(closeJgbsAt({ ZERO: '96' }))
      .thenList(...breaches({ account: 'ALPHA-H', margin: '30000000', loss: '40000000' })));

  it('takes in swaps, and does not count a fee that they have paid as a gain or a loss', () =>
    // The payer of 0% on ¥100bn for a year loses ¥1bn at a par rate of −1%, which is paid 369 days on.
    given(
      [swapMarket, deposit('ALPHA-C', PLENTY)],
      clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', { upfrontFee: { date: '2025-04-03', amount: '900000000' } }),
      [closeOn(), closeOn()],
    )
      .when(closeOn(swapCurve({ '1Y': '-1' })))
      .thenList(...breaches({ account: 'ALPHA-C' }))
      .thenCheck(async (books) => {
        const [{ loss }] = await books.list('margin-breaches');
        expect(loss / (1e9 * 0.99 ** (-369 / 365))).toBeCloseTo(1, 2);
      }));
});
