import { decimal, sumOf } from '@seisan/kernel';
import type { Books } from '@test/books';
import { given } from '@test/given';
import { closeDay, deposit, judgement, order } from '@test/orders';
import {
  clearSwaps,
  closeOn,
  fixing,
  historyOf,
  PLENTY,
  swapCurve,
  swapMarket,
  zeroCurve,
} from '@test/swaps';

const funded = [swapMarket, deposit('ALPHA-H', PLENTY), deposit('CEDAR-H', PLENTY)];

/** On the zero curve ALPHA owes ¥36.5bn × 1% = ¥365m, which is ¥1m a day. */
const terms = { notional: '36500000000', fixedRate: '1' };
const swap = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', terms);

const openIds = async (books: Books, account: string) =>
  (await books.list('swaps', { account, status: 'open' })).map(({ swapId }) => swapId);

describe('variation margin', () => {
  it("is first the swap's whole value", () =>
    given(funded, swap).when(closeOn()).thenPayments({ ALPHA: '-365000000', BRAVO: '365000000' }));

  it('is then the change in value, which is nothing once the par rate is the fixed rate', () =>
    given(
      funded,
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { ...terms, start: '2025-04-04', end: '2026-04-04' }),
      closeOn(),
    )
      .when(closeOn(swapCurve({ '1Y': '1' })))
      .thenList('swap-marks', { date: '2025-04-02', by: 'ALPHA' }, [{ value: '0', variation: '367000000' }])); // To Monday the 6th.

  it('earns the overnight rate for whoever paid it, until the next business day', () =>
    given(
      funded,
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { ...terms, start: '2025-05-01', end: '2026-05-01' }),
      closeOn(),
      closeOn(),
      closeOn(),
    )
      .when(closeOn(zeroCurve, '0.5'))
      .thenPayments({ ALPHA: '15000', BRAVO: '-15000' })); // ¥365m × 0.5% × 3 / 365, from Friday

  it('counts against a new swap until it is paid', () =>
    given(funded, swap, closeOn(), clearSwaps('A2', 'ALPHA-H', 'BRAVO-H'))
      .when(order('confirm-settlement', { instruction: 'IRS-20250401-ALPHA:JPY' }))
      .thenList('swap-margins', { account: 'ALPHA-H' }, [{ unpaid: '365000000', unmarkedLoss: '0' }])
      .thenCheck(async (books) => {
        await books.run(clearSwaps('A3', 'ALPHA-H', 'BRAVO-H'));
        expect(await books.list('swap-margins', { account: 'ALPHA-H' })).toMatchObject([{ unpaid: '0' }]);
      }));

  it.each([
    ['missing-swap-curve', [fixing('0'), swapCurve({ '1Y': '0' }, { snapshot: 'intraday' })]],
    ['missing-fixings', zeroCurve],
    ['fixing-out-of-range', [fixing('99.52'), zeroCurve]],
  ])('cannot be worked out with a %s, and the day stays open', (code, recorded) =>
    given(funded, swap, closeOn(), recorded).when(closeDay).thenRefused(code),
  );

  it('is not worked out on rates that fit no curve', () =>
    given(swapMarket)
      .when(swapCurve({ '30Y': '1', '40Y': '20' }))
      .thenRefused('quotes-fit-no-curve'));
});

describe('a coupon', () => {
  // Tuesday to Friday, paid on Tuesday the 8th. Each day's 0.365% is a hundred-thousandth.
  const short = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { ...terms, start: '2025-04-01', end: '2025-04-04' });
  const day = closeOn(zeroCurve, '0.365');

  it('compounds the fixings, and takes the place of the variation margin that stood for it', () =>
    given(funded, short, day, day, day, day)
      .when(day)
      .thenList('swap-coupons', { by: 'ALPHA' }, [
        // 36.5bn × (1.00001³ − 1) = 1,095,010.95
        { paymentDate: '2025-04-08', floating: '1095011', fixed: '-3000000', amount: '-1904989' },
      ])
      .thenList('swap-marks', { date: '2025-04-07', by: 'ALPHA' }, [
        { value: '0', variation: '1904989', interest: '19' },
      ])
      .thenPayments({ ALPHA: '19', BRAVO: '-19' })
      .thenList('swaps', {}, [{ status: 'matured' }, { status: 'matured' }])
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ requirement: '0' }])
      .thenCheck(({ sequencer: { state } }) => {
        const open = [...state.balances].filter(([, owners]) => owners.size > 0);
        expect(open.map(([book]) => book).sort()).toEqual(['bank', 'collateral:margin', 'due']);
        expect(state.swaps.standing.size).toBe(0);
      }));

  it('is put off by a closure', () =>
    given(funded, short, order('declare-closure', { date: '2025-04-08', ...judgement }), day, day, day, day)
      .when(day)
      .thenList('swap-coupons', { by: 'ALPHA' }, [{ paymentDate: '2025-04-09', amount: '-1904989' }]));
});

