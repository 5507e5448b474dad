import type { Books } from '@test/books';
import { given } from '@test/given';
import { importInto } from '@test/importing';
import { decide, firms } from '@test/listed';
import { closeDay, future, list, order, trade } from '@test/orders';

const HEADER =
  'Issue Code,Issue Name,Contract Month,Strike Price,Settlement Price,Underlying Price,Volatility';
const call = (code: number, name: string, price: number, close: number, day = '250508') =>
  `${code},CAL_9990_${day}_${name},202505,${parseInt(name)},${price},${close},30`;
const load = (books: Books, rows: string[], options: object = { list: true }) =>
  importInto(books, 'jpx-prices', [HEADER, ...rows].join('\n'), options);

const HELD = 'CAL_9990_250508_11750';
const OTHER = 'CAL_9990_250508_12000';
const before = [call(1, '11750', 800, 12000), call(2, '12000', 600, 12000)];
const afterFourForOne = [call(1, '2938A', 210, 3010), call(2, '3000A', 160, 3010)];
const announced = decide('announce-split', {
  underlying: '9990',
  exDate: '2025-04-02',
  sharesBefore: 1,
  sharesAfter: 4,
});

/** ALPHA holds three calls overnight, and then `next` has the books. */
const holding = (more: object[], next: (books: Books) => Promise<void>) =>
  given(firms).thenCheck(async (books) => {
    await load(books, before);
    await books.run([trade('T1', HELD, 'ALPHA-H', 'BRAVO-H', 3, '800'), ...more, closeDay] as never);
    await next(books);
  });
const termsOf = async (books: Books, instrument = HELD) =>
  (await books.list('instruments', { instrument }))[0];
const pricesOn2nd = async (books: Books) =>
  (await books.list('prices', { date: '2025-04-02' })).map(({ instrument, price }: any) => [
    instrument,
    price,
  ]);
const lotsHeld = async (books: Books) => (await books.list('positions', { account: 'ALPHA-H' }))[0].long;

