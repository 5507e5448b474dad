import { evolve } from '@seisan/kernel';
import type { Books } from '@test/books';
import { cost, determine, fails, m, setOff, share } from '@test/defaults';
import { given } from '@test/given';
import { closeAt, deposit, finalPrice, judgement, list, order, put, trade } from '@test/orders';
import { firm, fundOf, futures, noReserves } from '@test/waterfalls';
import { RULEBOOK } from '../../rulebook';

const market = [
  noReserves,
  fundOf('commodity', 100),
  firm('ICARUS', ['index', 'energy', 'sugar']),
  firm('BRAVO', ['index']),
  firm('CEDAR', ['energy', 'sugar'], 100),
  futures,
];

const closeOut = order('close-out-positions', { defaulter: 'ICARUS', to: 'CEDAR-H' });

const losses =
  (expected: object, participant = 'ICARUS') =>
  async (books: Books) =>
    expect((await books.list('defaults', { participant }))[0].losses).toEqual(expected);

/** ICARUS has written 50 puts that end 4,000 in the money, and holds one lot of oil. */
const exercised = [
  market,
  list(put, { lastTradingDay: '2025-04-01' }),
  trade('1', 'PUT', 'BRAVO-H', 'ICARUS-H', 50, '100'),
  trade('2', 'OIL', 'ICARUS-H', 'CEDAR-H', 1, '60000'),
  closeAt({ PUT: '100', OIL: '60000' }),
  ['BRAVO', 'ICARUS'].map((id) => order('confirm-settlement', { instruction: `SI-20250402-${id}` })),
  finalPrice('30000'),
  closeAt({ OIL: '59000' }),
];

describe('an amount keeps the service that it arose in', () => {
  test('exercise money is the index’s, whatever else the defaulter holds', () =>
    given(exercised, fails(), setOff(), closeOut)
      .when(determine())
      .thenCheck(losses({ index: m(200), energy: m(1) })));

  test('so is premium that no close has netted', () =>
    given(market, list(put), trade('1', 'OIL', 'ICARUS-H', 'CEDAR-H', 1, '60000'), closeAt({ OIL: '60000' }))
      .when(
        trade('2', 'PUT', 'ICARUS-H', 'BRAVO-H', 10, '900'),
        trade('3', 'PUT', 'BRAVO-H', 'ICARUS-H', 10, '200'),
        order('close-out', { account: 'ICARUS-H', instrument: 'PUT', quantity: 10 }),
        fails(),
        closeOut,
        determine(),
      )
      .thenCheck(losses({ index: m(7) })));

  test('what a deposit payer’s margin could not meet is shared by each commodity’s differences', () =>
    given(
      market,
      deposit('ICARUS-H', m(20)),
      order('request-paying-from-deposit', { account: 'ICARUS-H' }),
      order('approve-paying-from-deposit', { account: 'ICARUS-H', ...judgement }),
      trade('1', 'OIL', 'ICARUS-H', 'CEDAR-H', 30, '60000'),
      trade('2', 'SUGAR', 'ICARUS-H', 'CEDAR-H', 10, '60000'),
      closeAt({ OIL: '58000', SUGAR: '58000' }),
    )
      .when(fails(), closeOut, determine())
      // Of 60m and 20m, the deposit met a quarter.
      .thenCheck(losses({ energy: m(45), sugar: m(15) })));

  test('an unpaid special charge is a loss of the service that it was for', () =>
    given(
      market,
      firm('DELTA', ['index', 'energy'], 100),
      trade('1', 'OIL', 'DELTA-H', 'CEDAR-H', 1, '60000'),
      closeAt({ OIL: '60000' }),
      fails(),
      cost('energy', 260),
      share(),
      fails('DELTA'),
      order('close-out-positions', { defaulter: 'DELTA', to: 'CEDAR-H' }),
    )
      .when(determine('DELTA'))
      // The two funds bore 200m, and each firm was charged half of the rest.
      .thenCheck(losses({ energy: m(30) }, 'DELTA')));

  test('only the clearing house reads the origins of a payment', () =>
    given(exercised).thenCheck(async (books) => {
      const last = async (by?: string) =>
        (await books.list('events', { by, type: 'PaymentInstructed' })).findLast(
          ({ data }) => data.participant === 'ICARUS',
        );
      expect(await last()).toMatchObject({
        version: 2,
        data: { origins: { 'ICARUS-H': { index: m(-200), energy: m(-1) } } },
      });
      expect((await last('ICARUS')).data).not.toHaveProperty('origins');
      expect(await last('BRAVO')).toBeUndefined();
    }));

  test.each([
    ['as the first release wrote it', 1],
    ['with too many origins to list', 2],
  ])('a payment %s is traced through its accruals', (_, written) =>
    given(exercised).thenCheck(async (books) => {
      const state = RULEBOOK.initialState();
      for (const { type, data, postings } of await books.list('events')) {
        const { origins, ...unnamed } = data;
        const version = type === 'PaymentInstructed' ? written : RULEBOOK.events.get(type)!.version;
        evolve(RULEBOOK, state, {
          type,
          version,
          data: unnamed,
          postings: postings.map((each: any) => [each.book, each.owner, each.asset, each.amount]),
        });
      }
      expect(state.settlement).toEqual(books.sequencer.state.settlement);
      expect(state.settlement.instructions.get('SI-20250403-ICARUS')?.origins).toHaveLength(2);
    }),
  );
});
