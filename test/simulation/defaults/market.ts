import type { Books } from '@test/books';
import { pledge, priced } from '@test/collateral';
import { m } from '@test/defaults';
import { BILLION, jgb, outright } from '@test/jgb-otc';
import { stress } from '@test/margin';
import { admit, closeDay, deposit, order, type Orders, trade } from '@test/orders';
import { clearSwaps, fixing, PLENTY, swapCurve } from '@test/swaps';
import { fundOf, futures, setting } from '@test/waterfalls';
import type { World } from '../model/world';

export const SERVICES = ['cash', 'index', 'energy', 'jgb-otc', 'swaps'];
export const DOOMED = ['WAX1', 'WAX2', 'WAX3'];

/** RAVEN takes over whatever a defaulter leaves. PLOVER keeps its fund in shares, so it pays its share of one in cash. */
export const QUALIFIED: Record<string, string[]> = {
  OSPREY: ['cash', 'index'],
  PLOVER: ['energy'],
  QUAIL: ['jgb-otc', 'swaps'],
  RAVEN: SERVICES,
  ...Object.fromEntries(DOOMED.map((firm) => [firm, SERVICES])),
};

/** By instrument: the factor that a scenario names for it. */
export const FACTORS = { FUT: 'NK225', OIL: 'DUBAI', MOTOR: 'MOTOR', ZERO: 'ZERO' };

/** Three firms that will fail, with business in every service, and the prices that it is marked at. */
export class Market {
  readonly prices: Record<string, number> = { FUT: 40_000, OIL: 60_000, MOTOR: 2000, ZERO: 100 };
  /** By firm: the face value of JGBs that it has bought. */
  readonly bought: Record<string, number> = {};
  swapRate = 0;

  constructor(private readonly draws: World['draws']) {}

  setUp(edition: string): Orders {
    const { draws } = this;
    const lots = () => draws.between(1, 20);
    return [
      setting('securities-waterfall', edition),
      ['securities', 'commodity', 'jgb-otc', 'jgb-otc-second', 'swaps', 'swaps-second'].map((name) =>
        setting(`${name}-reserve`, m(draws.between(0, 8))),
      ),
      ['commodity', 'jgb-otc', 'swaps'].map((fund) => fundOf(fund, 10)),
      Object.entries(QUALIFIED).map(([firm, qualifications]) => admit(firm, { qualifications })),
      [stress('STILL', '0', { fundsOnly: true }), futures, jgb('ZERO'), priced('PAPER', 'share', '1000')],
      order('register-security', { instrument: 'MOTOR', name: 'Example Motor', class: 'share' }),
      [this.recordPrices(), pledge('PAPER', 30_000, 'clearing-fund', 'PLOVER-H')],
      ['OSPREY', 'QUAIL', 'RAVEN', ...DOOMED].map((firm) =>
        deposit(`${firm}-H`, m(draws.between(10, 50)), 'clearing-fund'),
      ),
      deposit('QUAIL-H', PLENTY),
      DOOMED.map((firm) => [
        [deposit(`${firm}-H`, m(draws.oneOf([10, 10, 900]))), deposit(`${firm}-C`, m(draws.between(1, 30)))],
        clearSwaps(`${firm}S`, `${firm}-H`, 'QUAIL-H', { notional: String(BILLION), paysFixed: false }),
        trade(`${firm}F`, 'FUT', `${firm}-H`, 'OSPREY-H', lots(), '40000'),
        trade(`${firm}C`, 'FUT', `${firm}-C`, 'OSPREY-H', lots(), '40000'),
        trade(`${firm}O`, 'OIL', `${firm}-H`, 'PLOVER-H', lots(), '60000'),
        outright(`${firm}J`, `${firm}-H`, 'QUAIL-H', {
          face: (this.bought[firm] = draws.between(1, 5) * BILLION),
          settlementDate: '2025-07-01',
        }),
      ]),
      this.close(),
    ];
  }

  recordPrices(): Orders {
    const prices = Object.entries({ ...this.prices, PAPER: 1000 }).map(([instrument, price]) => ({
      instrument,
      price: String(price),
    }));
    return [(date) => order('record-prices', { date, prices }), swapCurve({ '1Y': String(this.swapRate) })];
  }

  close(): Orders {
    return [this.recordPrices(), fixing('0'), closeDay];
  }

  /** Draws a scenario, mostly against the buyers, and moves the prices by it. */
  shock(): string {
    const moves = Object.entries(FACTORS).map(([instrument, factor]) => {
      const percent = this.draws.oneOf(instrument === 'ZERO' ? [-2, -1, 1] : [-20, -10, -10, 10]);
      this.prices[instrument] = Number(((this.prices[instrument] * (100 + percent)) / 100).toFixed(8));
      return `${factor}:${percent}`;
    });
    return moves.join();
  }
}

export const sum = (amounts: (string | number)[]) =>
  amounts.reduce<number>((total, each) => total + Number(each), 0);

export const totalOf = (rows: any[], field = 'amount') => sum(rows.map((row) => row[field]));

/** The open payments of a firm, a receipt positive. */
export async function openPayments(books: Books, participant: string) {
  const rows = await books.list('settlement-instructions', { participant });
  return rows
    .filter(
      ({ status, amount }) => amount !== undefined && ['pending', 'overdue', 'withheld'].includes(status),
    )
    .map((row) => ({ ...row, yen: row.direction === 'pay' ? -Number(row.amount) : Number(row.amount) }));
}
