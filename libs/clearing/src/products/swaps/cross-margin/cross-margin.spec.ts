import { openAuction, resultsIn } from '@test/auctions';
import { setOff } from '@test/defaults';
import { given } from '@test/given';
import {
  admit,
  amend,
  clockTo,
  closeDay,
  deposit,
  future,
  judgement,
  list,
  order,
  trade,
} from '@test/orders';
import { clearSwaps, closeOn, historyOf, PLENTY, shortModel, swapClearer, swapMarket } from '@test/swaps';

/** It is 100 less the rate, and moves the other way by as much: ¥25,000 a lot for 0.1. */
const jgbFuture = {
  ...future,
  instrument: 'JGB',
  underlying: 'BOND',
  kind: 'mini-jgb-future',
  multiplier: '250000',
  tick: '0.01',
};

const priced = (price: string) => (date: string) =>
  order('record-prices', { date, prices: [{ instrument: 'JGB', price }] });
const closeWith = (price = '100') => [priced(price), closeOn()];

const zigzag = (low: number, high: number) => Array.from({ length: 11 }, (_, day) => (day % 2 ? high : low));

const user = { account: 'ALPHA-C', futuresAccount: 'CEDAR-C' };
const request = (lots: number, instrument = 'JGB') =>
  order('request-cross-margin', { ...user, positions: [{ instrument, lots }] }, 'CEDAR');
const accept = order('accept-cross-margin', { account: user.account }, 'ALPHA');

/** ALPHA's client pays fixed on ¥100bn, and so loses about ¥100m if rates fall 0.1. With CEDAR it is long 3,000 lots. */
const hedged = [
  [swapMarket, shortModel(), historyOf('RATE', zigzag(0, 0.1)), historyOf('BOND', zigzag(100, 99.9))],
  amend(
    'listed-margin-model',
    { scenarios: 10, horizonDays: 1, worstScenarios: 1, scanRange: '12' },
    '2025-04-01',
  ),
  amend('large-positions', { percentOfOpenInterest: '100', lots: 1000 }, '2025-04-01'),
  [list(jgbFuture), priced('100'), trade('T1', 'JGB', 'CEDAR-C', 'BRAVO-H', 3000, '100')],
  [
    deposit('ALPHA-C', '1000000000'),
    clearSwaps('A1', 'ALPHA-C', 'BRAVO-H'),
    order('register-cross-margin-user', user, 'ALPHA'),
  ],
];
const crossMargined = [hedged, request(2000), accept, closeWith()];

const SWAP_LOSS = 1e8 * 0.999 ** (-371 / 365);
const GAIN_ON_LOT = 25_000 * (100 / 99.9);

