import type { Books } from '@test/books';
import { cashMarket, confirmDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { admit, clockTo, closeAt, closeDay, deposit, judgement, order, trade, withdraw } from '@test/orders';

const capIs = (expected: object) => async (books: Books) =>
  expect(await books.ask('release-cap', { participant: 'BRAVO' })).toMatchObject(expected);

/** BRAVO is to pay ¥2,010,000 for 1,000 shares that the DVP price values at ¥2,000,000. */
const due = [cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2010'), toSettlementDay({ S1: '2000' })];

describe('a fraction of a yen', () => {
  const single = [cashMarket, register('ONE', { tradingUnit: 1 })];

  it("is dropped from a trade's amount", () =>
    given(single)
      .when(sells('ALPHA', 'BRAVO', 3, 'ONE', '100.5'))
      .thenList('obligations', { account: 'ALPHA-H', asset: 'JPY' }, [{ net: '301' }])); // 301.5

  it("is dropped from a loan's amount", () =>
    given(single, admit('LENDER', { type: 'securities-finance-company', qualifications: ['cash'] }))
      .when(
        order('novate-loan', {
          ...{
            noticeId: 'N1',
            kind: 'money-loan',
            leg: 'start',
            financeCompany: 'LENDER-H',
            account: 'ALPHA-H',
          },
          ...{ instrument: 'ONE', quantity: 3, price: '100.5' },
        }),
      )
      .thenList('obligations', { account: 'ALPHA-H', asset: 'JPY' }, [{ net: '301' }]));

  it("is dropped from the value at which a defaulter's shares are taken over", () =>
    given(
      single,
      sells('BRAVO', 'ALPHA', 3, 'ONE', '100'),
      order('declare-default', { participant: 'ALPHA', ...judgement }),
    )
      .when(
        order('close-out-cash', {
          defaulter: 'ALPHA',
          to: 'CEDAR-H',
          prices: [{ instrument: 'ONE', price: '90.5' }],
        }),
      )
      .thenList('events', { type: 'ObligationTakenOver' }, [
        { data: { asset: 'JPY', result: '-300' } },
        { data: { asset: 'ONE', result: '271' } }, // 271.5
      ]));
});

describe("a convertible's fail that skips the day before its coupon (SEC-62)", () => {
  // It fails on Thursday 3 April and rolls to Monday the 7th. With 178 days' interest it is worth ¥1,017,800.
  const failed = [
    cashMarket,
    register('CB', { class: 'convertible', tradingUnit: 1_000_000, coupon: '3.65', maturity: '2030-04-07' }),
    sells('ALPHA', 'BRAVO', 1_000_000, 'CB', '100'),
    toSettlementDay({ CB: '100' }),
  ];

  it('is charged for both business days, truncated to the yen', () =>
    given(failed)
      .when(clockTo('13:00:01'))
      .thenList('fails', {}, [{ charges: '814' }, { charges: '814' }])); // 1,017,800 × 0.04% × 2 = 814.24

  it('leaves nothing due on the day, though less money rolls than was left out', () =>
    given(failed).when(clockTo('13:00:01')).thenList('balances', { book: 'due' }, []));
});

describe('the release cap (SEC-53)', () => {
  const pledged = [due, confirmDvp('ALPHA:S1'), deposit('BRAVO-H', '1100000', 'settlement')];

  it('counts what was released against collateral once', () =>
    // 500 shares are released: 1,100,000 − 10,000 − 1,000,000.
    given(pledged).thenCheck(capIs({ cover: '-1010000', collateral: '1100000', cap: '90000' })));

  it('frees the collateral that is not in use, to the last yen', () =>
    given(pledged)
      .when(withdraw('BRAVO-H', '90000', 'settlement'))
      .thenCheck(capIs({ cap: '0' })));

  it('does not rise when a fail takes money out of the day', () =>
    given(due, confirmDvp('ALPHA:S1', 600))
      .when(clockTo('13:00:01'))
      .thenCheck(capIs({ cover: '-10000', heldBack: '1200000' })));

  it("is not made negative by an earlier day's unpaid difference", () =>
    given(due, confirmDvp('ALPHA:S1'))
      .when(closeDay)
      .thenCheck(capIs({ collateral: '0', cap: '0' })));
});

describe('when-issued trades', () => {
  const opened = (instrument: string, basePrice: string) => [
    register(instrument, { tradingUnit: 1 }),
    order('open-when-issued', {
      instrument,
      basePrice,
      lastTradingDay: '2025-04-02',
      settlementDate: '2025-04-08',
    }),
  ];
  const traded = [cashMarket, opened('NEW', '1000'), sells('ALPHA', 'BRAVO', 10, 'NEW', '1000')];

  it('are marked in whole yen for each trading unit (SEC-67)', () =>
    given(traded)
      .when(closeAt({ NEW: '1020.5' }))
      .thenList('events', { type: 'WhenIssuedMarked' }, [
        { data: { account: 'ALPHA-H', difference: '-200' } },
        { data: { account: 'BRAVO-H', difference: '200' } }, // (1,020 − 1,000) × 10
      ]));

  it('need margin on every issue, bought or sold (SEC-70)', () =>
    given(traded, opened('NEXT', '300'), sells('BRAVO', 'CEDAR', 20, 'NEXT', '300'))
      .when(closeAt({ NEW: '1000', NEXT: '300' }))
      .thenList('margin-calls', { account: 'BRAVO-H', purpose: 'when-issued' }, [{ amount: '1600' }])); // 10 × 100 + 20 × 30
});

it('takes from a firm that has prefunded only the rest of its final amount (SEC-51)', () =>
  given(cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'), sells('BRAVO', 'CEDAR', 1000, 'S2', '900'))
    // BRAVO prefunds ¥1.1m, and then fails to deliver, which makes its amount ¥2m.
    .when(
      toSettlementDay({ S1: '2000', S2: '900' }),
      confirmDvp('BRAVO'),
      confirmDvp('ALPHA:S1'),
      clockTo('13:00:01'),
      confirmDvp('BRAVO'),
    )
    .thenList('balances', { book: 'due', owner: 'BRAVO' }, []));

it("counts a corrected trade in the day's gross amount as corrected", () =>
  given(
    cashMarket,
    trade('1', 'S1', 'ALPHA-H', 'BRAVO-H', 1000, '500'),
    sells('ALPHA', 'BRAVO', 400, 'S1', '500'),
  )
    .when(
      order('correct-trade', { tradeId: '1', price: '600', ...judgement }),
      toSettlementDay({ S1: '500' }),
    )
    .thenList('netting-savings', { by: 'ALPHA' }, [
      { trades: 2, grossAmount: '800000', netAmount: '400000' },
    ]));
