import { given } from '@test/given';
import { bond, corn, decide, firms, jgb, jgbCall, settleAt, share, shareCall } from '@test/listed';
import {
  clockTo,
  closeAt,
  closeDay,
  deposit,
  finalPrice,
  future,
  list,
  market,
  order,
  put,
  trade,
} from '@test/orders';
import { paymentsOf } from '@test/tables';

const correct = (instrument: string, date: string, price: string) =>
  decide('correct-price', { instrument, date, price });
const correctFinal = (price: string) =>
  decide('correct-final-price', { underlying: 'NK225', date: '2025-04-02', price });
const confirm = (instruction: string) => order('confirm-settlement', { instruction });
const paidOn = (valueDate: string, expected: object) => async (books: any) => {
  const live = (await books.list('settlement-instructions', { valueDate })).filter(
    ({ status }: any) => status !== 'cancelled',
  );
  expect(paymentsOf(live)).toEqual(expected);
};

describe('a final price typed as 3,610 for 36,100', () => {
  const last = { lastTradingDay: '2025-04-01' };
  const expired = (...business: any[]) => [
    [firms, list(future, last), list(put, last), business],
    [closeAt({ FUT: '36000', PUT: '10' }), finalPrice('3610'), closeDay],
  ];
  const bought = expired(trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '36000'));

  it('turns the payments round while they are open, and tells each firm its own part', () =>
    given(bought)
      .when(correctFinal('36100'))
      .thenPayments({ ALPHA: '1000000', BRAVO: '-1000000' }) // 100 × 1,000 × 10
      .thenList('corrections', {}, [{ receives: { ALPHA: '324900000', BRAVO: '-324900000' } }])
      .thenList('notices', { by: 'BRAVO', kind: 'correction' }, [
        { figures: { receives: '-324900000', paidNext: '0' } },
      ])
      .thenList('correction-differences', { by: 'ALPHA' }, [{ account: 'ALPHA-H', amount: '324900000' }])
      .thenList('final-prices', {}, [{ price: '36100' }])
      .thenList('final-prices', { asOf: '2025-04-02' }, [{ price: '3610' }]));

  it('is shown in a dry run, which changes nothing', () =>
    given(bought)
      .when([])
      .thenCheck(async (books) => {
        const events = await books.rehearse(correctFinal('36100'));
        expect(events[0].data.receives).toEqual({ ALPHA: '324900000', BRAVO: '-324900000' });
      })
      .thenPayments({ ALPHA: '-323900000', BRAVO: '323900000' }));

  it('is made up for at the next close to a firm that has paid', () =>
    given(bought, confirm('SI-20250403-ALPHA'), correctFinal('36100'))
      .when(closeDay)
      .thenCheck(paidOn('2025-04-03', { ALPHA: '-323900000', BRAVO: '-1000000' }))
      .thenPayments({ ALPHA: '324900000' }));

  it('gives a firm that must now pay an hour to, and clears the alert of one that need not', () =>
    given(bought, clockTo('14:00:00'))
      .when(correctFinal('36100'))
      .thenList('settlement-instructions', { id: 'SI-20250403-BRAVO' }, [
        { status: 'pending', deadline: '2025-04-03T15:00:00+09:00' },
      ])
      .thenList('alerts', { kind: 'payment-overdue' }, [{ status: 'cleared' }]));

  it('can be corrected again, cancelling a payment and then making a new one', () =>
    given(bought, correctFinal('36000'))
      .when(correctFinal('35990'))
      .thenCheck(paidOn('2025-04-03', { ALPHA: '-100000', BRAVO: '100000' }))
      .thenList('settlement-instructions', { status: 'cancelled' }, [{}, {}]));

  it('undoes the exercise of a put that was never in the money', () =>
    given(expired(trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 2, '10')))
      .when(correctFinal('36100'))
      .thenCheck(paidOn('2025-04-03', {}))
      .thenList('exercises', {}, []));

  it('exercises and assigns again, minding a waiver', () =>
    given(
      [
        firms,
        list(put, last),
        trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 4, '10'),
        trade('T2', 'PUT', 'ALPHA-H', 'CEDAR-H', 2, '10'),
      ],
      [
        closeAt({ PUT: '10' }),
        order('waive-exercise', { account: 'ALPHA-H', instrument: 'PUT', quantity: 3 }),
        finalPrice('39300'),
        closeDay,
      ],
    )
      .when(correctFinal('33900'))
      .thenPayments({ ALPHA: '300000', BRAVO: '-200000', CEDAR: '-100000' }) // 3 lots × 100 × 1,000, shared 4 to 2
      .thenList('exercises', { account: 'BRAVO-H' }, [
        { kind: 'assignment', quantity: 2, finalPrice: '33900' },
      ]));

  it('is refused once a defaulter has had its loss determined', () =>
    given(
      bought,
      decide('declare-default', { participant: 'ALPHA' }),
      order('set-off-default', { participant: 'ALPHA' }),
      order('determine-loss', { participant: 'ALPHA' }),
    )
      .when(correctFinal('36100'))
      .thenRefused('correction-blocked', 'SEISAN', {
        obstacles: ['the loss from the default of ALPHA has been determined'],
      }));

  it.each([
    ['the same price', [], correctFinal('3610'), 'nothing-to-correct'],
    [
      'a day with none',
      [],
      decide('correct-final-price', { underlying: 'NK225', date: '2025-04-01', price: '1' }),
      'no-price-to-correct',
    ],
    [
      'a day over seven business days ago',
      Array(7).fill(closeDay),
      correctFinal('36100'),
      'too-late-to-correct',
    ],
  ])('is refused for %s', (_what, since, correction, code) =>
    given(bought, since).when(correction).thenRefused(code),
  );
});