describe('cross-margining (IRS-84-2 to 84-4)', () => {
  it('takes the futures out of listed margin and sets them against the swaps', () =>
    given(hedged, request(2000), accept)
      .when(closeWith())
      .thenList('cross-margined-futures', { by: 'CEDAR' }, [
        { ...user, positions: [{ instrument: 'JGB', lots: 2000 }] },
      ])
      .thenList('margin-balances', { account: 'ALPHA-C' }, [
        { requirement: String(Math.ceil(SWAP_LOSS - 2000 * GAIN_ON_LOT)) },
      ])
      .thenList('margin-balances', { account: 'CEDAR-C' }, [{ requirement: '25000000' }]));

  it('takes them out of the listed fund too', () =>
    given(
      hedged,
      order('register-stress-scenario', {
        scenario: 'FALL',
        moves: [{ factor: 'BOND', change: '-1' }],
        fundsOnly: true,
      }),
      request(2000),
      accept,
    )
      .when(closeWith())
      .thenCheck(async (books) => {
        const sized = (await books.list('events', { type: 'ClearingFundSized' })).find(
          ({ data }) => data.fund === 'listed',
        );
        expect(sized.data.cover).toBe('225000000'); // 1,000 lots × ¥250,000, less their margin
      }));

  it('does nothing without the consent of the swap clearer', () =>
    given(hedged, request(2000))
      .when(closeWith())
      .thenList('cross-margin-requests', {}, [{ status: 'lapsed' }])
      .thenList('margin-balances', { account: 'CEDAR-C' }, [{ requirement: '75000000' }]));

  const change = order('register-cross-margin-user', { ...user, futuresAccount: 'BRAVO-C' }, 'ALPHA');

  it.each([
    ['exceeds-futures-position', request(3001)],
    ['margin-not-lowered', [trade('T2', 'JGB', 'BRAVO-H', 'CEDAR-C', 10, '100'), request(-10)]],
    ['margin-not-lowered', [request(2000), clearSwaps('A2', 'BRAVO-H', 'ALPHA-C'), accept]],
    ['not-cross-marginable', [list(future), request(1, 'FUT')]],
    ['cross-margin-too-late', [request(2000), clockTo('18:30:01'), accept]],
    [
      'no-cross-margin-request',
      [request(2000), order('decline-cross-margin', { account: 'ALPHA-C' }, 'ALPHA'), accept],
    ],
    [
      'not-a-cross-margin-user',
      [order('remove-cross-margin-user', { account: 'ALPHA-C' }, 'ALPHA'), request(1)],
    ],
    ['changing-futures-clearer', [change, request(1), closeWith(), request(1)]],
  ])('is refused as %s', (code, orders) => given(hedged).when(orders).thenRefused(code));

  it("does not show the futures clearer the swap account's margin", () =>
    given(hedged, trade('T2', 'JGB', 'BRAVO-H', 'CEDAR-C', 10, '100'))
      .when(request(-10))
      .thenRefused('margin-not-lowered')
      .thenCheck((_, { rejection }) => expect(rejection?.figures).toEqual({})));

  it('takes TONA futures only from 4 March 2024', () =>
    given(
      ['ALPHA', 'CEDAR'].map(swapClearer),
      list(jgbFuture, { kind: 'tona-future' }),
      priced('100'),
      order('register-cross-margin-user', user),
    )
      .startingAt('2024-03-01T09:00:00+09:00')
      .when(request(1))
      .thenRefused('not-cross-marginable')
      .thenCheck(async (books) =>
        expect((await books.attempt(closeDay, request(1))).rejection?.code).toBe('exceeds-futures-position'),
      ));

  it('keeps the lots from being transferred (SEC-73-44)', () =>
    given(crossMargined)
      .when(
        order('request-transfer', {
          from: 'CEDAR-C',
          to: 'BRAVO-C',
          instrument: 'JGB',
          side: 'buy',
          quantity: 1001,
        }),
      )
      .thenRefused('position-cross-margined', 'SEC-73-44', { crossMargined: 2000 }));

  it('shrinks with the position', () =>
    given(crossMargined, trade('T2', 'JGB', 'BRAVO-H', 'CEDAR-C', 2500, '100'))
      .when(order('close-out', { account: 'CEDAR-C', instrument: 'JGB', quantity: 2500 }), closeWith())
      .thenList('cross-margined-futures', {}, [{ positions: [{ lots: 500 }] }])
      .thenList('margin-balances', { account: 'CEDAR-C' }, [{ requirement: '0' }]));

  it('ends when the futures hedge nothing', () =>
    given(crossMargined, clearSwaps('A2', 'BRAVO-H', 'ALPHA-C'))
      .when(closeWith())
      .thenList('cross-margined-futures', {}, [])
      .thenList('margin-balances', { account: 'CEDAR-C' }, [{ requirement: '75000000' }]));
});

