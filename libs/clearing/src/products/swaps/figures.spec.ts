import type { Books } from '@test/books';
import { given } from '@test/given';
import { intradayRun } from '@test/margin';
import { clockTo, closeDay, deposit, order } from '@test/orders';
import { clearSwaps, closeOn, PLENTY, clientScanMargin, swapMarket, yearSwap, zeroCurve } from '@test/swaps';
import { swapValueCalculator } from './valuation/swap-value-calculator';

const M = clientScanMargin();
const funded = [swapMarket, deposit('ALPHA-H', PLENTY)];
const allot = (account: string, amount: string) => order('allot-swap-allowance', { account, amount });
const allow = (account: string, cap: string) =>
  order('set-customer-buffer', { account, cap, intraday: true });

describe('a cleared swap', () => {
  it("enters a year's fixed interest in the books", () =>
    given(funded)
      .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '0.25' }))
      .thenList('balances', { book: 'swap-fixed' }, [
        { owner: 'ALPHA-H', amount: '-250000000' }, // ¥100bn × 0.25%
        { owner: 'BRAVO-H', amount: '250000000' },
      ]));

  it('has an id of its own on each side of a package', () =>
    given(funded)
      .when(clearSwaps('P1', 'ALPHA-H', 'BRAVO-H', {}, {}))
      .thenCheck(async (books) =>
        expect(new Set((await books.list('swaps')).map(({ swapId }) => swapId)).size).toBe(4),
      ));

  it('shows its compounded rate in percent a year, to 8 places', () =>
    given(funded, clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { start: '2025-04-01', end: '2025-04-04' }))
      .when(Array.from({ length: 5 }, () => closeOn(zeroCurve, '1.3')))
      // ((1 + 1.3%/365)³ − 1) × 365/3 = 1.3000463019…%
      .thenList('swap-coupons', { by: 'ALPHA' }, [{ floatingRate: '1.3000463' }]));

  it('is valued to the nearest yen', () => {
    const swap = { ...yearSwap, notional: '1000', fixedRate: '0.06', paysFixed: false };
    const input = { date: '2025-04-01', quotes: { '1Y': '0' }, swap };
    expect(swapValueCalculator.calculate(input)).toEqual({ value: '1' }); // ¥0.6
  });
});

describe('the allowance of ¥1bn (IRS-49)', () => {
  const allotted = [
    swapMarket,
    order('open-account', { participant: 'ALPHA', account: 'ALPHA-D' }),
    allot('ALPHA-C', '600000000'),
  ];

  it('is shared among clients to the last yen', async () => {
    await given(allotted).when(allot('ALPHA-D', '400000000')).thenAccepted();
    await given(allotted)
      .when(allot('ALPHA-D', '400000001'))
      .thenRefused('allotment-exceeds-allowance', 'IRS-49', { left: '400000000' });
  });

  it("counts a client's new allotment in place of its old one", () =>
    given(allotted).when(allot('ALPHA-C', '1000000000')).thenAccepted());
});

