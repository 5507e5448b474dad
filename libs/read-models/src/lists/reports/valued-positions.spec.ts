import { given } from '@test/given';
import { decide, firms, jgb, jgbCall, oil, settleAt, share, shareCall } from '@test/listed';
import { amend, clockTo, closeAt, judgement, list, market, order, put, trade } from '@test/orders';

const firstDay = [
  market,
  list(put, { instrument: 'LOW', strike: '9000' }),
  trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
  trade('T2', 'PUT', 'ALPHA-H', 'CEDAR-H', 2, '200'),
  trade('T3', 'LOW', 'CEDAR-H', 'ALPHA-H', 5, '10'),
  closeAt({ FUT: '34880', PUT: '210', LOW: '7' }),
];

describe('valued positions', () => {
  it('give the price, the value and the gain against the trade price, in the order of their strikes', () =>
    given(firstDay).thenList('valued-positions', { by: 'ALPHA' }, [
      { instrument: 'FUT', type: 'future', price: '34880', value: '104640000', gain: '-360000' }, // -120 × 1,000 × 3
      { instrument: 'LOW', short: 5, price: '7', value: '-35000', gain: '15000' }, // (10 - 7) × 1,000 × 5
      { instrument: 'PUT', long: 2, price: '210', value: '420000', gain: '20000' }, // (210 - 200) × 1,000 × 2
    ]));

  it("measure a later day from the last close, and keep a series that was sold out in that day's total", () =>
    given(firstDay)
      .when(
        trade('T4', 'PUT', 'CEDAR-H', 'ALPHA-H', 2, '250'),
        order('close-out', { account: 'ALPHA-H', instrument: 'PUT', quantity: 2 }),
        closeAt({ FUT: '34900', PUT: '300', LOW: '8' }),
      )
      .thenList('valued-positions', { account: 'ALPHA-H', instrument: 'PUT' }, [
        { long: 0, short: 0, value: '0', gain: '80000' }, // (250 - 210) × 1,000 × 2
      ])
      .thenList('valued-positions', { account: 'ALPHA-H', side: 'long' }, [{ instrument: 'FUT' }])
      .thenList('position-groups', { participant: 'ALPHA' }, [
        { underlying: 'NK225', type: 'future', month: '2025-06', series: 1, gain: '60000' },
        { type: 'option', series: 2, long: 0, short: 5, value: '-40000', gain: '75000' }, // 80,000 - 1 × 1,000 × 5
      ]));

  it("count a night trade's premium on its own day, and once", () =>
    given(
      market,
      clockTo('18:00:00'),
      trade('N1', 'PUT', 'ALPHA-H', 'BRAVO-H', 2, '200', { tradeDate: '2025-04-02' }),
      closeAt({ FUT: '35000', PUT: '190' }),
    )
      .thenList('valued-positions', { account: 'ALPHA-H' }, [{ long: 2, value: '380000' }])
      .thenCheck(async (books) => {
        expect((await books.list('valued-positions', { account: 'ALPHA-H' }))[0].gain).toBeUndefined();
        await books.run(closeAt({ FUT: '35000', PUT: '230' }));
        expect(await books.list('valued-positions', { account: 'ALPHA-H' })).toMatchObject([
          { gain: '60000' },
        ]);
      }));

  it('count the premium of a block, and what a correction gives back', () =>
    given(firstDay)
      .when(
        order('novate-trades', { trades: [['B1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '205']] }),
        order('correct-trade', { ...judgement, tradeId: 'T2', price: '190' }),
        closeAt({ FUT: '34880', PUT: '210', LOW: '7' }),
      )
      .thenList('valued-positions', { account: 'ALPHA-H', instrument: 'PUT' }, [
        { long: 3, gain: '25000' }, // (210 - 205) × 1,000, and (200 - 190) × 1,000 × 2
      ]));

  it("use each product's own multiplier", () =>
    given(
      [firms, share, list(jgb), list(jgbCall), list(oil), list(shareCall, { lastTradingDay: '2025-04-30' })],
      trade('T1', 'JGB', 'ALPHA-H', 'BRAVO-H', 2, '138.50'),
      trade('T2', 'JGB-CALL', 'BRAVO-H', 'ALPHA-H', 3, '0.80'),
      trade('T3', 'OIL', 'BRAVO-H', 'ALPHA-H', 4, '60000'),
      trade('T4', 'SHARE-CALL', 'ALPHA-H', 'BRAVO-H', 5, '10'),
    )
      .when(
        settleAt(
          { JGB: '138.57', 'JGB-CALL': '0.85', OIL: '59900', 'SHARE-CALL': '12.5' },
          { KAPPA: '2000' },
        ),
      )
      .thenList('valued-positions', { by: 'ALPHA' }, [
        { instrument: 'OIL', value: '-11980000', gain: '20000' }, // 100 × 50 × 4
        { instrument: 'JGB', value: '277140000', gain: '140000' }, // 0.07 × 1,000,000 × 2
        { instrument: 'JGB-CALL', value: '-2550000', gain: '-150000' }, // -0.05 × 1,000,000 × 3
        { instrument: 'SHARE-CALL', value: '6250', gain: '1250' }, // 2.5 × 100 × 5
      ]));

  it('show a corrected price at once, and measure the next day from it', () =>
    given(firstDay)
      .when(
        decide('correct-price', { instrument: 'FUT', date: '2025-04-01', price: '34980' }),
        decide('correct-price', { instrument: 'PUT', date: '2025-04-01', price: '201' }),
      )
      .thenList('valued-positions', { by: 'ALPHA', side: 'long' }, [
        { instrument: 'FUT', price: '34980', value: '104940000', gain: '-60000' }, // -20 × 1,000 × 3
        { instrument: 'PUT', price: '201', value: '402000', gain: '2000' },
      ])
      .thenCheck((books) => books.run(closeAt({ FUT: '34990', PUT: '205', LOW: '7' })))
      .thenList('valued-positions', { by: 'ALPHA', side: 'long' }, [{ gain: '30000' }, { gain: '8000' }]));

  it('are worth the same when a split has multiplied the lots', () =>
    given(
      [firms, share, list(shareCall, { lastTradingDay: '2025-04-30' })],
      trade('T1', 'SHARE-CALL', 'ALPHA-H', 'BRAVO-H', 3, '10'),
      decide('announce-split', {
        underlying: 'KAPPA',
        exDate: '2025-04-02',
        sharesBefore: 1,
        sharesAfter: 5,
      }),
    )
      .when(settleAt({ 'SHARE-CALL': '15' }, { KAPPA: '2000' }))
      .thenList('valued-positions', { by: 'ALPHA' }, [{ long: 15, price: '3', value: '4500', gain: '1500' }])
      .thenCheck((books) => books.run(settleAt({ 'SHARE-CALL': '4' }, { KAPPA: '400' })))
      .thenList('valued-positions', { by: 'ALPHA' }, [{ value: '6000', gain: '1500' }]));

  it('give a group no value while one of its series has no price', () =>
    given(firstDay)
      .when(
        list(put, { instrument: 'NEW', strike: '30000' }),
        trade('T4', 'NEW', 'ALPHA-H', 'BRAVO-H', 1, '50'),
      )
      .thenCheck(async (books) => {
        const [group] = await books.list('position-groups', { account: 'ALPHA-H', type: 'option' });
        expect([group.series, group.value, group.gain]).toEqual([3, undefined, '35000']);
      }));

  it('are not shown to another firm', () =>
    given(firstDay)
      .thenList('valued-positions', { by: 'BRAVO', account: 'ALPHA-H' }, [])
      .thenList('position-groups', { by: 'BRAVO', participant: 'ALPHA' }, []));
});

describe("an invoice's lines", () => {
  it('add up to its total, and are shown to its participant alone', () =>
    given(
      market,
      amend(
        'fee-schedule',
        { rates: [{ name: 'Futures', activity: 'trade', perLot: '21' }], monthly: [] },
        '2025-04-30',
      ),
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
    )
      .startingAt('2025-04-30T08:00:00+09:00')
      .when(closeAt({ FUT: '35000', PUT: '200' }))
      .thenList('invoice-lines', { by: 'ALPHA' }, [
        { participant: 'ALPHA', month: '2025-04', section: 'fees', name: 'Futures', amount: '63' },
        { section: 'tax', amount: '6' },
        { section: 'interest', amount: '0' },
        { section: 'total', amount: '69' },
      ]));
});