describe('the proposal', () => {
  it('moves the lots that save most over both margins', () =>
    given(hedged).thenCheck(async (books) => {
      const swaps = Math.ceil(SWAP_LOSS - 3000 * GAIN_ON_LOT);
      expect(await books.ask('cross-margin-proposal', { account: 'ALPHA-C' })).toMatchObject({
        positions: [{ instrument: 'JGB', lots: 3000 }],
        apart: { swaps: String(Math.ceil(SWAP_LOSS)), listed: '75000000' },
        together: { swaps: String(swaps), listed: '0' },
        saving: String(Math.ceil(SWAP_LOSS) + 75e6 - swaps),
      });
    }));

  it("does not read another clearer's account, and stops near the hedge that the swaps need", () =>
    given(hedged).thenCheck(async (books) => {
      expect(await books.ask('cross-margin-proposal', { account: 'ALPHA-C' }, 'ALPHA')).toMatchObject({
        status: 403,
      });
      const { positions } = await books.ask(
        'cross-margin-proposal',
        { account: 'ALPHA-C', positions: [{ instrument: 'JGB', lots: 20_000 }] },
        'ALPHA',
      );
      expect(Math.abs(positions[0].lots - 4000)).toBeLessThan(10);
    }));
});

async function expectVariation(books: any, date: string, expected: Record<string, string>) {
  const events = await books.list('events', { type: 'PositionMarked' });
  const marks = events.map(({ data }: any) => data).filter((mark: any) => mark.date === date);
  expect(Object.fromEntries(marks.map((mark: any) => [mark.account, mark.variation]))).toMatchObject(
    expected,
  );
}