describe('a dollar swap', () => {
  const dollars = [swapCurve({ '1Y': '0' }, { currency: 'USD' }), historyOf('USDJPY', [150])];
  const dollarSwap = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', {
    currency: 'USD',
    notional: '1000000',
    fixedRate: '4',
  });

  // Its end is Good Friday, so it runs 368 days, to the Monday, and is paid 372 days from today.
  it('counts 360 days to the year, pays cents, and is margined in yen', () =>
    given(funded, dollars, dollarSwap)
      .when(closeDay, order('confirm-settlement', { instruction: 'IRS-20250401-ALPHA:USD' }))
      .thenList('settlement-instructions', { by: 'ALPHA' }, [
        { kind: 'swaps', currency: 'USD', amount: '40888.89', status: 'settled' },
      ])
      .thenList('explain-instruction', { instruction: 'IRS-20250401-ALPHA:USD' }, [
        { asset: 'USD', amount: '-40888.89' },
        {},
        { total: '0' },
      ])
      .thenCheck(async (books) => {
        const [{ initialMargin }] = await books.list('swap-margins', { account: 'ALPHA-H' });
        // A basis point is earned for 368/360 of a year, and discounts the 4% that is owed as well.
        const discount = (1 + 1e-4 * (368 / 360)) ** (-372 / 368);
        const profit = 1e6 * (368 / 360) * ((1e-4 - 0.04) * discount + 0.04);
        expect(Math.abs(initialMargin - 60 * profit * 150)).toBeLessThan(10);
      }));

  it("is paid when the dollar's centre is open too", () =>
    given(
      funded,
      dollars,
      dollarSwap,
      order('declare-swap-holiday', { centre: 'USGS', date: '2025-04-02', ...judgement }),
    )
      .when(closeDay)
      .thenList('settlement-instructions', { by: 'ALPHA' }, [{ valueDate: '2025-04-03' }]));
});

describe('a foreign coupon', () => {
  /** The centre's business days of April 2025, from the 17th. Good Friday and Easter Monday follow that one. */
  it.each([
    {
      // Sydney is closed on the 25th, and Tokyo on the 29th.
      currency: 'AUD',
      index: 'AONIA',
      fixings: { 17: '4.10', 22: '4.09', 23: '4.08', 24: '4.11', 28: '4.1', 29: '4.1' },
      fixedRate: '4',
      closes: 4,
      // 100m × ((1 + 4.10% × 5/365)(1 + 4.09%/365)(1 + 4.08%/365)(1 + 4.11% × 4/365) − 1), less 4% × 11/365
      coupon: { paymentDate: '2025-05-01', floating: '123638.25', fixed: '-120547.95', amount: '3090.3' },
    },
    {
      // Tokyo is closed on the 29th, and TARGET on 1 May.
      currency: 'EUR',
      index: 'ESTR',
      fixings: { 17: '2.417', 22: '2.415', 23: '2.167', 24: '2.169', 25: '2.168', 28: '2', 29: '2', 30: '2' },
      fixedRate: '2.5',
      closes: 5,
      // Likewise over 360, for 5, 1, 1, 1 and 3 days, less 2.5% × 11/360
      coupon: { paymentDate: '2025-05-02', floating: '70405.81', fixed: '-76388.89', amount: '-5983.08' },
    },
  ])('in $currency is compounded over its own holidays and paid in cents', (example) => {
    const { currency, index, fixings, fixedRate, closes, coupon } = example;
    const published = (today: string) => [
      order('record-history', {
        underlying: index,
        closes: Object.entries(fixings)
          .map(([day, price]) => ({ date: `2025-04-${day}`, price }))
          .filter(({ date }) => date < today),
      }),
      swapCurve({ '1Y': fixedRate }, { currency }),
    ];
    const swap = { currency, start: '2025-04-17', end: '2025-04-28', notional: '100000000', fixedRate };
    return given(
      [funded, published, historyOf(`${currency}JPY`, [100], '2025-04-24')],
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', swap),
    )
      .startingAt('2025-04-24T09:00:00+09:00')
      .when(Array.from({ length: closes }, () => [published, closeDay]))
      .thenList('swap-coupons', { by: 'ALPHA' }, [{ currency, periodEnd: '2025-04-28', ...coupon }])
      .thenList('swaps', { by: 'ALPHA' }, [{ status: 'matured' }])
      .thenCheck(async (books) => {
        // Variation margin has come and gone, so all that ALPHA is paid is the coupon and the interest on that margin.
        const paid = await books.list('settlement-instructions', { by: 'ALPHA' });
        const marks = await books.list('swap-marks', { by: 'ALPHA' });
        const net = sumOf(paid.map(({ direction, amount }) => (direction === 'pay' ? `-${amount}` : amount)));
        expect(decimal(net.minus(sumOf(marks.map(({ interest }) => interest))))).toBe(coupon.amount);
        expect(paid.at(-1)).toMatchObject({ currency, valueDate: coupon.paymentDate });
      });
  });
});