describe('a series that JPX renames', () => {
  it('is followed by its code after a split, and the day closes', () =>
    holding([announced], async (books) => {
      expect(await load(books, afterFourForOne)).toContain(
        'Followed 2 series to their new names. Their ids stay as they were.',
      );
      await books.restart();
      expect(await termsOf(books)).toMatchObject({
        issueName: 'CAL_9990_250508_2938A',
        strike: '2938',
        multiplier: '100',
      });
      expect(await pricesOn2nd(books)).toEqual([
        [HELD, '210'],
        [OTHER, '160'],
      ]);
      await books.run([closeDay]);
      expect((await load(books, afterFourForOne))[0]).toContain('listed 0 series and priced 2');
      expect(await lotsHeld(books)).toBe(12);
    }));

  it('is known by its adjusted terms if it was listed without a code', () =>
    given(
      firms,
      order('list-instrument', {
        instrument: HELD,
        kind: 'securities-option',
        underlying: '9990',
        right: 'call',
        strike: '11750',
        multiplier: '100',
        tick: '1',
        lastTradingDay: '2025-05-08',
      }),
      announced,
      closeDay,
    ).thenCheck(async (books) => {
      await load(books, afterFourForOne);
      expect(await pricesOn2nd(books)).toEqual([[HELD, '210']]);
      expect(await termsOf(books)).toMatchObject({ issueCode: '1' });
    }));

  it('has a split that nobody announced applied from the strikes, once, and only with --list', () =>
    holding([], async (books) => {
      expect((await load(books, afterFourForOne, {})).join()).toContain('They fit a split of 4 for 1');
      expect(await pricesOn2nd(books)).toEqual([]);

      expect((await load(books, afterFourForOne)).join()).toContain('Applied a split of 9990, 4 for 1');
      await load(books, afterFourForOne);
      expect(await lotsHeld(books)).toBe(12);
      expect(await books.list('price-history', { underlying: '9990' })).toMatchObject([
        { price: '3000' },
        { price: '3010' },
      ]);
      await books.run([closeDay]);
    }));

  it('is not priced where the announced split is not the one in the file', () =>
    holding([announced], async (books) => {
      const report = await load(books, [call(1, '1469A', 100, 1500), call(2, '1500A', 80, 1500)]);
      expect(report.join()).toContain('Did not price 2 series on 9990');
      expect([await pricesOn2nd(books), await lotsHeld(books)]).toEqual([[], 12]);
    }));

  it('needs the shares in a lot where the strikes fit no split', () =>
    holding([], async (books) => {
      const spunOff = [call(1, '11290A', 770, 11530), call(2, '11530A', 580, 11530)];
      expect((await load(books, spunOff)).join()).toContain('--shares-per-lot 9990=N');
      await load(books, spunOff, { sharesPerLot: '9990=104' });
      expect(await termsOf(books)).toMatchObject({ strike: '11290', multiplier: '104' });
      expect([await pricesOn2nd(books), await lotsHeld(books)]).toEqual([
        [
          [HELD, '770'],
          [OTHER, '580'],
        ],
        3,
      ]);
    }));

  it('gives its lot to a strike that JPX adds to its adjusted month', () =>
    holding([], async (books) => {
      await load(books, [call(1, '11290A', 770, 11530)], { sharesPerLot: '9990=104' });
      await load(books, [
        call(1, '11290A', 770, 11530),
        call(8, '11000A', 900, 11530),
        call(9, '11000A', 950, 11530, '250612'),
      ]);
      expect(await termsOf(books, 'CAL_9990_250508_11000A')).toMatchObject({ multiplier: '104' });
      expect(await termsOf(books, 'CAL_9990_250612_11000A')).toBeUndefined();
    }));

  it('has its last trading day brought forward with its name', () =>
    holding([], async (books) => {
      await load(books, [call(1, '11750A', 500, 12000, '250410')]);
      expect(await termsOf(books)).toMatchObject({ lastTradingDay: '2025-04-10', strike: '11750' });
    }));

  it('does not take the price of a new series that is given its old name', () =>
    holding([announced], async (books) => {
      await load(books, [...afterFourForOne, call(7, '11750', 1, 3010)]);
      expect(await pricesOn2nd(books)).toEqual([
        [HELD, '210'],
        [`${HELD}_7`, '1'],
        [OTHER, '160'],
      ]);
      expect(await termsOf(books, `${HELD}_7`)).toMatchObject({ issueName: HELD, strike: '11750' });
    }));
});

it('lists electricity with the size of its own period', () =>
  given(firms).thenCheck(async (books) => {
    await load(books, ['1,FUT_EEB_250428,202504,,12.5,,', '2,FUT_EWPW_250428,20250502,,11,,']);
    // 30 days of 2,400 kWh; and 28 and 30 April, since the 29th is a holiday and 1 and 2 May are days off.
    expect(await books.list('instruments')).toMatchObject([{ multiplier: '72000' }, { multiplier: '2400' }]);
  }));

it('has a close name every final price that it lacks, however many other prices are missing', () => {
  const held = (instrument: string, terms: object) => [
    list(future, { instrument, ...terms }),
    trade(instrument, instrument, 'ALPHA-H', 'BRAVO-H', 1, '100'),
  ];
  const months = Array.from({ length: 55 }, (_, n) => `F${n}`);
  const prices = [...months, 'X', 'Y'].map((instrument) => ({ instrument, price: '100' }));
  return given(
    firms,
    months.map((id) => held(id, {})),
    ['X', 'Y'].map((id) => held(id, { underlying: `INDEX-${id}`, lastTradingDay: '2025-04-01' })),
    order('record-prices', { date: '2025-04-01', prices }),
    closeDay,
  )
    .when(closeDay)
    .thenRefused('price-missing', undefined, { count: 57 })
    .thenCheck((_, { rejection }) => {
      expect(rejection!.detail).toMatch(
        /: the final price of INDEX-X, the final price of INDEX-Y, F0, .*, and 5 more\.$/,
      );
      expect(rejection!.figures!.missing).toHaveLength(57);
    });
});
