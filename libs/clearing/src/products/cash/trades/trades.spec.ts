import type { Books } from '@test/books';
import { cashMarket, confirmNet, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { admit, clockTo, closeAt, closeDay, future, list, order, trade } from '@test/orders';

const bond = { tradingUnit: 50_000, coupon: '1.2', maturity: '2034-12-20' };

describe('a cash trade (SEC-46, 47)', () => {
  it.each([
    ['share', {}, 'dvp'],
    ['fund', {}, 'dvp'],
    ['warrant', {}, 'dvp'],
    ['convertible', bond, 'dvp'],
    ['convertible', { ...bond, certificated: true }, 'non-dvp'],
    ['corporate', bond, 'non-dvp'],
    ['jgb', bond, 'gross'],
  ])('in a %s %j settles as %s on the third day', (kind, terms, method) =>
    given(cashMarket, register('X', { class: kind, ...terms }), sells('ALPHA', 'BRAVO', 50_000, 'X', '100'))
      .when(toSettlementDay({ X: '100' }))
      .thenList('settlement-instructions', { instrument: 'X', participant: 'ALPHA' }, [
        { kind: method, direction: 'deliver', quantity: 50_000, valueDate: '2025-04-03' },
      ]),
  );

  it('is one event, in which each side sees itself alone', () =>
    given(cashMarket)
      .when(trade('T1', 'S1', 'BRAVO-H', 'ALPHA-C', 100, '2010.50'))
      .thenCheck(async (books, { events }) => {
        expect(events).toHaveLength(1);
        const [{ data, postings }] = await books.list('events', { subject: 'trade:T1', by: 'BRAVO' });
        expect(data).toEqual({
          ...{ tradeId: 'T1', market: 'TSE', tradeDate: '2025-04-01', instrument: 'S1', buyer: 'BRAVO-H' },
          ...{
            quantity: 100,
            price: '2010.5',
            amount: '201050',
            method: 'dvp',
            settlementDate: '2025-04-03',
          },
        });
        expect(postings.map(({ owner }: any) => owner)).toEqual(['BRAVO-H', 'BRAVO-H']);
      }));

  it.each([
    ['duplicate-trade', [1, 2].map(() => trade('T1', 'S1', 'BRAVO-H', 'ALPHA-H', 100, '1'))],
    ['not-whole-units', sells('ALPHA', 'BRAVO', 150, 'S1', '10')],
    ['price-out-of-range', sells('ALPHA', 'BRAVO', 100, 'S1', '0')],
    ['obligation-too-large', [1, 2].map(() => sells('ALPHA', 'BRAVO', 6e11, 'S1', '1'))],
    ['wrong-trade-terms', sells('ALPHA', 'BRAVO', 100, 'S1', '10', 'when-issued')],
    ['not-qualified', [admit('ECHO'), sells('ALPHA', 'ECHO', 100, 'S1', '10')]],
    [
      'issue-not-cleared',
      [register('X', { class: 'uk-gilt', ...bond }), sells('ALPHA', 'BRAVO', 50_000, 'X', '99')],
    ],
    [
      'trading-has-ended',
      [
        register('X', { class: 'jgb', ...bond, maturity: '2025-04-03' }),
        sells('ALPHA', 'BRAVO', 50_000, 'X', '99'),
      ],
    ],
  ])('is refused as %s', (code, orders) => given(cashMarket).when(orders).thenRefused(code));

  it('alone has terms, or a quantity over a billion', async () => {
    const listed = given.bind(undefined, cashMarket, list(future));
    await listed()
      .when(sells('ALPHA', 'BRAVO', 1, 'FUT', '35000', 'same-day'))
      .thenMalformed('terms');
    await listed()
      .when(sells('ALPHA', 'BRAVO', 2e9, 'FUT', '35000'))
      .thenMalformed('quantity');
  });
});

describe('a same-day trade (SEC-48(3), 54(1)1)', () => {
  const traded = [
    cashMarket,
    sells('ALPHA', 'BRAVO', 300, 'S1', '2000', 'same-day'),
    sells('BRAVO', 'ALPHA', 100, 'S1', '2010', 'same-day'),
  ];
  const confirm = (what: string) => order('confirm-settlement', { instruction: `SAME-20250401.1-${what}` });

  it('is netted apart, and is late only when the day is over', () =>
    given(traded, sells('ALPHA', 'BRAVO', 100, 'S1', '2000'))
      .when(order('net-same-day-trades', {}), clockTo('18:00:00'), confirm('ALPHA:S1'), confirm('BRAVO:S1'))
      .thenPayments({ ALPHA: '399000', BRAVO: '-399000' })
      .thenList('settlement-instructions', { participant: 'BRAVO' }, [
        { kind: 'same-day', status: 'pending' },
        { quantity: 200, status: 'settled' },
      ]));

  it('is instructed unasked after 15:30, and at the close', () =>
    given(traded, clockTo('15:30:01'), sells('ALPHA', 'BRAVO', 100, 'S2', '5', 'same-day'))
      .when(closeDay)
      .thenList('settlement-instructions', { direction: 'pay' }, [
        { id: 'SAME-20250401.1-BRAVO', amount: '399000' },
        { id: 'SAME-20250401.2-BRAVO', amount: '500' },
      ]));
});

describe("a securities finance company's loan (SEC-46(1)4)", () => {
  const withLender = [
    cashMarket,
    admit('LENDER', { type: 'securities-finance-company', qualifications: ['cash'] }),
  ];
  const loan = (kind: string, leg: string, overrides: object = {}) =>
    order('novate-loan', {
      ...{ noticeId: 'N1', kind, leg, financeCompany: 'LENDER-H', account: 'ALPHA-C' },
      ...{ instrument: 'S1', quantity: 1000, price: '2000', ...overrides },
    });

  it('of shares covers a short sale in the same netting', () =>
    given(withLender, sells('ALPHA-C', 'BRAVO', 1000, 'S1', '2010'), loan('stock-loan', 'start'))
      .when(toSettlementDay({ S1: '2000' }))
      .thenPayments({ ALPHA: '10000', BRAVO: '-2010000', LENDER: '2000000' })
      .thenList('settlement-instructions', { direction: 'deliver' }, [
        { participant: 'LENDER', quantity: 1000 },
      ]));

  it.each([
    ['money-loan', 'start', '2000000'],
    ['money-loan', 'return', '-2000000'],
    ['stock-loan', 'return', '2000000'],
    ['stock-borrowing', 'start', '2000000'],
  ])('as a %s at its %s has the participant receive ¥%s', (kind, leg, net) =>
    given(withLender, loan(kind, leg)).thenList('obligations', { by: 'ALPHA', asset: 'JPY' }, [{ net }]),
  );

  it.each([
    ['duplicate-notice', [loan('money-loan', 'start'), loan('money-loan', 'start')]],
    ['not-a-settlement-day', loan('money-loan', 'start', { settlementDate: '2025-04-01' })],
  ])('is refused as %s', (code, orders) => given(withLender).when(orders).thenRefused(code));
});

describe('margin on unsettled trades', () => {
  const requirementsAre = (expected: Record<string, string>) => async (books: Books) => {
    const required = (await books.list('margin-balances')).filter(({ requirement }) => requirement !== '0');
    expect(Object.fromEntries(required.map(({ account, requirement }) => [account, requirement]))).toEqual(
      expected,
    );
  };

  it('is the third worst of 250 days, plus the loss at the close', () => {
    // Closes of 1,000 but for three dips, so the worst falls are 10%, 5% and 2%, and the third best rise 20/980.
    const dips: Record<number, string> = { 50: '900', 100: '950', 150: '980' };
    const closes = Array.from({ length: 260 }, (_, day) => ({
      date: new Date(Date.parse('2025-03-31') - (259 - day) * 86_400_000).toISOString().slice(0, 10),
      price: dips[day] ?? '1000',
    }));
    return given(
      cashMarket,
      order('record-history', { underlying: 'S1', closes }),
      sells('ALPHA', 'BRAVO', 1000, 'S1', '1010'),
    )
      .when(closeAt({ S1: '1000' }))
      .thenCheck(requirementsAre({ 'ALPHA-H': '20409', 'BRAVO-H': '30000' }));
  });

  it('scans a JGB with no history by 3%', () =>
    given(
      cashMarket,
      register('J', { class: 'jgb', ...bond }),
      sells('ALPHA', 'BRAVO', 100_000_000, 'J', '100'),
    )
      .when(closeAt({ J: '100' }))
      .thenCheck(requirementsAre({ 'ALPHA-H': '3000000', 'BRAVO-H': '3000000' })));

  it('ends once they have settled', () =>
    given(cashMarket, sells('ALPHA', 'BRAVO', 100, 'S1', '1000'), toSettlementDay({ S1: '1000' }))
      .when(
        ['ALPHA:S1', 'BRAVO'].map((what) => confirmNet('DVP')(what)),
        closeDay,
      )
      .thenCheck(requirementsAre({})));
});