describe('in a default, cross-margined futures (IRS-84-5, 94-3)', () => {
  const backup = { account: 'ALPHA-C', service: 'futures', broker: 'BRAVO' };
  const backedUp = [
    order('name-backup-broker', backup, 'ALPHA'),
    order('confirm-backup-broker', backup, 'BRAVO'),
  ];
  const fails = (participant: string) => order('declare-default', { participant, ...judgement });
  const port = order('port-passed-futures', { account: 'ALPHA-C', futuresAccount: 'BRAVO-C' }, 'BRAVO');

  it.each(['CEDAR', 'ALPHA'])(
    "pass to the swap account when %s fails, at the last close's price",
    (defaulter) =>
      given(crossMargined, priced('101'))
        .when(fails(defaulter), closeWith('101'))
        .thenPositions({ 'ALPHA-C JGB': [2000, 0], 'BRAVO-H JGB': [0, 3000], 'CEDAR-C JGB': [1000, 0] })
        .thenCheck((books) =>
          expectVariation(books, '2025-04-02', { 'ALPHA-C': '500000000', 'CEDAR-C': '250000000' }),
        )
        .thenList('margin-explanations', { account: 'ALPHA-C', service: 'listed' }, [{ requirement: '0' }]),
  );

  it('are ported at that price, with the variation since reversed', () =>
    given(crossMargined, backedUp, fails('CEDAR'), closeWith('101'))
      .when(port, closeWith('101.5'))
      .thenPositions({ 'BRAVO-C JGB': [2000, 0], 'BRAVO-H JGB': [0, 3000], 'CEDAR-C JGB': [1000, 0] })
      .thenCheck((books) =>
        expectVariation(books, '2025-04-03', { 'ALPHA-C': '-500000000', 'BRAVO-C': '750000000' }),
      )
      .thenList('cross-margined-futures', {}, []));

  describe('when the swap clearer has failed, and they have since fallen by 1', () => {
    // 2,000 lots × ¥250,000 is left unpaid.
    const fallen = [crossMargined, backedUp, fails('ALPHA'), closeWith('99')];
    const swapsBackup = { ...backup, service: 'swaps', broker: 'DELTA' };
    const forSwaps = [
      admit('DELTA', { qualifications: ['swaps'] }),
      order('name-backup-broker', swapsBackup, 'ALPHA'),
      order('confirm-backup-broker', swapsBackup, 'DELTA'),
    ];
    const portSwaps = (to: string) =>
      order('port-account', { defaulter: 'ALPHA', account: 'ALPHA-C', to, ...judgement });

    it('are a loss on swaps (IRS-77-2)', () =>
      given(fallen).thenCheck(async (books) => {
        const { apply, bid, award } = await openAuction(books, 'open-swap-auction', {});
        await books.run(apply('CEDAR'), bid('CEDAR', { 7000000: 1 }), award(), setOff('ALPHA'));
        expect(resultsIn(books)).toEqual({ 'ALPHA-C swaps': '-507000000' });
      }));

    it('take that fall with them to the backup broker, at any hour', () =>
      given(fallen, setOff('ALPHA'))
        .when(clockTo('16:00:01'), port)
        .thenCheck((books) => expect(resultsIn(books)).toEqual({}))
        .thenCheck((books) => books.run(closeWith('99.5')))
        .thenCheck((books) => expectVariation(books, '2025-04-03', { 'BRAVO-C': '-250000000' })) // 99.5 − 100
        .thenList('settlement-instructions', { valueDate: '2025-04-04', participant: 'ALPHA' }, []));

    it('leave the swaps free to go to a broker that clears no futures (IRS-94-2)', () =>
      given(crossMargined, backedUp, forSwaps, fails('ALPHA'), closeWith('99'))
        .when(port, portSwaps('DELTA'), setOff('ALPHA'), closeWith('99'))
        .thenPositions({ 'BRAVO-C JGB': [2000, 0], 'BRAVO-H JGB': [0, 3000], 'CEDAR-C JGB': [1000, 0] })
        .thenList('swaps', { by: 'DELTA' }, [{ account: 'ALPHA-C', status: 'open' }])
        .thenPayments({ BRAVO: '-500000000' }));

    it('do not go with the swaps to a broker that agreed to take only those (IRS-94-2)', () => {
      const withCedar = { ...swapsBackup, broker: 'CEDAR' };
      return given(
        crossMargined,
        [order('name-backup-broker', withCedar), order('confirm-backup-broker', withCedar)],
        [fails('ALPHA'), closeWith('99')],
      )
        .when(portSwaps('CEDAR'))
        .thenRefused('futures-not-ported', 'IRS-94-2')
        .thenCheck(async (books) => {
          const offer = order('offer-porting', {
            defaulter: 'ALPHA',
            account: 'ALPHA-C',
            participant: 'CEDAR',
          });
          await books.run(offer, portSwaps('CEDAR'), setOff('ALPHA'), closeWith('99'));
        })
        .thenPayments({ CEDAR: '-500000000' });
    });
  });

  it("stay in the estate if they are the defaulter's own (IRS-94-3(1))", () => {
    const own = { account: 'ALPHA-H', futuresAccount: 'CEDAR-C' };
    return given(
      [hedged, deposit('ALPHA-H', PLENTY), clearSwaps('A2', 'ALPHA-H', 'BRAVO-H')],
      order('register-cross-margin-user', own),
      order('request-cross-margin', { ...own, positions: [{ instrument: 'JGB', lots: 2000 }] }),
      [order('accept-cross-margin', { account: 'ALPHA-H' }), closeWith(), fails('ALPHA')],
    )
      .when(order('port-passed-futures', { account: 'ALPHA-H', futuresAccount: 'BRAVO-C' }))
      .thenRefused('user-in-default', 'IRS-94-3');
  });

  const extend = (portBy: string) =>
    order('extend-futures-porting', { account: 'ALPHA-C', portBy, ...judgement });
  const threeDays = [closeWith(), closeWith(), closeWith()];

  it.each([
    ['no-futures-to-port', [order('drop-backup-broker', backup, 'ALPHA'), port]],
    ['porting-margin-not-in', [clockTo('16:00:01'), port]],
    [
      'porting-margin-not-in',
      [
        order('withdraw-collateral', {
          account: 'ALPHA-C',
          purpose: 'margin',
          asset: 'JPY',
          amount: '940000000',
        }),
        port,
      ],
    ],
    ['porting-period-over', [threeDays, port]],
    ['extension-out-of-range', extend('2025-04-11')],
  ])('are refused as %s', (code, orders) =>
    given(crossMargined, backedUp, fails('CEDAR')).when(orders).thenRefused(code),
  );

  it('can be given until the sixth business day', () =>
    given(
      crossMargined,
      deposit('BRAVO-C', PLENTY),
      backedUp,
      fails('CEDAR'),
      extend('2025-04-10'),
      threeDays,
    )
      .when(port)
      .thenAccepted());
});
