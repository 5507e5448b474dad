import { given } from '@test/given';
import { balanceOf, crashThenCalm, history, model } from '@test/margin';
import { clockTo, closeAt, deposit, future, list, market, order, trade, withdraw } from '@test/orders';

const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000');

describe('margin by historical simulation', () => {
  it('is the mean of the worst losses, for each side', () =>
    // On ¥70m: long (20% + 10%) / 2; short (25% + 0%) / 2.
    given(market, model(), history(crashThenCalm), bought)
      .when(closeAt({ FUT: '35000' }, '36000'))
      .thenList(
        ...balanceOf('ALPHA-H', { requirement: '10500000', method: 'historical-simulation', scanned: [] }),
      )
      .thenList(...balanceOf('BRAVO-H', { requirement: '8750000' })));

  it('takes the scaled moves when they are worse', () =>
    // One move, r = ln 0.9, and it is today's. v starts at r²/10, is r²/5,120 by then and (r²/5,120 + r²)/2 after,
    // so the move is scaled by √(5,121/2) = 50.6014. 70,000,000 × (1 - 0.9^50.6014) = 69,661,385.4.
    given(market, model({ worstScenarios: 1 }), history(Array(10).fill(40000)), bought)
      .when(closeAt({ FUT: '35000' }, '36000'))
      .thenList(...balanceOf('ALPHA-H', { requirement: '69661386' })));

  it('lets series offset within an account, and never between accounts', () =>
    given(
      market,
      model(),
      history(crashThenCalm),
      list(future, { instrument: 'MINI', multiplier: '100' }),
      bought,
    )
      .when(
        trade('T2', 'MINI', 'BRAVO-C', 'ALPHA-H', 10, '35000'),
        closeAt({ FUT: '35000', MINI: '35000' }, '36000'),
      )
      .thenList(...balanceOf('ALPHA-H', { requirement: '5250000' }))
      .thenList(...balanceOf('BRAVO-H', { requirement: '8750000' }))
      .thenList(...balanceOf('BRAVO-C', { requirement: '5250000' })));

  it('offsets two underlyings by the date of each move', () =>
    // TOPIX has no close today, so its window starts a day earlier. By date, its falls cancel the Nikkei's but for
    // the first: 10% against 5%. That leaves one loss of 5% of ¥70m, and the mean of two is half of it.
    given(
      market,
      model(),
      history(crashThenCalm),
      history([2000, 2000, 1900, 1520, 1900, 1900, 1900, 1900, 1900, 1900, 1900], 'TOPIX'),
    )
      .when(
        list(future, { instrument: 'TPX', underlying: 'TOPIX' }),
        bought,
        trade('T2', 'TPX', 'CEDAR-H', 'ALPHA-H', 35, '2000'),
        closeAt({ FUT: '35000', TPX: '2000' }, '36000'),
      )
      .thenList(...balanceOf('ALPHA-H', { requirement: '1750000' })));

  it('revalues options in full, and deducts their value', () =>
    // With no volatility the put is worth 34,000 less the forward: 1,600 after a fall of 10% and 5,200 after 20%.
    // The writer's risk is their mean, and its requirement adds the 50 that it owes; the holder needs nothing.
    given(market, model(), history(crashThenCalm), trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '50'))
      .when(closeAt({ PUT: { price: '50', volatility: '0' } }, '36000'))
      .thenList(
        ...balanceOf('BRAVO-H', { risk: '3400000', netOptionValue: '-50000', requirement: '3450000' }),
      )
      .thenList(...balanceOf('ALPHA-H', { netOptionValue: '50000', requirement: '0' })));

  it('revalues from the forward and volatility given', () =>
    // Black-76 at 73 days, 20% and 1%: 793.0693 at 35,000, and 3,522.5091 at 12% below and 23.8464%,
    // which is 20% raised by 30% × √(30/73).
    given(market, trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '800'))
      .when(closeAt({ PUT: { price: '800', volatility: '20', forward: '35000', rate: '1' } }, '1'))
      .thenList(...balanceOf('BRAVO-H', { risk: '2729440' })));

  it('falls back on the scan range with too little history, and says so', () =>
    given(market, model(), history(crashThenCalm.slice(1)), bought)
      .when(closeAt({ FUT: '35000' }, '36000'))
      .thenList(
        ...balanceOf('ALPHA-H', { requirement: '8400000', method: 'scan-range', scanned: ['NK225'] }),
      ));

  it('takes no history from the future', () =>
    given()
      .when(order('record-history', { underlying: 'NK225', closes: [{ date: '2025-04-02', price: '1' }] }))
      .thenRefused('close-in-the-future'));
});

describe('margin calls', () => {
  // The requirement is 12% of ¥70m: ¥8.4m.
  const called = [
    market,
    deposit('ALPHA-H', '8000000'),
    deposit('BRAVO-H', '8400000'),
    bought,
    closeAt({ FUT: '35000' }),
  ];
  const callsAre = (...calls: object[]) => ['margin-calls', { purpose: 'margin' }, calls] as const;

  it('ask for the shortfall by 11:00 on the next business day', () =>
    given(called)
      .thenList(
        ...callsAre({
          account: 'ALPHA-H',
          amount: '400000',
          deadline: '2025-04-02T11:00:00+09:00',
          status: 'open',
        }),
      )
      .thenList(
        ...balanceOf('ALPHA-H', { requirement: '8400000', collateral: '8000000', excess: '-400000' }),
      ));

  it('are met only in full, and only by margin', async () => {
    const nearly = [called, deposit('ALPHA-H', '399999'), deposit('ALPHA-H', '1', 'clearing-fund')];
    await given(nearly).thenList(...callsAre({ status: 'open' }));
    await given(nearly)
      .when(deposit('ALPHA-H', '1'))
      .thenList(...callsAre({ status: 'met' }));
  });

  it('fall overdue after the deadline, with an alert', async () => {
    await given(called).when(clockTo('11:00:00')).thenList('alerts', {}, []);
    await given(called)
      .when(clockTo('11:00:01'))
      .thenList(...callsAre({ status: 'overdue' }))
      .thenList('alerts', {}, [{ kind: 'margin-call-overdue', participant: 'ALPHA', status: 'open' }]);
  });

  it("give way to the next close's", () =>
    given(called)
      .when(closeAt({ FUT: '34000' }))
      .thenList(...callsAre({ status: 'superseded' }, { status: 'open', amount: '160000' })));
});

describe('withdrawing collateral', () => {
  const margined = [market, deposit('ALPHA-H', '9000000'), bought, closeAt({ FUT: '35000' })];

  it('may take the excess', () =>
    given(margined)
      .when(withdraw('ALPHA-H', '600000'))
      .thenList(...balanceOf('ALPHA-H', { collateral: '8400000', excess: '0' })));

  it('may not leave a shortfall', () =>
    given(margined)
      .when(withdraw('ALPHA-H', '600001'))
      .thenRefused('withdrawal-leaves-shortfall', undefined, { requirement: '8400000' }));

  it('cannot draw on what is deposited for another purpose (SEC-75)', () =>
    given(margined)
      .when(withdraw('ALPHA-H', '1', 'clearing-fund'))
      .thenRefused('withdrawal-exceeds-deposit', 'SEC-75'));

  it.each(['0', '0.5', '-1'])('is not for ¥%s', (amount) =>
    given(market).when(withdraw('ALPHA-H', amount)).thenMalformed('amount'),
  );
});