describe('a client that has drawn ¥100m of a buffer of ¥300m, with a cap of ¥200m (IRS-84-7)', () => {
  const drawn = [
    [swapMarket, deposit('ALPHA-H', '300000000', 'customer-buffer'), allow('ALPHA-C', '200000000')],
    [deposit('ALPHA-C', String(M - 1e8)), clearSwaps('A1', 'ALPHA-C', 'BRAVO-H')],
  ];
  const requires = (yen: number) =>
    ['margin-balances', { account: 'ALPHA-C' }, [{ requirement: String(yen) }]] as const;

  it('has had no shortfall tolerated', () =>
    given(drawn).thenCheck(async (books) => {
      const opened = (await books.list('events')).filter(({ data }) => 'tolerated' in data);
      expect(opened.map(({ data }) => data.tolerated)).toEqual(['0', '0']);
    }));

  it('has only the rest of its cap for another swap', () =>
    given(drawn)
      .when(clearSwaps('A2', 'ALPHA-C', 'BRAVO-H', { notional: '40000000000' })) // About ¥140m more.
      .thenRefused('swap-margin-short', 'IRS-49', { failed: ['allowance'] }));

  it('must itself keep what is released at noon', () =>
    given(drawn, deposit('ALPHA-C', '30000000'))
      .when(clockTo('12:00:00'))
      .thenList(...requires(M - 7e7)));

  it("is not called by the house's intraday run for what the buffer covers", () =>
    given(drawn)
      .when(intradayRun())
      .thenList(...requires(M - 1e8))
      .thenList('margin-calls', {}, []));

  it('has the buffer held back from its own broker alone, and only until it is drawn again (IRS-76)', () =>
    given(drawn, deposit('BRAVO-H', '500000000', 'customer-buffer'), closeOn()).thenCheck(async (books) => {
      const claimOf = async (account: string) => (await books.ask('swap-return-claims', { account })).buffer;
      expect([await claimOf('ALPHA-H'), await claimOf('BRAVO-H')]).toEqual(['200000000', '500000000']);
      await books.run(clockTo('12:00:00'));
      const [{ applied }] = await books.list('customer-buffers', { by: 'ALPHA' });
      // What is applied has left the broker's claim already. Only the rest of the ¥100m is still held back.
      expect(Number(await claimOf('ALPHA-H'))).toBe(3e8 - Math.max(applied, 1e8));
      expect(Number(applied)).toBeGreaterThan(9e7);
    }));
});

it('covers at noon a shortfall that takes the whole of the buffer (IRS-84-7(2))', () =>
  given(swapMarket, allot('ALPHA-C', '8000000'), deposit('ALPHA-C', String(M - 8e6)), closeDay)
    .when(clearSwaps('A1', 'ALPHA-C', 'BRAVO-H'), [
      allow('ALPHA-C', '8000000'),
      deposit('ALPHA-H', '8000000', 'customer-buffer'),
      clockTo('12:00:00'),
    ])
    .thenList('customer-buffers', {}, [{ applied: '8000000' }]));

describe('a transfer (IRS-58-3)', () => {
  async function transferTo(books: Books, to: string) {
    const swapIds = (await books.list('swaps', { account: 'ALPHA-H' })).map(({ swapId }) => swapId);
    return (await books.attempt(order('transfer-swaps', { from: 'ALPHA-H', to, swapIds }))).rejection
      ?.figures;
  }

  it('needs the margin to the last yen', () =>
    given(funded, clearSwaps('A1', 'ALPHA-H', 'BRAVO-H'), deposit('ALPHA-C', String(M - 1))).thenCheck(
      async (books) => {
        expect(await transferTo(books, 'ALPHA-C')).toMatchObject({ shortfall: '1' });
        await books.run(deposit('ALPHA-C', '1'));
        expect(await transferTo(books, 'ALPHA-C')).toBeUndefined();
      },
    ));

  it('counts the buffer that the taker has drawn', () =>
    given(
      [funded, deposit('ALPHA-H', String(M), 'customer-buffer'), allow('ALPHA-C', String(M))],
      [clearSwaps('A1', 'ALPHA-H', 'BRAVO-H'), clearSwaps('A2', 'ALPHA-C', 'BRAVO-H')],
    ).thenCheck(async (books) =>
      expect(await transferTo(books, 'ALPHA-C')).toMatchObject({
        shortfall: String(clientScanMargin(2e11) - M),
      }),
    ));
});

it('gives nobody a claim on margin that is less than what is unpaid (IRS-76)', () =>
  given(
    swapMarket,
    deposit('ALPHA-H', '500000000'),
    clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '1' }),
  )
    .when(closeOn())
    .thenCheck(async (books) =>
      expect(await books.ask('swap-return-claims', { account: 'ALPHA-H' })).toMatchObject({
        unpaid: '1000000000',
        participant: '0',
      }),
    ));
