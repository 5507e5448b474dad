import { SeededDraws } from '@seisan/kernel';
import { Books } from '@test/books';
import { register } from '@test/cash-orders';
import { BILLION, jgb, jgbPrices, outright, repo } from '@test/jgb-otc';
import {
  admit,
  amend,
  closeDay,
  clockTo,
  deposit,
  future,
  judgement,
  list,
  order,
  type Orders,
  prices,
  put,
  trade,
} from '@test/orders';
import { clearSwaps, fixing, PLENTY, swapCurve } from '@test/swaps';
import Big from 'big.js';

/** Each story is told twice: with a trade reported wrongly and put right later, and with no mistake. */

interface Terms {
  price: string;
  quantity: number;
}

interface Product {
  terms(draws: SeededDraws): Terms;
  report(tradeId: string, terms: Terms): Orders;
  /** The days after its own on which it can still be cancelled. */
  days: number;
  listed?: true;
}

const SEEDS = Number(process.env.SEISAN_TEST_SEEDS ?? 4);
const FIRMS = ['ALPHA', 'BRAVO', 'CEDAR'];
const FEE = { name: 'Any trade', activity: 'trade', perTrade: '3', perLot: '2', basisPoints: '0.1' };
const PARTIES = ['ALPHA-H', 'BRAVO-H'] as const;

const exchangeTraded = (instrument: string, level: number, unit: number, days: number): Product => ({
  terms: (draws) => ({
    price: String(level + 10 * draws.between(-9, 9)),
    quantity: unit * draws.between(3, 9),
  }),
  report: (tradeId, { price, quantity }) => trade(tradeId, instrument, ...PARTIES, quantity, price),
  days,
});

const PRODUCTS: Record<string, Product> = {
  future: { ...exchangeTraded('FUT', 35_000, 1, 3), listed: true },
  option: { ...exchangeTraded('PUT', 300, 1, 3), listed: true },
  share: exchangeTraded('KAPPA', 2000, 100, 1),
  'OTC JGB': {
    terms: (draws) => ({ price: `99.${draws.between(10, 99)}`, quantity: BILLION * draws.between(1, 5) }),
    report: (id, { price, quantity: face }) =>
      outright(id, ...PARTIES, { price, face, settlementDate: '2025-04-07' }),
    days: 2,
  },
  repo: {
    terms: (draws) => ({ price: `0.${draws.between(10, 99)}`, quantity: BILLION * draws.between(1, 5) }),
    report: (id, { price: rate, quantity: face }) =>
      repo(id, ...PARTIES, { rate, face, startDate: '2025-04-07' }),
    days: 2,
  },
  swap: {
    terms: (draws) => ({ price: `0.${draws.between(10, 99)}`, quantity: BILLION * draws.between(1, 5) }),
    report: (id, { price, quantity }) =>
      clearSwaps(id, ...PARTIES, { fixedRate: price, notional: String(quantity) }),
    days: 3,
  },
};

const SET_UP = [
  amend('fee-schedule', { rates: [FEE], monthly: [] }, '2025-04-01'),
  FIRMS.map((firm) => admit(firm, { qualifications: ['index', 'cash', 'jgb-otc', 'swaps'] })),
  [
    list(future),
    list(put),
    register('KAPPA'),
    jgb('ZERO'),
    jgbPrices({ ZERO: '100' }),
    swapCurve({ '1Y': '0.5' }),
  ],
  PARTIES.map((account) => deposit(account, PLENTY)),
];

function anyClose(draws: SeededDraws): Orders {
  const [FUT, ZERO] = [String(35_000 + 10 * draws.between(-30, 30)), `99.${draws.between(10, 99)}`];
  const curve = swapCurve({ '1Y': `0.${draws.between(40, 60)}` });
  return [prices({ FUT, PUT: '300', KAPPA: '2000', ZERO }), fixing('0'), curve, closeDay];
}