describe('compression (IRS-53, 53-2)', () => {
  const holding = (...swaps: [notional: number, fixedRate: string][]) =>
    clearSwaps(
      'A1',
      'ALPHA-H',
      'BRAVO-H',
      ...swaps.map(([size, fixedRate]) => ({
        notional: String(Math.abs(size)),
        fixedRate,
        paysFixed: size > 0,
      })),
    );
  const compress = async (books: Books, blend: boolean) =>
    books.attempt(
      order(
        'compress-swaps',
        { account: 'ALPHA-H', swapIds: await openIds(books, 'ALPHA-H'), blend },
        'ALPHA',
      ),
    );

  it.each<[string, boolean, [number, string][], [number, string][]]>([
    [
      'nets one rate',
      false,
      [
        [5e9, '1'],
        [-2e9, '1'],
        [1e9, '2'],
      ],
      [
        [1e9, '2'],
        [3e9, '1'],
      ],
    ],
    [
      'ends swaps that cancel',
      false,
      [
        [5e9, '1'],
        [-5e9, '1'],
      ],
      [],
    ],
    [
      'blends to the average rate',
      true,
      [
        [1e9, '1'],
        [3e9, '2'],
      ],
      [[4e9, '1.75']],
    ],
    [
      'blends to two rates when the average does not end',
      true,
      [
        [-1e9, '1'],
        [-1e9, '1.1'],
        [-1e9, '1.4'],
      ],
      [
        [-1e9, '1.1'],
        [-2e9, '1.2'],
      ],
    ],
    [
      'keeps a fixed difference with no net notional',
      true,
      [
        [2e9, '1'],
        [-1e9, '2'],
        [-1e9, '3'],
      ],
      [
        [3e9, '1'],
        [-3e9, '2'],
      ],
    ],
  ])('%s, and the next close pays nothing for it', (_, blend, before, after) =>
    given(funded, holding(...before), closeOn()).thenCheck(async (books) => {
      await compress(books, blend);
      const open = await books.list('swaps', { account: 'ALPHA-H', status: 'open' });
      expect(
        open
          .map(({ notional, paysFixed, fixedRate }) => [paysFixed ? +notional : -notional, fixedRate])
          .sort(),
      ).toEqual(after.sort());
      await books.run(closeOn());
      expect(await books.list('settlement-instructions', { valueDate: books.today })).toEqual([]);
    }),
  );

  it('is refused when it would save nothing', () =>
    given(funded, holding([1e9, '1'], [1e9, '2'])).thenCheck(async (books) =>
      expect((await compress(books, false)).rejection?.code).toBe('nothing-to-compress'),
    ));
});

describe('a transfer', () => {
  async function offer(books: Books, to: string) {
    const result = await books.attempt(
      order('transfer-swaps', { from: 'ALPHA-H', to, swapIds: await openIds(books, 'ALPHA-H') }, 'ALPHA'),
    );
    return { ...result, reference: { transferId: result.events[0]?.data.transferId, account: to } };
  }

  it("needs the taker's consent, and carries the variation margin with it", () =>
    given(funded, swap, closeOn()).thenCheck(async (books) => {
      const { reference } = await offer(books, 'CEDAR-H');
      const byThird = await books.attempt(
        order('accept-swap-transfer', { ...reference, account: 'BRAVO-H' }, 'BRAVO'),
      );
      expect(byThird.rejection?.code).toBe('no-waiting-transfer');
      await books.restart();
      await books.run(order('accept-swap-transfer', reference, 'CEDAR'), closeOn());
      expect(await books.list('swap-marks', { date: '2025-04-02' })).toMatchObject([
        { account: 'BRAVO-H', variation: '0' },
        { account: 'CEDAR-H', value: '-365000000', variation: '0' },
      ]);
      expect(await books.list('margin-balances', { account: 'ALPHA-H' })).toMatchObject([
        { requirement: '0' },
      ]);
    }));

  it('has no tolerance for a shortfall', () =>
    given(funded, swap).thenCheck(async (books) =>
      expect((await offer(books, 'ALPHA-C')).rejection).toMatchObject({
        code: 'swap-margin-short',
        figures: { account: 'ALPHA-C' },
      }),
    ));

  it.each(['ALPHA', 'CEDAR'])(
    'may be called off by %s, as a party to it, and then cannot be taken',
    (party) =>
      given(funded, swap).thenCheck(async (books) => {
        const { reference } = await offer(books, 'CEDAR-H');
        const callOff = (by: string) =>
          order('withdraw-swap-transfer', { ...reference, account: `${by}-H` }, by);
        expect((await books.attempt(callOff('BRAVO'))).rejection?.code).toBe('no-waiting-transfer');
        await books.run(callOff(party));
        await books.restart();
        expect(await books.list('swap-transfers', { by: 'CEDAR' })).toMatchObject([{ status: 'withdrawn' }]);
        const late = await books.attempt(order('accept-swap-transfer', reference, 'CEDAR'));
        expect(late.rejection?.code).toBe('no-waiting-transfer');
      }),
  );

  it('lapses at the close', () =>
    given(funded, swap).thenCheck(async (books) => {
      await offer(books, 'CEDAR-H');
      await books.run(closeOn());
      expect(await books.list('swap-transfers', { by: 'CEDAR' })).toMatchObject([{ status: 'lapsed' }]);
    }));
});
