import { given } from '@test/given';
import { balanceOf, crashThenCalm, history, model, stress } from '@test/margin';
import { closeAt, future, judgement, list, market, order, put, trade } from '@test/orders';

const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000');
const closed = closeAt({ FUT: '35000' }, '36000');
const simulated = [market, model(), history(crashThenCalm), bought];
const explanationOf = (account: string, expected: object) =>
  ['margin-explanations', { account }, [expected]] as const;

describe('the explanation of a requirement', () => {
  it("gives the worst scenarios by date, and each position's share", () =>
    // Long ¥70m and short ¥35m, at a mean fall of 15%.
    given(simulated, list(future, { instrument: 'MINI', multiplier: '100' }))
      .when(
        trade('T2', 'MINI', 'BRAVO-C', 'ALPHA-H', 10, '35000'),
        closeAt({ FUT: '35000', MINI: '35000' }, '36000'),
      )
      .thenList(
        ...explanationOf('ALPHA-H', {
          service: 'listed',
          requirement: '5250000',
          worstScenarios: [
            { kind: 'historical', scenario: '2025-03-19', loss: '7000000' },
            { kind: 'historical', scenario: '2025-03-18', loss: '3500000' },
          ],
          shares: [
            { position: 'FUT', share: '10500000' },
            { position: 'MINI', share: '-5250000' },
          ],
        }),
      )
      .thenList('margin-explanations', { by: 'CEDAR' }, []));

  it('names the step of a scan, and goes when the position does', () =>
    given(market, bought, closed)
      .when(
        trade('T2', 'FUT', 'CEDAR-H', 'ALPHA-H', 2, '35000'),
        order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 2 }),
        closed,
      )
      .thenList(
        ...explanationOf('BRAVO-H', {
          worstScenarios: [{ kind: 'scan', scenario: 'NK225 +1', loss: '8400000' }],
        }),
      )
      .thenList('margin-explanations', { account: 'ALPHA-H' }, []));
});

describe('the model', () => {
  it("can be a value at risk: the tail's smallest loss", () =>
    given(simulated, model({ measure: 'value-at-risk' }))
      .when(closed)
      .thenList(...explanationOf('ALPHA-H', { requirement: '7000000', shares: [{ share: '7000000' }] })));

  it('amended from a later day leaves the days before it as they were', () =>
    given(market, model({ scanRange: '20' }, '2025-04-02'), bought)
      .when(closed, closed)
      .thenList('margin-balances', { account: 'ALPHA-H', asOf: '2025-04-01' }, [{ requirement: '8400000' }])
      .thenList(...balanceOf('ALPHA-H', { requirement: '14000000' })));

  it('scans a price that has never moved, and does not call it safe', () =>
    given(market, model(), history(Array(10).fill(36000)), bought)
      .when(closed)
      .thenList(...balanceOf('ALPHA-H', { requirement: '8400000', scanned: ['NK225'] })));

  it.each([
    // The last close is on 18 March, 14 days before: the fall of 50% to 18,000 counts, beside that of 20%.
    ['2025-03-19', '24500000', []],
    // It is on 17 March: that fall is left out, and the result says so.
    ['2025-03-18', '10500000', ['NK225']],
  ])('takes no move across more than 14 days: history that ends before %s', (before, requirement, gaps) =>
    given(market, model({ decay: undefined }), history([40000, ...crashThenCalm], 'NK225', before), bought)
      .when(closeAt({ FUT: '35000' }, '18000'))
      .thenList(...balanceOf('ALPHA-H', { requirement, gaps, method: 'historical-simulation' })),
  );
});