/** What ALPHA does with trade X, if there is one, beside trades 1 and 2. Each step means the same in both tellings. */
function anyManagement(draws: SeededDraws): (hasX: boolean) => Orders[] {
  const [partOfX, moved, averaged, partOfAverage, restOfAverage, automatic] = Array.from(
    { length: 6 },
    () => draws.between(1, 3) > 1,
  );
  const account = moved ? 'ALPHA-C' : 'ALPHA-H';
  const pass = (tradeId: string, to: string, quantity?: number) => [
    order('give-up', { tradeId, side: 'buy', to, quantity }, 'ALPHA'),
    order('take-up', { tradeId, side: 'buy' }),
  ];
  return (hasX) => {
    const tradeIds = hasX ? ['X', '1', '2'] : ['1', '2'];
    return [
      [
        hasX && partOfX ? pass('X', 'CEDAR-H', 2) : [],
        order('set-automatic-close-out', { account: 'BRAVO-H', enabled: automatic }),
      ],
      moved
        ? tradeIds.map((tradeId) => order('move-trade', { tradeId, side: 'buy', to: account }, 'ALPHA'))
        : [],
      averaged ? order('average-trades', { account, side: 'buy', tradeIds, tradeId: 'A' }) : [],
      [
        averaged && partOfAverage ? pass('A', 'CEDAR-C', 3) : [],
        averaged && restOfAverage ? pass('A', 'BRAVO-C') : [],
      ],
    ];
  };
}

/** Positions, open obligations, and the exact money that each participant has been instructed or charged in all. */
async function outcomeOf(story: Orders) {
  const books = await Books.open();
  try {
    await books.run(SET_UP, story);
    const balances = (await books.list('balances')).filter(({ owner }) => owner !== 'CCP');
    const isMoneyOf = (firm: string) => (each: any) => each.owner === firm && each.asset === 'JPY';
    const cash = FIRMS.map((firm) =>
      balances
        .filter(isMoneyOf(firm))
        .reduce((sum, { amount }) => sum.plus(amount), new Big(0))
        .toFixed(),
    );
    return { cash, open: balances.filter((each) => !FIRMS.some((firm) => isMoneyOf(firm)(each))) };
  } finally {
    await books.close();
  }
}

describe.each(Object.entries(PRODUCTS))('a mistaken %s trade and its correction', (name, product) => {
  const seeds = Array.from({ length: product.listed ? 2 * SEEDS : SEEDS }, (_, seed) => seed);

  it.each(seeds)('leave the positions and the cash that no mistake would have (seed %i)', async (seed) => {
    const draws = new SeededDraws(`${name} ${seed}`);
    const wrong = product.terms(draws);
    const other = product.terms(draws);
    const right =
      seed % 2 === 0
        ? undefined
        : { ...other, quantity: other.quantity === wrong.quantity ? 2 * other.quantity : other.quantity };
    const beside = ['1', '2'].map((tradeId) => product.report(tradeId, product.terms(draws)));
    const evening = product.listed && draws.between(1, 3) === 1 ? clockTo('17:30:00') : [];
    const sale = product.listed
      ? trade('S', name === 'future' ? 'FUT' : 'PUT', 'BRAVO-H', 'CEDAR-H', 20, other.price)
      : [];
    const manage = product.listed ? anyManagement(draws) : () => [];
    const closes = Array.from({ length: 4 }, () => anyClose(draws));
    const [managedOn, mendedOn] = [draws.between(0, 1), draws.between(0, product.days)];
    const mendedAfterSteps = draws.between(0, 6);

    const tell = (x: Terms | undefined, mending: Orders): Orders => {
      const steps = (mended: boolean) => manage(mended ? right !== undefined : x !== undefined);
      const isMendedBefore = (step: number) =>
        mendedOn < managedOn || (mendedOn === managedOn && mendedAfterSteps <= step);
      const management = steps(false).map((step, place) => [
        mendedOn === managedOn && mendedAfterSteps === place ? mending : [],
        isMendedBefore(place) ? steps(true)[place]! : step,
      ]);
      const isMendedAmongSteps = mendedOn === managedOn && mendedAfterSteps < management.length;
      const days = closes.map((close, day) => [
        day === managedOn ? management : [],
        day === mendedOn && !isMendedAmongSteps ? mending : [],
        close,
      ]);
      return [evening, x ? product.report('X', x) : [], beside, sale, days];
    };
    const mending = order(right ? 'correct-trade' : 'cancel-trade', { tradeId: 'X', ...right, ...judgement });

    const unmistaken = await outcomeOf(tell(right, []));
    expect(unmistaken.cash).not.toEqual(['0', '0', '0']);
    expect(await outcomeOf(tell(wrong, mending))).toEqual(unmistaken);
  });
});
