import { given } from '@test/given';
import { clockTo, closeDay, deposit, order, withdraw } from '@test/orders';
import {
  clearSwaps,
  closeOn,
  PLENTY,
  clientScanMargin,
  swapClearer,
  swapMarket,
  zeroCurve,
} from '@test/swaps';

const M = clientScanMargin();
const million = 1e6;

const buffer = (yen: number) => deposit('ALPHA-H', String(yen), 'customer-buffer');
const allow = (account: string, cap: number, intraday = true) =>
  order('set-customer-buffer', { account, cap: String(cap), intraday }, 'ALPHA');

/** The client is ¥100m short of the swap's margin. */
const drawn = [
  swapMarket,
  [buffer(300 * million), allow('ALPHA-C', 200 * million), deposit('ALPHA-C', String(M - 100 * million))],
  clearSwaps('A1', 'ALPHA-C', 'BRAVO-H'),
];

describe('the customer buffer (IRS-84-7)', () => {
  it("covers a client's shortfall on a new swap, and cannot be withdrawn meanwhile", () =>
    given(drawn)
      .when(withdraw('ALPHA-H', '200000001', 'customer-buffer'))
      .thenRefused('withdrawal-leaves-shortfall')
      .thenList('customer-buffers', { by: 'ALPHA' }, [{ applied: '100000000' }])
      .thenList('margin-balances', { account: 'ALPHA-C' }, [{ excess: '0' }]));

  it('is not applied at all if the swap is refused', () =>
    given(drawn)
      .when(clearSwaps('A2', 'ALPHA-C', 'BRAVO-H'))
      .thenRefused('swap-margin-short', 'IRS-49', {
        shortfall: String(clientScanMargin(2e11) - M),
        bufferUnapplied: '200000000',
      })
      .thenList('customer-buffers', {}, [{ applied: '100000000' }]));

  it("is not drawn twice by two of a broker's clients on one swap", () =>
    given(
      swapMarket,
      order('open-account', { participant: 'ALPHA', account: 'ALPHA-D' }),
      buffer(M + 1),
      allow('ALPHA-C', M),
      allow('ALPHA-D', M),
    )
      .when(clearSwaps('A1', 'ALPHA-C', 'ALPHA-D'))
      .thenRefused('swap-margin-short', 'IRS-49', { account: 'ALPHA-D', bufferUnapplied: '1' }));

  it.each([
    ['11:59:59', [], '100000000'],
    ['12:00:00', [], '70000000'],
    ['17:29:59', clockTo('12:00:00'), '100000000'],
    ['17:30:00', clockTo('12:00:00'), '70000000'],
  ])('at %s has released what a deposit made spare, or not yet', (time, before, applied) =>
    given(drawn, before, deposit('ALPHA-C', '30000000'))
      .when(clockTo(time))
      .thenList('customer-buffers', {}, [{ applied }]),
  );

  it.each([
    ['at 19:00', clockTo('19:00:00')],
    ['by an earlier close', closeOn()],
  ])("is all released %s, and is the broker's again once the client has paid its call", (_, end) =>
    given(drawn)
      .when(end)
      .thenList('customer-buffers', {}, [{ applied: '0', heldBack: '100000000' }])
      .thenList('margin-calls', { account: 'ALPHA-C' }, [
        { amount: '100000000', deadline: '2025-04-02T11:00:00+09:00' },
      ])
      .thenCheck(async (books) => {
        const claim = async () =>
          (await books.ask('swap-return-claims', { account: 'ALPHA-H' }, 'ALPHA')).buffer;
        expect(await claim()).toBe('200000000');
        await books.run(deposit('ALPHA-C', '100000000'));
        expect(await claim()).toBe('300000000');
        await books.run(withdraw('ALPHA-H', '300000000', 'customer-buffer'));
      }),
  );
});

describe('at noon the buffer', () => {
  /** Each client clears a swap within its allotment, and is left that many millions short. */
  const clients = (shortfalls: Record<string, number>, intraday = true) => {
    const each = Object.entries(shortfalls);
    return [
      each.map(([account, short]) => [
        order('open-account', { participant: 'ALPHA', account }),
        order('allot-swap-allowance', { account, amount: String(short * million) }),
        deposit(account, String(M - short * million)),
      ]),
      closeDay,
      each.map(([account]) => [
        clearSwaps(account, account, 'BRAVO-H'),
        allow(account, 1000 * million, intraday),
      ]),
    ];
  };

  it('covers the smallest shortfalls first, each in full or not at all, and the rest are called', () =>
    given(swapMarket, clients({ 'ALPHA-1': 90, 'ALPHA-2': 8, 'ALPHA-3': 50 }), buffer(100 * million))
      .when(clockTo('12:00:00'))
      .thenList('customer-buffers', {}, [{ applied: '0' }, { applied: '8000000' }, { applied: '50000000' }])
      .thenList('margin-calls', { purpose: 'margin' }, [
        { account: 'ALPHA-1', amount: '90000000', deadline: '2025-04-02T15:30:00+09:00' },
      ]));

  it('covers only clients that have been opted in', () =>
    given(swapMarket, clients({ 'ALPHA-1': 8 }, false), buffer(100 * million))
      .when(clockTo('12:00:00'))
      .thenList('margin-calls', { purpose: 'margin' }, [{ amount: '8000000' }]));

  it('did nothing before 4 March 2024', () =>
    given(
      swapClearer('ALPHA'),
      swapClearer('BRAVO'),
      zeroCurve,
      deposit('BRAVO-H', PLENTY),
      buffer(1000 * million),
      allow('ALPHA-C', 1000 * million, false),
    )
      .startingAt('2024-03-01T09:00:00+09:00')
      .when(
        clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', { start: '2024-03-05', end: '2025-03-05' }),
        [deposit('ALPHA-C', PLENTY), clockTo('18:00:00')],
        allow('ALPHA-C', 1000 * million, true),
      )
      .thenRefused('intraday-buffer-not-offered')
      .thenList('events', { type: 'BufferApplied' }, [{}])
      .thenList('events', { type: 'BufferReleased' }, []));
});

describe('return claims (IRS-76)', () => {
  it.each([
    [{}, '4000000000', '0'],
    [{ clientDebt: '300000000' }, '4000000000', '0'],
    [{ clientDebt: '1200000000', brokersOwn: '500000000' }, '3300000000', '700000000'],
    [{ clientDebt: '9000000000' }, '0', '4000000000'],
  ])('share ¥5bn less ¥1bn unpaid, given %j', (debts, client, participant) =>
    given(
      swapMarket,
      deposit('ALPHA-C', '5000000000'),
      clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', { fixedRate: '1' }),
      closeOn(),
    ).thenCheck(async (books) =>
      expect(await books.ask('swap-return-claims', { account: 'ALPHA-C', ...debts }, 'ALPHA')).toEqual({
        deposited: '5000000000',
        unpaid: '1000000000',
        client,
        participant,
      }),
    ),
  );
});