describe('a settlement price', () => {
  const bought = [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000')];
  const right = correct('FUT', '2025-04-01', '35100');

  it("revises the payment on that close's positions, and the next close marks from the new price", () =>
    given(bought, closeAt({ FUT: '351000' }), trade('T2', 'FUT', 'CEDAR-H', 'ALPHA-H', 4, '35150'), right)
      .when(closeAt({ FUT: '35200' }))
      .thenCheck(paidOn('2025-04-02', { ALPHA: '1000000', BRAVO: '-1000000' }))
      .thenPayments({ ALPHA: '800000', BRAVO: '-1000000', CEDAR: '200000' }) // 6 × 100 + 4 × 50, in thousands
      .thenList('prices', { date: '2025-04-01' }, [{ price: '35100' }]));

  it('leaves the margin, its calls and its histories as the right price would have', async () => {
    const seen: any[] = [];
    const look = async (books: any) =>
      seen.push([
        (await books.list('margin-balances')).map(({ account, requirement }: any) => [account, requirement]),
        (await books.list('margin-calls', { status: 'open', purpose: 'margin' })).map(
          ({ amount, deadline }: any) => [amount, deadline],
        ),
        Math.round(books.sequencer.state.marketData.histories.get('NK225.60D').closes.at(-1)),
      ]);
    await given(bought, deposit('ALPHA-H', '1000000'))
      .when(closeAt({ FUT: '35100' }))
      .thenCheck(look);
    await given(bought, deposit('ALPHA-H', '1000000'), closeAt({ FUT: '351000' }))
      .when(right)
      .thenCheck(look);
    expect(seen[1]).toEqual(seen[0]);
  });

  it('moves no more money once a later close has made up for it, except on lots transferred at it', () => {
    const transfer = { transfer: 'PT-20250402-ALPHA-H-1' };
    return given(
      [
        bought,
        closeAt({ FUT: '35400' }),
        order('request-transfer', {
          from: 'ALPHA-H',
          to: 'CEDAR-H',
          instrument: 'FUT',
          side: 'buy',
          quantity: 2,
        }),
      ],
      [
        order('accept-transfer', transfer),
        decide('approve-transfer', transfer),
        closeAt({ FUT: '35200' }),
        right,
      ],
    )
      .when(closeAt({ FUT: '35200' }))
      .thenPayments({ ALPHA: '-600000', CEDAR: '600000' }); // CEDAR took 2 lots 300 too dear
  });

  it('takes back the futures that an option gave at it, unless they have gone', async () => {
    const exercised = [
      [
        firms,
        list(jgb),
        list(jgbCall, { lastTradingDay: '2025-04-01' }),
        trade('T1', 'JGB-CALL', 'ALPHA-H', 'BRAVO-H', 2, '0.1'),
      ],
      settleAt({ JGB: '139.37' }),
    ];
    const lower = correct('JGB', '2025-04-01', '137.39');
    await given(exercised, lower)
      .when(settleAt({ JGB: '137' }))
      .thenPositions({})
      .thenCheck(async (books) => {
        const all = await books.list('settlement-instructions', { participant: 'ALPHA' });
        const yen = all.map(({ direction, amount }) => (direction === 'pay' ? -amount : +amount));
        expect(yen.reduce((sum, each) => sum + each)).toBe(-200_000); // The premium alone.
      });
    await given(
      exercised,
      trade('T2', 'JGB', 'CEDAR-H', 'ALPHA-H', 1, '138'),
      order('close-out', { account: 'ALPHA-H', instrument: 'JGB', quantity: 1 }),
    )
      .when(lower)
      .thenRefused('correction-blocked', 'SEISAN', {
        obstacles: ['ALPHA-H no longer holds the lots of JGB that JGB-CALL gave it'],
      });
  });
});

describe('the price that a month is delivered at', () => {
  it('revises the invoices for bonds', () =>
    given(
      firms,
      list(jgb),
      bond('JB370', '0.5', '2033-03-20'),
      trade('T1', 'JGB', 'ALPHA-H', 'BRAVO-H', 2, '139'),
      settleAt({ JGB: '139.73' }),
      closeDay,
      closeDay,
      closeDay,
    )
      .startingAt('2025-06-13T08:00:00+09:00')
      .when(correct('JGB', '2025-06-13', '139.37'))
      .thenCheck(paidOn('2025-06-16', { ALPHA: '740000', BRAVO: '-740000' }))
      // 139.37 × 0.663065 × 2,000,000 = 184,822,738, and 252,054 of interest
      .thenList('futures-deliveries', {}, [{ amount: '185074792' }, { amount: '185074792' }])
      .thenList('settlement-instructions', { kind: 'gross', direction: 'pay' }, [{ amount: '185074792' }]));

  it('leaves a buyer of goods who has paid with the cost that it traded at', () =>
    given(
      [
        firms,
        list(corn, { lastTradingDay: '2025-04-01' }),
        trade('T1', 'CORN', 'ALPHA-H', 'BRAVO-H', 1, '30000'),
        settleAt({ CORN: '31000' }),
      ],
      [
        closeDay,
        closeDay,
        confirm('DL-20250401:CORN:BRAVO-H:1'),
        confirm('DL-20250401:CORN:ALPHA-H:1'),
        correct('CORN', '2025-04-01', '30100'),
      ],
    )
      .when(closeDay)
      .thenCheck(paidOn('2025-04-02', { ALPHA: '5000', BRAVO: '-5000' }))
      .thenPayments({ ALPHA: '45000', BRAVO: '-45000' })); // 1,550,000 paid, less 5,000 and 45,000, is 30,000 × 50
});

describe("a share's close", () => {
  const expired = [
    [
      firms,
      share,
      list(shareCall, { lastTradingDay: '2025-04-01' }),
      trade('T1', 'SHARE-CALL', 'ALPHA-H', 'BRAVO-H', 3, '10'),
    ],
    settleAt({ KAPPA: '210' }),
  ];
  const right = correct('KAPPA', '2025-04-01', '2100');

  it('exercises the options that it had let lapse, for their usual settlement day', () =>
    given(expired, right)
      .when(settleAt({ KAPPA: '2100' }))
      .thenList('settlement-instructions', { valueDate: '2025-04-03', direction: 'collect' }, [
        { participant: 'ALPHA', quantity: 300 },
      ]));

  it('is refused once that day has been instructed', () =>
    given(expired, settleAt({ KAPPA: '2100' }))
      .when(right)
      .thenRefused('correction-blocked'));
});
