import { cashMarket, confirmDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { rule } from '@test/membership';
import { about, expectList } from '@test/open-business';
import { admit, closeAt, judgement, order } from '@test/orders';

const INSTRUCTIONS = 'settlement-instructions';

describe('a securities finance company', () => {
  const lender = admit('LENDER', { type: 'securities-finance-company', qualifications: ['cash'] });

  it.each([
    ['buy', sells('ALPHA', 'LENDER', 100, 'S1', '2000')],
    ['sell, even for the same day', sells('LENDER', 'ALPHA', 100, 'S1', '2000', 'same-day')],
  ])('may not %s (SEC-6(2))', (_, trade) =>
    given(cashMarket, lender).when(trade).thenRefused('loans-only', 'SEC-6'),
  );

  it('is the only kind of firm whose loans are taken on (SEC-46(1)4)', () =>
    given(cashMarket)
      .when(
        order('novate-loan', {
          ...{
            noticeId: 'N',
            kind: 'stock-loan',
            leg: 'start',
            financeCompany: 'DELTA-H',
            account: 'ALPHA-H',
          },
          ...{ instrument: 'S1', quantity: 100, price: '2000' },
        }),
      )
      .thenRefused('not-a-finance-company', 'SEC-46'));
});

describe("the exercise of a market's own options (SEC-46(1)2, 55)", () => {
  const exercise = (assigned: number) =>
    order('novate-exercise', {
      ...{ noticeId: 'E1', market: 'OSE', instrument: 'S1', sharesPerContract: 150 },
      ...{ strike: '1333.33', settlementPrice: '1500.5' },
      sides: [
        { account: 'ALPHA-C', side: 'buy', contracts: 3 },
        { account: 'BRAVO-H', side: 'sell', contracts: assigned },
      ],
    });

  it('delivers whole units by DVP, and pays for the odd lots outside it', () =>
    given(cashMarket, exercise(3))
      .when(toSettlementDay({ S1: '1500' }))
      .thenList(INSTRUCTIONS, { by: 'ALPHA' }, [
        { kind: 'dvp', direction: 'pay', amount: '399999' }, // 3 × 133,333
        { kind: 'dvp', direction: 'collect', quantity: 300 },
        { kind: 'non-dvp', direction: 'receive', amount: '25077' }, // 3 × (75,025 − 66,666)
      ]));

  it.each([
    ['exercise-unmatched', exercise(2)],
    ['duplicate-notice', [exercise(3), exercise(3)]],
  ])('is refused as %s', (code, orders) => given(cashMarket).when(orders).thenRefused(code));
});

describe('a convertible', () => {
  const due = (terms: object = {}) => [
    cashMarket,
    register('CB', {
      class: 'convertible',
      tradingUnit: 1_000_000,
      coupon: '1',
      maturity: '2030-04-09',
      ...terms,
    }),
    sells('ALPHA', 'BRAVO', 3_000_000, 'CB', '100'),
    toSettlementDay({ CB: '100' }),
  ];

  it.each([
    ['put-period-end', 'settled'],
    ['terms-change', 'settled'],
    ['record-date', 'pending'],
  ])('that is not paid for is, on the day of a %s, %s (SEC-53(2))', (kind, status) =>
    given(due(), order('announce-record-date', { instrument: 'CB', date: '2025-04-03', kind }))
      .when(confirmDvp('ALPHA:CB'))
      .thenList(INSTRUCTIONS, { direction: 'collect' }, [{ status }]),
  );

  it('in certificates has a slip that its coupon does not shorten (SEC-64(3)4)', () =>
    given(due({ certificated: true })).thenCheck(async (books) => {
      const { events } = await about(
        books,
        'offer-delivery-slip',
        { direction: 'deliver' },
        { reason: 'Late' },
      );
      await books.run(order('accept-delivery-slip', { slip: events[0]?.data.id }));
      await expectList(books, 'delivery-slips', { by: 'BRAVO' }, [{ dueDate: '2025-04-09' }]);
    }));

  it.each([
    [
      undefined,
      {
        certificates: [
          { denomination: 1_000_000, count: 2 },
          { denomination: 500_000, count: 2 },
        ],
      },
    ],
    ['certificates-do-not-fit', { certificates: [{ denomination: 3_000_000, count: 1 }] }],
    ['certificates-do-not-fit', { certificates: [{ denomination: 1_000_000, count: 2 }] }],
    ['certificates-do-not-fit', { quantity: 1_500_000 }],
  ])('is delivered in certificates that make trading units (SEC-58): %s for %j', (code, fields) =>
    given(due({ certificated: true })).thenCheck(async (books) =>
      expect(
        (await about(books, 'confirm-settlement', { direction: 'deliver' }, fields)).rejection?.code,
      ).toBe(code),
    ),
  );
});

describe('when-issued trades', () => {
  const opened = [
    cashMarket,
    order('open-when-issued', {
      instrument: 'S1',
      lastTradingDay: '2025-04-10',
      settlementDate: '2025-04-15',
      basePrice: '1234',
    }),
  ];

  it.each([
    [1000, []],
    [300, [{ account: 'ALPHA-C', amount: '86800' }]], // 700 × 124
  ])("are margined on the participant's net, where its house has sold %d (SEC-70(1))", (sold, calls) =>
    given(opened, sells('BRAVO', 'ALPHA-C', 1000, 'S1', '1200'), sells('ALPHA', 'CEDAR', sold, 'S1', '1200'))
      .when(closeAt({ S1: '1200' }))
      .thenList('margin-calls', { by: 'ALPHA', purpose: 'when-issued' }, calls),
  );

  it('that are cancelled after a close-out leave the taker neither richer nor poorer', () =>
    given(
      opened,
      sells('ALPHA', 'BRAVO', 1000, 'S1', '1200'),
      closeAt({ S1: '1200' }),
      rule('declare-default', 'ALPHA'),
    )
      .when(
        order('close-out-cash', {
          defaulter: 'ALPHA',
          to: 'CEDAR-H',
          prices: [{ instrument: 'S1', price: '1300' }],
        }),
        order('cancel-when-issued', { instrument: 'S1', ...judgement }),
      )
      .thenList('obligations', { by: 'CEDAR' }, [{ net: '100000' }, { net: '-100000' }]));
});
