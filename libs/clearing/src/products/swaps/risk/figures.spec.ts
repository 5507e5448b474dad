import type { Books } from '@test/books';
import { given } from '@test/given';
import { intradayRun } from '@test/margin';
import {
  admit,
  clockTo,
  closeAt,
  closeDay,
  deposit,
  future,
  judgement,
  list,
  order,
  trade,
} from '@test/orders';
import {
  clearSwaps,
  closeOn,
  historyOf,
  PLENTY,
  scanMargin,
  swapCurve,
  swapMarket,
  zeroCurve,
} from '@test/swaps';

const M = scanMargin();
const funded = [swapMarket, deposit('ALPHA-H', PLENTY)];
const swap = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H');
/** On the zero curve ALPHA loses ¥1bn by it at once. */
const losing = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '1' });

const marginIs = (account: string, expected: object) => ['swap-margins', { account }, [expected]] as const;
const requirementOf = async (books: Books, account: string) =>
  Number((await books.list('margin-balances', { account }))[0].requirement);

describe('the requirement during the day (IRS-H table 2)', () => {
  it('is nothing, and no less, for a side that has gained more than its margin', () =>
    given(funded)
      .when(losing)
      .thenList(...marginIs('BRAVO-H', { unmarkedLoss: '-1000000000', required: '0' })));

  it("adds the last close's payment while it is unpaid", () =>
    given(funded, losing, closeOn())
      .when(clockTo('12:00:00'))
      .thenCheck(async (books) => {
        const [{ required, initialMargin }] = await books.list('swap-margins', { account: 'ALPHA-H' });
        expect(required - initialMargin).toBe(1e9);
      }));

  it("adds it in the house's intraday run too", () =>
    given(funded, losing, closeOn())
      .when(intradayRun())
      .thenCheck(async (books) => {
        const [{ data }] = (await books.list('events', { type: 'MarginAssessed', by: 'ALPHA' })).slice(-1);
        expect(data.services).toMatchObject([{ unsettledLoss: '1000000000' }]);
      }));

  it('counts nothing as unpaid for an account that receives, though its participant pays on balance', () =>
    given(funded, losing, clearSwaps('A2', 'BRAVO-H', 'ALPHA-C', { fixedRate: '0.5' }), closeOn())
      .when(clockTo('12:00:00'))
      .thenList(...marginIs('ALPHA-C', { unpaid: '0' }))
      .thenList(...marginIs('ALPHA-H', { unpaid: '1000000000' })));

  it('includes a credit add-on (IRS-32)', () =>
    given(funded, order('impose-credit-add-on', { participant: 'ALPHA', percent: '100', ...judgement }))
      .when(swap)
      .thenList(...marginIs('ALPHA-H', { addOn: String(M), required: String(2 * M) })));

  it('stays at what the last close required, until the next, after the swap is offset', () =>
    given(funded, swap, closeOn())
      .when(clearSwaps('A2', 'BRAVO-H', 'ALPHA-H'))
      .thenList(...marginIs('ALPHA-H', { required: '0' }))
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ requirement: String(M) }]));
});

describe('the standing requirement (IRS-49(1)(3))', () => {
  const tooLarge = clearSwaps('A2', 'ALPHA-H', 'BRAVO-H', { notional: '5000000000000', fixedRate: '2' });

  it.each([
    ["is the last close's when noon's is higher", '-1', String(M)],
    ["is noon's when that is lower", '2', '0'],
  ])('%s', (_, rate, standingRequirement) =>
    given(swapMarket, deposit('ALPHA-H', String(M)), swap, closeOn())
      .when(swapCurve({ '1Y': rate }, { snapshot: 'intraday' }), clockTo('12:00:00'), tooLarge)
      .thenRefused('swap-margin-short', 'IRS-49', { account: 'ALPHA-H', standingRequirement }),
  );
});

