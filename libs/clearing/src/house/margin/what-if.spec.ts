import { given } from '@test/given';
import { crashThenCalm, history, intradayPrices, model, stress } from '@test/margin';
import { closeAt, closeDay, deposit, future, list, market, order, prices, put, trade } from '@test/orders';

const held = [market, deposit('ALPHA-H', '9000000'), trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000')];
const margined = [held, closeAt({ FUT: '35000' })];
const buying = (quantity: number, overrides: object = {}) => ({
  account: 'ALPHA-H',
  trades: [{ instrument: 'FUT', side: 'buy', quantity, ...overrides }],
});

/** Forty months of one future, a lot in each, which together are the same ¥70m as `held`. */
const months = Array.from({ length: 40 }, (_, each) => `M${each}`);
const allAt = (price: string) => Object.fromEntries(['FUT', ...months].map((name) => [name, price]));
const spread = [
  market,
  months.map((instrument) => [
    list(future, { instrument, multiplier: '50' }),
    trade(instrument, instrument, 'ALPHA-H', 'BRAVO-H', 1, '35000'),
  ]),
];

describe('what-if', () => {
  it("gives the margin after the trades, at the last close's prices, and records nothing", () =>
    given(margined).thenCheck(async (books) => {
      const { position } = books.sequencer;
      expect(await books.ask('what-if', buying(1), 'ALPHA')).toMatchObject({
        requirement: '12600000',
        lastAssessed: '8400000',
        excess: '-3600000',
      });
      expect(await books.ask('what-if', buying(2, { side: 'sell' }))).toMatchObject({ requirement: '0' });
      expect(books.sequencer.position).toBe(position);
    }));

  it('takes prices given with it before intraday prices, and those before the last close', () =>
    given(margined, intradayPrices({ FUT: '30000' })).thenCheck(async (books) => {
      expect(await books.ask('what-if', buying(1))).toMatchObject({ requirement: '10800000' });
      const supposed = { ...buying(1), prices: [{ instrument: 'FUT', price: '40000' }] };
      expect(await books.ask('what-if', supposed)).toMatchObject({ requirement: '14400000' });
    }));

  it("needs a price for what has never had one, which the trade's will do for", () =>
    given(held).thenCheck(async (books) => {
      expect(await books.ask('what-if', buying(1))).toMatchObject({
        code: 'price-missing',
        figures: { missing: ['FUT'] },
      });
      expect(await books.ask('what-if', buying(1, { price: '30000' }))).toMatchObject({
        requirement: '10800000',
      });
    }));

  it("refuses another's account, and what is not known or not a price", () =>
    given(margined).thenCheck(async (books) => {
      const codeOf = async (body: object, by?: string) => (await books.ask('what-if', body, by)).code;
      expect(await codeOf(buying(1), 'BRAVO')).toBe('forbidden');
      expect(await codeOf({ account: 'NOBODY-H' })).toBe('unknown-account');
      expect(await codeOf(buying(1, { instrument: 'NONE' }))).toBe('unknown-instrument');
      expect(await codeOf(buying(1, { price: '0' }))).toBe('price-out-of-range');
    }));

  it.each([
    ['small', held],
    ['large', spread],
  ])('is never stale, for a %s account', (_, positions) =>
    given(
      positions,
      model(),
      history(crashThenCalm),
      closeAt(positions === held ? { FUT: '35000' } : allAt('35000'), '36000'),
    ).thenCheck(async (books) => {
      const after = async (...orders: any[]) => {
        await books.run(orders);
        return (await books.ask('what-if', { account: 'ALPHA-H' })).requirement;
      };
      expect(await after()).toBe('10500000');
      const corrected = { underlying: 'NK225', closes: [{ date: '2025-03-19', price: '25200' }] };
      expect(await after(order('record-history', corrected))).toBe('14000000'); // (30% + 10%) / 2
      expect(await after(stress('CRASH', '-40'))).toBe('24500000');
      expect(await after(model({ worstScenarios: 1 }, books.today))).toBe('28000000');
      expect(await after(intradayPrices(positions === held ? { FUT: '17500' } : allAt('17500')))).toBe(
        '14000000',
      );
      expect(await after(trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-H', 1, '17500'))).toBe('7000000');
    }),
  );

  it('follows a large account as positions end, come back and are added, and then as a new one is priced again', () =>
    given(spread, closeAt(allAt('35000'))).thenCheck(async (books) => {
      const after = async (...orders: any[]) => {
        await books.run(orders);
        return (await books.ask('what-if', { account: 'ALPHA-H' })).requirement;
      };
      // Each month is 12% of 35,000 × 50, or ¥210,000.
      expect(await after()).toBe('8400000');
      const closeOut = order('close-out', { account: 'ALPHA-H', instrument: 'M3', quantity: 1 });
      expect(await after(trade('T1', 'M3', 'BRAVO-H', 'ALPHA-H', 1, '35000'), closeOut)).toBe('8190000');
      expect(await after(trade('T2', 'M3', 'ALPHA-H', 'BRAVO-H', 2, '35000'))).toBe('8610000');
      expect(await after(trade('T3', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'))).toBe('12810000');
      expect(await after(intradayPrices({ FUT: '17500' }))).toBe('10710000');
    }));

  it('foretells the close for a large portfolio, though it adds up only what has changed', () => {
    const names = Array.from({ length: 40 }, (_, each) => `P${each}`);
    const quotes = Object.fromEntries(names.map((name) => [name, { price: '500', volatility: '25' }]));
    return given(
      market,
      model(),
      history(crashThenCalm),
      names.map((instrument, each) => [
        list(put, { instrument, strike: String(30000 + 125 * each) }),
        trade(instrument, instrument, 'BRAVO-H', 'ALPHA-H', each + 1, '500'),
      ]),
      prices({ ...quotes, FUT: '36000' }, '36000'),
    ).thenCheck(async (books) => {
      const before = await books.ask('what-if', { account: 'ALPHA-H' });
      const trades = [
        { instrument: 'P9', side: 'buy', quantity: 10 },
        { instrument: 'P20', side: 'buy', quantity: 3 },
        { instrument: 'FUT', side: 'sell', quantity: 7 },
      ];
      const { requirement } = await books.ask('what-if', { account: 'ALPHA-H', trades });
      await books.run(
        trade('T1', 'P9', 'ALPHA-H', 'BRAVO-H', 10, '500'),
        trade('T2', 'P20', 'ALPHA-H', 'BRAVO-H', 3, '500'),
        trade('T3', 'FUT', 'BRAVO-H', 'ALPHA-H', 7, '36000'),
        closeDay,
      );
      const [explained] = await books.list('margin-explanations', { account: 'ALPHA-H' });
      expect(requirement).not.toBe(before.requirement);
      expect(explained.requirement).toBe(requirement);
      expect(explained.shares.reduce((sum: number, { share }: any) => sum + Number(share), 0)).toBe(
        Number(requirement),
      );
    });
  });
});