describe('a stress scenario', () => {
  it('joins the past moves', () =>
    // (30% + 20%) / 2 of ¥70m.
    given(simulated, stress('CRASH', '-30'))
      .when(closed)
      .thenList(
        ...explanationOf('ALPHA-H', {
          requirement: '17500000',
          worstScenarios: [{ kind: 'stress', scenario: 'CRASH', loss: '21000000' }, { kind: 'historical' }],
          shares: [{ share: '17500000' }],
        }),
      )
      .thenList('stress-scenarios', { by: 'CEDAR' }, [{ scenario: 'CRASH' }]));

  it('may be given in points', () =>
    given(simulated, stress('CRASH', '', { moves: [{ factor: 'NK225', change: '-10500' }] }))
      .when(closed)
      .thenList(...balanceOf('ALPHA-H', { requirement: '17500000' })));

  it.each([
    ['is for the funds only', [stress('CRASH', '-30', { fundsOnly: true })]],
    ['has been retired', [stress('CRASH', '-30'), order('retire-stress-scenario', { scenario: 'CRASH' })]],
    ['has been replaced by a milder', [stress('CRASH', '-30'), stress('CRASH', '-5')]],
    ['is not for this model', [stress('CRASH', '-30'), model({ withoutStress: true })]],
  ])('leaves margin alone if it %s', (_, orders) =>
    given(simulated, orders)
      .when(closed)
      .thenList(...balanceOf('ALPHA-H', { requirement: '10500000' })),
  );

  it('moves each factor once, in one way', async () => {
    const fall = { factor: 'NK225', percent: '-5' };
    await given()
      .when(stress('X', '', { moves: [fall, fall] }))
      .thenMalformed('moves[1].factor');
    await given()
      .when(stress('X', '', { moves: [{ ...fall, change: '1' }] }))
      .thenMalformed('moves[0].percent');
    await given().when(stress('X', '-100.1')).thenMalformed('moves[0].percent');
    await given()
      .when(order('retire-stress-scenario', { scenario: 'X' }))
      .thenRefused('unknown-stress-scenario');
  });

  it('is one of at most a hundred', () =>
    given(
      Array.from({ length: 100 }, (_, each) => stress(`S${each}`, '-1')),
      stress('S0', '-2'),
    )
      .when(stress('S100', '-1'))
      .thenRefused('too-many-stress-scenarios'));
});

describe('volatility', () => {
  const quote = (volatility: string) => ({ price: '800', volatility, forward: '35000', rate: '1' });
  const written = [
    market,
    model({ decay: undefined, worstScenarios: 1 }),
    trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '800'),
  ];

  it.each([
    ['is charged its range without a history', [], '5439066'],
    [
      'moves as it did on the same day',
      [history([10, 10, 15, 20, 20, 20, 20, 20, 20, 20], 'NK225.VOL')],
      '5331152',
    ],
  ])('%s', (_, volatilities, risk) =>
    // Black-76 at 73 days and 1%: 793.0693 today; after a fall of 20%, 6,002.6236 at 20% and 6,124.2204 at 30%.
    // At 4% below, a rise to 23.8464% adds 229.5116.
    given(written, history(crashThenCalm), volatilities)
      .when(closeAt({ PUT: quote('20') }, '36000'))
      .thenList(...balanceOf('BRAVO-H', { risk })),
  );

  it('is recorded at the money, from the nearest month with twenty days left', () =>
    given(
      market,
      list(put, { instrument: '19-DAYS', strike: '35000', lastTradingDay: '2025-04-21' }),
      list(put, { instrument: '20-DAYS', strike: '34500', lastTradingDay: '2025-04-22' }),
      list(put, { instrument: 'FURTHER-OUT', strike: '36000', lastTradingDay: '2025-04-22' }),
      closeAt({}),
    )
      .when(
        closeAt({
          PUT: quote('21'),
          '19-DAYS': quote('22'),
          '20-DAYS': quote('23'),
          'FURTHER-OUT': quote('24'),
        }),
      )
      .thenList('price-history', { underlying: 'NK225.VOL' }, [{ date: '2025-04-02', price: '23' }]));
});

describe('an add-on (SEC-29-2)', () => {
  const raise = (terms: object) => order('raise-margin', { participant: 'ALPHA', ...judgement, ...terms });

  it('raises the requirement and the call', () =>
    given(market, bought, raise({ percent: '50' }))
      .when(closed)
      .thenList(...balanceOf('ALPHA-H', { requirement: '12600000', addOn: '4200000' }))
      .thenList('margin-calls', { account: 'ALPHA-H', purpose: 'margin' }, [{ amount: '12600000' }])
      .thenList(...balanceOf('BRAVO-H', { requirement: '8400000', addOn: '0' })));

  it('in yen falls on an account with no position too', () =>
    given(market, raise({ account: 'ALPHA-C', amount: '5' }))
      .when(closed)
      .thenList(...balanceOf('ALPHA-C', { requirement: '5' })));
});