describe('an account with futures as well', () => {
  const holding = [
    ['ALPHA', 'BRAVO'].map((firm) => admit(firm, { qualifications: ['swaps', 'index'] })),
    [
      zeroCurve,
      deposit('BRAVO-H', PLENTY),
      list(future),
      trade('T1', 'FUT', 'ALPHA-C', 'BRAVO-H', 1, '35000'),
    ],
    closeAt({ FUT: '35000' }),
  ];
  const doubled = order('raise-margin', { participant: 'ALPHA', percent: '100', ...judgement });

  it.each([
    ['what they leave', [], 1000, '1000'],
    ['what they and their add-on leave', doubled, 1000, '1000'],
    ['nothing if they are not covered', [], -1000, '0'],
  ])('has for its swaps, of its deposit, %s', (_, measure, beyond, deposited) =>
    given(holding, measure, closeAt({ FUT: '35000' })).thenCheck(async (books) => {
      const { rejection } = await books.attempt(
        deposit('ALPHA-C', String((await requirementOf(books, 'ALPHA-C')) + beyond)),
        clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', { start: '2025-04-07' }),
      );
      expect(rejection?.figures).toMatchObject({ deposited });
    }),
  );

  it("has a measure's add-on for the swaps alone counted in their requirement (SEC-29-2)", () =>
    given(holding, doubled, deposit('ALPHA-C', PLENTY))
      .when(clearSwaps('A1', 'ALPHA-C', 'BRAVO-H'))
      .thenCheck(async (books) => {
        const [{ initialMargin, addOn, required }] = await books.list('swap-margins', { account: 'ALPHA-C' });
        expect([Number(addOn), Number(required)]).toEqual([Number(initialMargin), 2 * initialMargin]);
      }));
});

describe('a dollar swap, at ¥150', () => {
  const dollars = [swapCurve({ '1Y': '0' }, { currency: 'USD' }), historyOf('USDJPY', [150])];
  // $1m × 4% × 368/360 is $40,888.888…
  const dollarSwap = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', {
    currency: 'USD',
    notional: '1000000',
    fixedRate: '4',
  });

  it('counts its loss in yen', () =>
    given(funded, dollars)
      .when(dollarSwap)
      .thenList(...marginIs('ALPHA-H', { unmarkedLoss: '6133333' })));

  it('once marked counts what is unpaid in yen, rounded up, and no further loss', () =>
    given(funded, dollars, dollarSwap, closeDay)
      .when(clockTo('12:00:00'))
      .thenList(...marginIs('ALPHA-H', { unmarkedLoss: '0', unpaid: '6133334' })) // 40,888.89 × 150 = 6,133,333.5
      .thenCheck(async (books) =>
        expect(await books.ask('swap-return-claims', { account: 'ALPHA-H' })).toMatchObject({
          unpaid: '6133334',
        }),
      ));

  it('is valued to the nearest cent', () =>
    given(funded, dollars, dollarSwap).thenCheck(async (books) => {
      const [{ swapId }] = await books.list('swaps', { account: 'ALPHA-H' });
      expect(await books.ask('swap-valuation', { account: 'ALPHA-H', swapId })).toMatchObject({
        value: '-40888.89',
      });
    }));

  it('is transferred beside a yen swap, each with its own value', () =>
    given(funded, dollars, dollarSwap, clearSwaps('A2', 'ALPHA-H', 'BRAVO-H', { fixedRate: '1' }), closeOn())
      .when(deposit('ALPHA-C', PLENTY))
      .thenCheck(async (books) => {
        const swapIds = (await books.list('swaps', { account: 'ALPHA-H' })).map(({ swapId }) => swapId);
        await books.run(order('transfer-swaps', { from: 'ALPHA-H', to: 'ALPHA-C', swapIds }));
      })
      .thenList('balances', { book: 'swap-variation', owner: 'ALPHA-C' }, [
        { asset: 'JPY', amount: '1000000000' },
        { asset: 'USD', amount: '40888.89' },
      ]));

  it('is held to the limit of notional in yen (IRS-49)', () =>
    given(swapMarket, dollars)
      .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { currency: 'USD', notional: '800000000' })) // ¥120bn, against ¥110bn
      .thenRefused('swap-margin-short', 'IRS-49', { failed: ['notional'] }));
});
