import { addDays, isBusinessDay } from '@seisan/kernel';
import { given } from '@test/given';
import { closeDay, deposit, order } from '@test/orders';
import { applyFor, clearSwaps, closeOn, PLENTY, swapCurve, swapMarket, yearSwap } from '@test/swaps';
import { swapValueCalculator } from './valuation/swap-value-calculator';

const quotes = {
  ...{ '1D': '0.477', '1W': '0.48', '2W': '0.485', '3W': '0.49', '3M': '0.52', '6M': '0.58' },
  ...{ '1Y': '0.68', '2Y': '0.82', '3Y': '0.9', '5Y': '1.02', '10Y': '1.3' },
};
const fixings = Object.fromEntries(
  Array.from({ length: 85 }, (_, day) => addDays('2025-01-06', day))
    .filter((date) => isBusinessDay(date))
    .map((date) => [date, date < '2025-01-27' ? '0.227' : '0.477']),
);
const threeYears = { ...yearSwap, end: '2028-04-03', notional: '10000000000', fixedRate: '0.9' };
const steps = (byDate: Record<string, number>) =>
  Object.entries(byDate).map(([date, notional]) => ({ date, notional: String(notional) }));

/**
 * From QuantLib 1.29: `OvernightIndexedSwap` on Japan's calendar, Act/365 and modified following, on a
 * `PiecewiseLogLinearDiscount` curve of `OISRateHelper`s paid two days late, of which 1D starts today.
 */
const BY_QUANTLIB: [string, object, number][] = [
  ['the quoted swap', {}, 0],
  ['half-yearly payments', { frequency: '6M' }, -620102.99],
  ['monthly payments', { frequency: '1M' }, -1123714.84],
  ['legs that pay apart', { frequency: '6M', floatingFrequency: '3M' }, -620328.6],
  ['one payment', { frequency: 'term' }, 2717437.99],
  ['no lag', { paymentLagDays: 0 }, -633.12],
  ['a lag of five days', { paymentLagDays: 5 }, -1751.65],
  ['a spread', { spread: '0.125' }, 36910818.75],
  ['IMM dates', { start: '2025-06-18', end: '2027-06-16', frequency: '3M', roll: 'IMM' }, -5448416.85],
  ["months' ends", { start: '2025-04-30', end: '2027-04-30', frequency: '3M', roll: 'EOM' }, -12412964.95],
  ['amortisation', { notionalSteps: steps({ '2026-04-03': 7e9, '2027-04-03': 3e9 }) }, -12897706.76],
  ['a fee', { upfrontFee: { date: '2025-10-03', amount: '-25000000' } }, -24926860.64],
  ['eleven days, between the weekly tenors', { end: '2025-04-14' }, -1264919.86],
  [
    'several of these, and fixings behind it',
    {
      ...{ start: '2025-01-15', end: '2026-01-15', frequency: '6M', spread: '-0.05', paymentLagDays: 1 },
      notionalSteps: steps({ '2025-07-15': 4e9 }),
    },
    -27369360.2,
  ],
];

const funded = [swapMarket, deposit('ALPHA-H', PLENTY)];
const cleared = (...swaps: object[]) => clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', ...swaps);
const fee = (amount: string, date = '2025-04-03') => ({ upfrontFee: { date, amount } });

