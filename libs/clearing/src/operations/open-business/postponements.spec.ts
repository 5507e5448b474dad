import { cashMarket, confirmDvp, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { closeJgbsAt, jgbMarket, outright } from '@test/jgb-otc';
import { buyIn, closes, extend, postpone } from '@test/open-business';
import { clockTo, closeAt, market, trade } from '@test/orders';

const INSTRUCTIONS = 'settlement-instructions';
const sale = () => sells('ALPHA', 'BRAVO', 1000, 'S1', '2000');
const S1 = { S1: '2000' };

describe('a postponement (SEC-81)', () => {
  const twoDays = [cashMarket, sale(), closeAt(S1), sells('ALPHA', 'BRAVO', 300, 'S1', '2000'), closeAt(S1)];

  it('adds up the fails of two days that settle together, each with its own age', () =>
    given(twoDays, postpone('2025-04-03', '2025-04-04'), closeAt(S1), clockTo('15:00:00'))
      .when(buyIn('BRAVO', 1300))
      .thenList('fails', { by: 'BRAVO' }, [
        {
          quantity: 1300,
          value: '2600000',
          ages: [
            { since: '2025-04-03', quantity: 1000 },
            { since: '2025-04-04', quantity: 300 },
          ],
        },
      ]));

  it('keeps a fail and its buy-in while a later day overtakes its own', () =>
    given(
      cashMarket,
      sale(),
      closes(2, S1),
      sells('CEDAR', 'DELTA', 100, 'S2', '10'),
      closeAt({ ...S1, S2: '10' }),
    )
      .when(buyIn('BRAVO', 1000), postpone('2025-04-04', '2025-04-08'), closes(2, S1))
      .thenList('fails', { by: 'BRAVO' }, [{ quantity: 1000, ages: [{ since: '2025-04-03' }] }])
      .thenList('buy-ins', { by: 'BRAVO' }, [{ status: 'open' }]));

  it('of a day still to come reaches its trades as they are instructed', () =>
    given(cashMarket, sale(), postpone('2025-04-03', '2025-04-07'))
      .when(toSettlementDay(S1))
      .thenList(INSTRUCTIONS, { by: 'BRAVO' }, [{ valueDate: '2025-04-07' }, { valueDate: '2025-04-07' }]));

  it('leaves the DVP day under margin', () =>
    given(cashMarket, sale(), toSettlementDay(S1), postpone('2025-04-03', '2025-04-07'))
      .when(closes(2, S1))
      // 12% of 2,000,000, for want of a history.
      .thenList('margin-balances', { account: 'BRAVO-H' }, [{ requirement: '240000' }]));

  it('of a whole day takes its calls too', () =>
    given(market, trade('T', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'), closeAt({ FUT: '35010' }))
      .when(postpone('2025-04-02', '2025-04-03'), clockTo('15:00:00'))
      .thenList('margin-calls', { by: 'ALPHA', purpose: 'margin' }, [
        { deadline: '2025-04-03T11:00:00+09:00' },
      ])
      .thenList('alerts', {}, []));

  it('of an OTC seller alone does not make its buyer late', () =>
    given(jgbMarket, outright('1', 'ALPHA-H', 'BRAVO-H'), closeJgbsAt())
      .when(postpone('2025-04-02', '2025-04-04', { participant: 'BRAVO' }), clockTo('15:00:00'))
      .thenList(INSTRUCTIONS, { status: 'overdue' }, []));
});

describe('a longer time for DVP deliveries (SEC-80)', () => {
  // ALPHA prefunds 1,000,000, and its fail then adds the 2,000,000 that it would have received.
  const bothWays = [
    cashMarket,
    sale(),
    sells('BRAVO', 'ALPHA', 1000, 'S2', '3000'),
    toSettlementDay({ S1: '2000', S2: '3000' }),
    confirmDvp('ALPHA'),
    confirmDvp('BRAVO:S2'),
  ];
  const deliveries = extend('15:00', { kind: 'dvp', direction: 'deliver' });
  const topUp = (time: string) => [
    { amount: '3000000', status: 'pending', deadline: `2025-04-03T${time}:00+09:00` },
  ];

  it('gives a top-up the time that was set for payments', () =>
    given(bothWays, extend('16:30', { kind: 'dvp' }), deliveries)
      .when(clockTo('15:01:00'))
      .thenList(INSTRUCTIONS, { id: 'DVP-20250403-ALPHA' }, topUp('16:30')));

  it('can give a top-up longer though no payment is open', () =>
    given(bothWays, extend('16:30', { kind: 'dvp', direction: 'pay' }))
      .when(clockTo('15:01:00'))
      .thenList(INSTRUCTIONS, { id: 'DVP-20250403-ALPHA' }, topUp('16:30')));

  it('otherwise leaves it, and the receipts, as long after the cut-off as usual', () =>
    given(bothWays, deliveries, clockTo('14:50:00'))
      .when(clockTo('15:01:00'))
      .thenList(INSTRUCTIONS, { id: 'DVP-20250403-ALPHA' }, topUp('16:15'))
      .thenList(INSTRUCTIONS, { id: 'DVP-20250403-BRAVO' }, [{ deadline: '2025-04-03T16:45:00+09:00' }])
      .thenList(INSTRUCTIONS, { status: 'overdue' }, []));
});
