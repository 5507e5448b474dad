import { cashMarket, confirmDvp, confirmNonDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { decide } from '@test/listed';
import { agencyMarket, contract, designate } from '@test/membership';
import {
  admit,
  amend,
  clockTo,
  closeAt,
  deposit,
  finalPrice,
  list,
  market,
  order,
  put,
  trade,
} from '@test/orders';
import { clearSwaps, closeOn, historyOf, PLENTY, swapCurve, swapMarket } from '@test/swaps';

const close = closeAt({ FUT: '35000' });
const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000');

describe("a missed margin call's alert", () => {
  const missed = [
    market,
    deposit('ALPHA-H', '10000000', 'clearing-fund'),
    bought,
    close,
    clockTo('15:00:00'),
  ];

  it('stays open through each close that replaces the call', () =>
    given(missed, close)
      .when(close)
      .thenList('alerts', { by: 'ALPHA' }, [
        { about: 'MC-20250401-ALPHA-H', status: 'open', replacedBy: 'MC-20250403-ALPHA-H' },
      ]));

  it('clears when the new call is met', () =>
    given(missed, close)
      .when(deposit('ALPHA-H', '100000000'))
      .thenList('alerts', { by: 'ALPHA' }, [{ status: 'cleared' }]));

  it('clears when no margin is needed any more', () =>
    given(missed, trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-H', 10, '35000'))
      .when(close)
      .thenList('alerts', { by: 'ALPHA' }, [{ status: 'cleared' }]));

  it('names the participant that now answers for the account', () =>
    given(
      agencyMarket,
      contract('BRAVO', 'MINNOW'),
      trade('T1', 'FUT', 'MINNOW-H', 'CEDAR-H', 1, '35000'),
      close,
      clockTo('11:30:00'),
    )
      .when(designate('MINNOW', 'BRAVO'))
      .thenList('alerts', { about: 'MC-20250401-MINNOW-H' }, [{ participant: 'BRAVO', status: 'open' }]));
});

it('says when it is the clearing house whose payment is late', () =>
  given(market, bought, closeAt({ FUT: '35500' }))
    .when(clockTo('15:00:00'))
    .thenList('alerts', { kind: 'payment-overdue' }, [
      { participant: 'ALPHA', direction: 'receive' },
      { participant: 'BRAVO', direction: 'pay' },
    ]));

describe("a late instruction's alert", () => {
  it('falls as the securities are delivered in part', () =>
    given(
      cashMarket,
      register('B', { class: 'corporate', tradingUnit: 1_000_000, coupon: '1.2', maturity: '2034-12-20' }),
      sells('ALPHA', 'BRAVO', 5_000_000, 'B', '100'),
      toSettlementDay({ B: '100' }),
      clockTo('15:00:00'),
    )
      .when(confirmNonDvp('ALPHA:B', 1_000_000))
      .thenList('alerts', { about: 'NDVP-20250403-ALPHA:B' }, [{ status: 'open', quantity: 4_000_000 }]));

  it('leaves out what has been prefunded', () =>
    given(
      cashMarket,
      sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'),
      sells('BRAVO', 'CEDAR', 1000, 'S2', '900'),
      toSettlementDay({ S1: '2000', S2: '900' }),
    )
      // BRAVO pays ¥1.1m, and then fails to deliver, which makes its amount ¥2m.
      .when(confirmDvp('BRAVO'), confirmDvp('ALPHA:S1'), clockTo('13:00:01'), clockTo('14:15:01'))
      .thenList('alerts', { about: 'DVP-20250403-BRAVO' }, [{ status: 'open', amount: '900000' }]));

  it('does not pass dollars off as yen', () => {
    const dollars = swapCurve({ '1Y': '0' }, { currency: 'USD' });
    return (
      given(
        [swapMarket, dollars, historyOf('USDJPY', [150]), deposit('ALPHA-H', PLENTY)],
        clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { currency: 'USD', notional: '1000000', fixedRate: '4' }),
        closeOn(),
      )
        .when(clockTo('23:00:00'))
        // $1m × 4% × 368/360.
        .thenList('alerts', { by: 'ALPHA', kind: 'payment-overdue' }, [
          { currency: 'USD', amount: '40888.89' },
        ])
    );
  });
});

it('tells the regulator of a fund that stands at its minimum for want of a stress scenario', () =>
  given(market, bought)
    .when(close)
    .thenList('clearing-funds', {}, [{ fund: 'listed', basis: 'minimum', size: '30000000' }]));

it('tells the regulator of the funds that members are called for, under either edition of the waterfall', () =>
  given(amend('securities-waterfall', 'present', '2025-04-01'), market, bought)
    .when(close)
    .thenList('fund-requirements', { participant: 'ALPHA' }, [{ funds: { index: '10000000' } }])
    .thenList('clearing-funds', {}, [{ fund: 'index', basis: 'minimum', size: '30000000' }]));

describe('a declared exercise or waiver', () => {
  const declare = (command: string, quantity: number) =>
    order(command, { account: 'ALPHA-H', instrument: 'PUT', quantity }, 'ALPHA');
  const exerciseDay = [
    [admit('ALPHA'), admit('BRAVO'), list(put, { lastTradingDay: '2025-04-01' })],
    trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 5, '500'),
    closeAt({ PUT: '500' }),
  ];

  it('shows at once, to its holder alone', () =>
    given(exerciseDay, finalPrice('33000'))
      .when(declare('exercise-option', 2), declare('waive-exercise', 1), declare('exercise-option', 1))
      .thenList('exercise-declarations', { by: 'ALPHA' }, [{ date: '2025-04-02', exercised: 3, waived: 1 }])
      .thenList('exercise-declarations', { by: 'BRAVO' }, []));

  it.each([
    ['postpone-exercise', { date: '2025-04-02', to: '2025-04-04' }],
    ['settle-positions', { instrument: 'PUT', price: '500' }],
  ])('shows as lapsed after %s', (command, body) =>
    given(exerciseDay, declare('waive-exercise', 2))
      .when(decide(command, body))
      .thenList('exercise-declarations', {}, [{ exercised: 0, waived: 0, lapsed: 2 }]),
  );
});