describe('a swap that is not the quoted one', () => {
  it.each(BY_QUANTLIB)('is worth what QuantLib says, to the yen, with %s', (_, terms, value) => {
    const swap = { ...threeYears, ...terms };
    const answer: any = swapValueCalculator.calculate({ date: '2025-04-01', quotes, fixings, swap });
    expect(Math.abs(answer.value - value)).toBeLessThan(1);
  });

  it('is marked at that value, in a package with all the others, on a curve that starts at 1D', () => {
    const closes = Object.entries(fixings).map(([date, price]) => ({ date, price }));
    const total = BY_QUANTLIB.reduce((sum, [, , value]) => sum + value, 0);
    return given(funded, swapCurve(quotes), order('record-history', { underlying: 'TONA', closes }))
      .when(cleared(...BY_QUANTLIB.map(([, terms]) => ({ ...threeYears, ...terms }))), closeDay)
      .thenCheck(async (books) => {
        const [alpha, bravo] = await books.list('swap-marks');
        expect(Math.abs(alpha.value - total)).toBeLessThan(1);
        expect(Number(bravo.value)).toBe(-alpha.value);
      });
  });

  it('pays its fee on the day, against the variation margin that stood for it', () =>
    given(funded, cleared(fee('-25000000')), closeOn())
      .when(closeOn())
      .thenList('swap-coupons', { by: 'ALPHA' }, [
        { paymentDate: '2025-04-03', fee: '-25000000', fixed: '0', floating: '0', amount: '-25000000' },
      ])
      .thenList('swap-marks', { by: 'ALPHA' }, [
        { variation: '-25000000' },
        { variation: '25000000', value: '0' },
      ]));

  it('pays its spread with the overnight leg, on the notional of the period, after its own lag', () =>
    // The second month is 3 March to 3 April, 31 days, on ¥36.5bn: 0.1% is ¥3.1m, and 1% is ¥31m.
    given(
      funded,
      order('record-history', {
        underlying: 'TONA',
        closes: Object.keys(fixings).map((date) => ({ date, price: '0' })),
      }),
      cleared({
        ...{
          start: '2025-02-03',
          end: '2025-06-03',
          frequency: '1M',
          paymentLagDays: 0,
          spread: '0.1',
          fixedRate: '1',
        },
        notionalSteps: steps({ '2025-03-03': 365e8 }),
      }),
      closeOn(),
    )
      .when(closeOn())
      .thenList('swap-coupons', { by: 'ALPHA' }, [
        { paymentDate: '2025-04-03', notional: '36500000000', floating: '3100000', fixed: '-31000000' },
      ])
      .thenList('swap-reports', { by: 'ALPHA', date: '2025-04-02' }, [
        { currencies: [{ notional: '36500000000' }] },
      ]));

  it("matches the other side's only if the fee runs the other way, however the usual terms are spelt", async () => {
    const waiting = [funded, applyFor('A1', 'ALPHA-H', 'BRAVO-H', fee('-5'))];
    const answer = (terms: object) => applyFor('A1', 'BRAVO-H', 'ALPHA-H', { paysFixed: false, ...terms });
    await given(waiting)
      .when(answer(fee('-5')))
      .thenRefused('terms-do-not-match');
    await given(waiting)
      .when(answer({ ...fee('5.0'), frequency: '1Y', paymentLagDays: 2, spread: '0', notionalSteps: [] }))
      .thenList('swaps', {}, [fee('-5'), fee('5')]);
  });

  it.each([
    ['end', { roll: 'IMM' }],
    ['frequency', { frequency: 'term', end: '2036-04-03' }],
    ['notionalSteps', { frequency: '6M', notionalSteps: steps({ '2025-10-10': 1 }) }],
    ['notionalSteps', { floatingFrequency: '6M', notionalSteps: steps({ '2025-10-03': 1 }) }],
    ['upfrontFee.amount', fee('0.5')],
    ['upfrontFee.date', fee('5', '2025-04-05')],
    ['upfrontFee.date', fee('5', '2026-04-06')],
  ])('is malformed if its %s does not fit the rest', (field, terms) =>
    given(funded).when(cleared(terms)).thenMalformed(`swaps[0].${field}`),
  );

  it('cannot have a fee that is due already', () =>
    given(funded)
      .when(cleared(fee('5', '2025-04-01')))
      .thenRefused('fee-date-passed'));

  it('is one of a command that has at most 2,000 steps', () => {
    const notionalSteps = Array(401).fill({ date: '2025-10-03', notional: '1' });
    return given(funded)
      .when(cleared(...Array(5).fill({ notionalSteps })))
      .thenRefused('too-many-notional-steps');
  });
});

const expectLeft = (swaps: object[], open: object[], before: unknown[] = []) =>
  given(funded, cleared(...swaps), before as never)
    .thenCheck(async (books) => {
      const swapIds = (await books.list('swaps', { by: 'ALPHA' })).map(({ swapId }) => swapId);
      await books.attempt(order('compress-swaps', { account: 'ALPHA-H', swapIds, blend: true }));
    })
    .thenList('swaps', { by: 'ALPHA', status: 'open' }, open);

describe('compression', () => {
  const amortising = { frequency: '6M', notionalSteps: steps({ '2025-10-03': 1e9 }) };

  it('nets swaps of one schedule and spread, and keeps those terms', () => {
    const terms = { frequency: '3M', spread: '0.1' };
    return expectLeft(
      [terms, terms, {}, { frequency: '3M' }],
      [{}, {}, { ...terms, notional: '200000000000' }],
    );
  });

  it('nets one that amortises only with its opposite', () =>
    expectLeft(
      [amortising, amortising, { ...amortising, paysFixed: false }],
      [{ ...amortising, paysFixed: true }],
    ));

  it('keeps a fee that is still to be paid', () =>
    expectLeft([fee('5'), { paysFixed: false }], [fee('5'), {}]));

  it('forgets one that has been', () =>
    expectLeft([fee('5', '2025-04-02'), { paysFixed: false }], [], closeOn()));
});

it('keeps the longer of two tenors that holidays bring to one day', () =>
  // From spot on 3 February 2025, four weeks and a month both end on 3 March.
  given(swapCurve({ '4D': '0.5', '1W': '0.5', '4W': '0.5', '1M': '0.5' }))
    .startingAt('2025-01-30T09:00:00+09:00')
    .thenList('swap-curves', {}, [{ quotes: { '4W': '0.5', '1M': '0.5' } }]));
