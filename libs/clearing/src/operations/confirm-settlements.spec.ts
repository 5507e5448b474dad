import { SeededDraws } from '@seisan/kernel';
import { Books } from '@test/books';
import { cashMarket, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { clockTo, judgement, order, type Orders } from '@test/orders';

const id = (what: string, prefix = 'DVP') => `${prefix}-20250403-${what}`;
const row = (what: string, fields: object = {}) => ({ instruction: id(what), ...fields });
const inBulk = (...confirmations: object[]) => order('confirm-settlements', { confirmations });
const refusalsIn = (events: { type: string; data: any }[]) =>
  events
    .flatMap(({ type, data }) => (type === 'ConfirmationsRefused' ? data.rows : []))
    .sort((a, b) => a.row - b.row)
    .map(({ row: place, code }) => [place, code]);

/** At ¥2,000 and ¥500, BRAVO is to pay ¥2,100,000 and DELTA ¥1,000,000. */
const due = [
  cashMarket,
  sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'),
  sells('CEDAR', 'DELTA', 500, 'S1', '2000'),
  sells('ALPHA', 'BRAVO', 200, 'S2', '500'),
  toSettlementDay({ S1: '2000', S2: '500' }),
];
const everything = inBulk(
  row('BRAVO'),
  row('DELTA'),
  row('ALPHA:S1', { reference: 'R1' }),
  row('CEDAR:S1'),
  row('ALPHA:S2'),
);

describe('confirmations in bulk', () => {
  it('journals an event for each issue, and one for each receiver', () =>
    given(due)
      .when(everything)
      .thenList('events', { type: 'DvpDeliveriesMade', subject: 'instrument:S1' }, [
        {
          data: {
            deliveries: [
              [id('ALPHA:S1'), 'ALPHA', 1000, 0, '2000000', 'R1'],
              [id('CEDAR:S1'), 'CEDAR', 500, 0, '1000000'],
            ],
            receivers: [
              ['BRAVO', 1000],
              ['DELTA', 500],
            ],
          },
        },
      ])
      .thenList('events', { type: 'DvpReleasesMade', by: 'BRAVO' }, [
        {
          data: {
            cap: '2100000',
            releases: [
              [id('BRAVO:S1'), 'S1', 1000, 0, '2000000'],
              [id('BRAVO:S2'), 'S2', 200, 0, '100000'],
            ],
          },
        },
      ])
      .thenList('settlement-instructions', { id: id('ALPHA:S1') }, [
        { status: 'settled', settledQuantity: 1000, reference: 'R1' },
      ])
      .thenList('settlement-instructions', { status: 'pending' }, [
        { id: id('ALPHA') },
        { id: id('CEDAR') },
      ]));

  it("shares out an issue's deliveries as one, in whole units (SEC-62)", () =>
    // 100 twice would both go to BRAVO, with two thirds of the claims. Of 200, DELTA has the larger remainder.
    given(due)
      .when(
        inBulk(
          row('BRAVO'),
          row('DELTA'),
          row('ALPHA:S1', { quantity: 100 }),
          row('CEDAR:S1', { quantity: 100 }),
        ),
      )
      .thenList('settlement-instructions', { direction: 'collect', instrument: 'S1' }, [
        { participant: 'BRAVO', settledQuantity: 100, status: 'pending' },
        { participant: 'DELTA', settledQuantity: 100, status: 'pending' },
      ]));

  it('releases each issue under the cap that the one before has left (SEC-53)', () =>
    // CEDAR has delivered ¥1,000,000: that covers 300 S2 at ¥500, and then 800 of its 2,000 S3 at ¥1,000.
    given(
      cashMarket,
      register('S3'),
      sells('CEDAR', 'DELTA', 500, 'S1', '2000'),
      sells('ALPHA', 'CEDAR', 300, 'S2', '500'),
      sells('ALPHA', 'CEDAR', 2000, 'S3', '1000'),
      toSettlementDay({ S1: '2000', S2: '500', S3: '1000' }),
    )
      .when(inBulk(row('ALPHA:S3'), row('ALPHA:S2'), row('CEDAR:S1')))
      .thenList('settlement-instructions', { participant: 'CEDAR', direction: 'collect' }, [
        { settledQuantity: 300, status: 'settled' },
        { settledQuantity: 800, status: 'pending' },
      ])
      .thenCheck(async (books) =>
        expect(await books.ask('release-cap', { participant: 'CEDAR' })).toMatchObject({
          cap: '50000',
          heldBack: '1200000',
        }),
      ));

  it('refuses each bad row by itself, as the single command would', () =>
    given(due)
      .when(
        inBulk(
          row('NOBODY:S1'),
          row('BRAVO:S1'),
          row('ALPHA:S1', { quantity: 150 }),
          row('CEDAR:S1', { quantity: 600 }),
          row('ALPHA'),
          row('BRAVO', { amount: '1' }),
          row('ALPHA:S2', { quantity: 'all' }),
          row('ALPHA:S2', { quantity: 100 }),
          row('ALPHA:S2', { settledBefore: 100 }),
          row('ALPHA:S2'),
        ),
      )
      .thenCheck((_, { events }) =>
        expect(refusalsIn(events)).toEqual([
          [0, 'no-open-instruction'],
          [1, 'released-under-the-cap'],
          [2, 'not-whole-units'],
          [3, 'more-than-instructed'],
          [4, 'amount-not-final'],
          [5, 'not-as-instructed'],
          [6, 'malformed-request'],
          [9, 'no-open-instruction'],
        ]),
      )
      .thenList('settlement-instructions', { status: 'settled' }, [
        { id: id('ALPHA:S2'), settledQuantity: 200 },
      ]));

  it('takes other rows in order, each seeing those before it', () => {
    const leg = (what: string) => ({ instruction: id(what, 'NDVP') });
    return given(
      cashMarket,
      register('B', { class: 'corporate', tradingUnit: 1_000_000, coupon: '0', maturity: '2034-12-20' }),
      sells('ALPHA', 'BRAVO', 1_000_000, 'B', '100'),
      toSettlementDay({ B: '100' }),
    )
      .when(inBulk(leg('BRAVO:B'), leg('ALPHA:B'), leg('BRAVO:B')))
      .thenCheck((_, { events }) => expect(refusalsIn(events)).toEqual([[0, 'not-yet-delivered']]))
      .thenList('settlement-instructions', { instrument: 'B' }, [
        { status: 'settled' },
        { status: 'settled' },
      ]);
  });

  it('takes 2,000 rows of the longest ids, and no more', async () => {
    const longest = (count: number) =>
      inBulk(...Array.from({ length: count }, (_, n) => row(`${String(n).padStart(184, 'X')}:S1`)));
    await given(due)
      .when(longest(2000))
      .thenCheck((_, { events }) => expect(refusalsIn(events)).toHaveLength(2000));
    await given(due).when(longest(2001)).thenMalformed('confirmations');
  });

  it("shows a participant nothing of others' rows", () =>
    given(due)
      .when(everything)
      .thenList('events', { by: 'CEDAR', subject: `instruction:${id('ALPHA:S1')}` }, [])
      .thenCheck(async (books, { events }: any) => {
        const seen = await books.list('events', { by: 'CEDAR', from: events[0].position });
        expect(seen.map(({ data }) => data.deliveries)).toEqual([
          [[id('CEDAR:S1'), 'CEDAR', 500, 0, '1000000']],
        ]);
        expect(JSON.stringify(seen)).not.toMatch(/ALPHA|BRAVO|DELTA|R1/);
      }));

  it('explains a delivery and a release down to nothing', () =>
    given(due)
      .when(everything)
      .thenList('explain-instruction', { instruction: id('CEDAR:S1'), by: 'CEDAR' }, [
        { part: 'accrued', total: '-500' },
        { part: 'instructed', total: '-500' },
        { part: 'afterwards', total: '0', event: { type: 'DvpDeliveriesMade' } },
      ])
      .thenList('explain-instruction', { instruction: id('BRAVO:S2') }, [
        { total: '200' },
        { total: '200' },
        { amount: '-200', total: '0', event: { type: 'DvpReleasesMade' } },
      ]));

  it("lists each instruction among the depository's movements", () =>
    given(due)
      .when(everything)
      .thenList('custody-movements', { asset: 'S1' }, [
        { book: 'depository:dvp', amount: '1000', instruction: id('ALPHA:S1'), reference: 'R1' },
        { book: 'depository:dvp', amount: '500', instruction: id('CEDAR:S1') },
        { book: 'depository:dvp', amount: '-1000', instruction: id('BRAVO:S1') },
        { book: 'depository:dvp', amount: '-500', instruction: id('DELTA:S1') },
      ]));

  it('lets a payment be reversed', () =>
    given(due, inBulk(row('BRAVO')))
      .when(order('reverse-confirmation', { instruction: id('BRAVO'), ...judgement }))
      .thenList('settlement-instructions', { id: id('BRAVO') }, [{ status: 'pending' }]));

  it('clears the alert of a collection that a late payment releases', () =>
    given(due, inBulk(row('ALPHA:S1'), row('CEDAR:S1')), clockTo('14:20:00'))
      .when(inBulk(row('DELTA')))
      .thenList('alerts', { participant: 'DELTA' }, [
        { kind: 'payment-overdue', status: 'cleared' },
        { kind: 'securities-overdue', status: 'cleared' },
        { kind: 'margin-call-overdue' },
      ]));

  it.each(['a', 'b'])(
    'leaves the same books and fails as its rows sent one by one (seed %s)',
    async (seed) => {
      const draws = new SeededDraws(seed);
      const [firms, issues] = [
        ['ALPHA', 'BRAVO', 'CEDAR', 'DELTA'],
        ['S1', 'S2', 'S3', 'S4'],
      ];
      const trades = Array.from({ length: 40 }, () =>
        sells(
          draws.oneOf(firms),
          `${draws.oneOf(firms)}-C`,
          100 * draws.between(1, 9),
          draws.oneOf(issues),
          `${draws.between(990, 1010)}.5`,
        ),
      );
      const booksAfter = async (send: (rows: object[]) => Orders) => {
        const books = await Books.open();
        await books.run(cashMarket, register('S3'), register('S4'), trades);
        await books.run(toSettlementDay({ S1: '1000', S2: '995.25', S3: '1005', S4: '1000' }));
        const rowsOf = async (direction: string) =>
          (await books.list('settlement-instructions', { direction, status: 'pending' }))
            .filter(({ instrument }) => instrument !== 'S4')
            .map((each) => ({ instruction: each.id }));
        await books.run(send([...(await rowsOf('deliver')), ...(await rowsOf('pay'))]), clockTo('13:30:00'));
        await books.run(send([...(await rowsOf('pay')), ...(await rowsOf('receive'))]));
        const found = [
          await books.list('settlement-instructions'),
          await books.list('balances'),
          await books.list('fails'),
        ];
        await books.close();
        return found;
      };
      const oneByOne = await booksAfter((rows) => rows.map((each) => order('confirm-settlement', each)));
      expect(oneByOne[2]).not.toEqual([]);
      expect(await booksAfter((rows) => inBulk(...rows))).toEqual(oneByOne);
    },
  );
});
