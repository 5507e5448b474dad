import { given } from '@test/given';
import { history, model } from '@test/margin';
import { admit, amend, closeAt, future, list, market, order, prices, put, trade } from '@test/orders';

const closesOf = (underlying: string, ...closes: string[]) =>
  ['price-history', { underlying }, closes.map((price) => ({ price }))] as const;
const explained = (expected: object) => ['margin-explanations', { account: 'ALPHA-H' }, [expected]] as const;

/** One is nearer than the shortest term, and the other beyond the longest. */
const months = (terms: object = {}) => [
  list(future, { instrument: 'NEAR', lastTradingDay: '2025-04-04', ...terms }),
  list(future, { instrument: 'FAR', lastTradingDay: '2028-06-08', ...terms }),
];

describe('histories by time to expiry', () => {
  it('grow from the changes in settlement prices, with nothing held', () =>
    given(months(), closeAt({ NEAR: '100', FAR: '200' }))
      .when(closeAt({ NEAR: '110', FAR: '220' }))
      .thenCheck(async (books) => {
        for (const term of [7, 30, 60, 120, 240, 480, 960]) {
          const [first, second] = await books.list('price-history', { underlying: `NK225.${term}D` });
          expect(second.price / first.price).toBeCloseTo(1.1, 8);
        }
      }));

  it('do not take the step to a new month for a move', () =>
    given(market, closeAt({ FUT: '100' }), months())
      .when(closeAt({ FUT: '100', NEAR: '50', FAR: '300' }))
      .thenList(...closesOf('NK225.7D', '100', '100')));

  it("are a rate's in points", () =>
    given(
      list(future, { kind: 'tona-future', underlying: 'TONA3M', tick: '0.0025' }),
      closeAt({ FUT: '99.5' }),
    )
      .when(closeAt({ FUT: '99.45' }))
      .thenList(...closesOf('TONA3M.60D', '0.5', '0.55')));

  it('grow on a day that passes without a close', () =>
    given(list(future), prices({ FUT: '100' }))
      .when(order('advance-clock', { to: '2025-04-02T09:00:00+09:00' }))
      .thenList(...closesOf('NK225.60D', '100')));

  it('leave a close that the market has given', () =>
    given(list(future), history([123], 'NK225.60D', '2025-04-02'))
      .when(closeAt({ FUT: '100' }))
      .thenList(...closesOf('NK225.60D', '123')));
});

describe('a month', () => {
  const small = model({ byProduct: true, decay: undefined, worstScenarios: 1 });
  /** Ten moves up to today's close, of which one is a fall. */
  const falling = (id: string, percent: number) =>
    history([100, ...Array(10).fill(100 - percent)], id, '2025-04-02');
  const spread = [
    ['ALPHA', 'BRAVO'].map((id) => admit(id)),
    months({ underlying: 'X' }),
    trade('T1', 'NEAR', 'ALPHA-H', 'BRAVO-H', 1, '1000'),
    trade('T2', 'FAR', 'BRAVO-H', 'ALPHA-H', 1, '1000'),
  ];
  const closed = closeAt({ NEAR: '1000', FAR: '1000' });

  it('moves with its own term, and the spread charge is then only a floor', () =>
    // ¥1m × (10% − 4%).
    given(spread, small, falling('X.7D', 10), falling('X.960D', 4))
      .when(closed)
      .thenList(...explained({ requirement: '60000', scanned: [], shares: [{}, {}] })));

  it('is charged the floor where the terms have moved alike', () =>
    given(spread, small, falling('X.7D', 10), falling('X.960D', 10))
      .when(closed)
      .thenList(...explained({ charges: [{ charge: 'spread-floor', amount: '10000' }] })));

  it('moves with the underlying on the days that it lacks, and is charged for that share of them', () =>
    // Four days are its own, in one of which it fell by 3% alone. Six tenths of ¥10,000 are added.
    given(
      [spread, small, falling('X', 20)],
      history([100, 100, 97, 97, 97], 'X.7D', '2025-04-02'),
      history([100, 100, 100, 100, 100], 'X.960D', '2025-04-02'),
    )
      .when(closed)
      .thenList(
        ...explained({
          charges: [{ charge: 'spread', amount: '6000' }],
          worstScenarios: [{ loss: '30000' }],
          fallbacks: [{ factor: 'X', fallback: 'underlying-history', moves: 4 }],
        }),
      ));

  it("keeps to the underlying's history under a model that is not by product", () =>
    given(spread, model(), falling('X', 20), falling('X.7D', 10), falling('X.960D', 4))
      .when(closed)
      .thenList(...explained({ worstScenarios: [{ loss: '0' }, { loss: '0' }] })));

  it('takes a stress scenario that names its term', () => {
    const moves = [
      { factor: 'X', percent: '-20' },
      { factor: 'X.7D', percent: '-50' },
    ];
    return given(spread, small, falling('X', 1), order('register-stress-scenario', { scenario: 'S', moves }))
      .when(closed)
      .thenList(...explained({ worstScenarios: [{ scenario: 'S', loss: '300000' }] }));
  });
});

describe('volatility by term', () => {
  const atTheMoney = (instrument: string, lastTradingDay: string) =>
    list(put, { instrument, strike: '35000', lastTradingDay });
  const quote = (volatility: string) => ({ price: '1000', volatility, forward: '35000' });

  it('is recorded between the months on either side, and not far beyond them', () =>
    // With 30 and 90 days left.
    given(atTheMoney('MAY', '2025-05-01'), atTheMoney('JUNE', '2025-06-30'))
      .when(closeAt({ MAY: quote('30'), JUNE: quote('20') }))
      .thenList(...closesOf('NK225.VOL.30D', '30'))
      .thenList(...closesOf('NK225.VOL.60D', '25'))
      .thenList(...closesOf('NK225.VOL.240D')));

  it.each([
    // Black-76 at the money for 120 days: 1,600.35 at 20%, 2,398.88 at 30% and 3,195.44 at 40%.
    ["by 1.5 times at 120 days, where the nearest month's moved by 2.25", 'NK225.VOL', 45, '798532'],
    ['as its own history has it', 'NK225.VOL.120D', 40, '1595097'],
  ])('moves %s', (_, id, to, risk) =>
    given(
      [market, atTheMoney('JULY', '2025-07-29'), trade('T1', 'JULY', 'BRAVO-H', 'ALPHA-H', 1, '1000')],
      model({ byProduct: true, decay: undefined, worstScenarios: 1 }),
      amend('margin-ranges', { NK225: { shortOption: '0' } }, '2025-04-01'),
      history([...Array(9).fill(35000), 35000.001]),
      history([20, ...Array(10).fill(to)], id, '2025-04-02'),
    )
      .when(closeAt({ JULY: quote('20') }, '35000.001'))
      .thenList(...explained({ risk, method: 'historical-simulation' })),
  );
});
