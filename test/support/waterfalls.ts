import { m } from './defaults';
import { admit, amend, deposit, future, list } from './orders';

/** Markets with small reserves and round funds, for following a loss through to the survivors. */

export const setting = (parameter: string, value: unknown, from = '2025-04-01') =>
  amend(parameter, value, from);

export const fundOf = (fund: string, millions: number, from?: string) =>
  setting(`${fund}-fund`, { minimum: m(millions), groupsCovered: 2, meanMonths: 0 }, from);

export const noReserves = [
  'securities',
  'commodity',
  'jgb-otc',
  'jgb-otc-second',
  'swaps',
  'swaps-second',
].map((name) => setting(`${name}-reserve`, '0'));

/** Admitted, with so many millions of yen in the clearing fund. */
export const firm = (id: string, qualifications: string[], fund = 0) => [
  admit(id, { qualifications }),
  fund ? deposit(`${id}-H`, m(fund), 'clearing-fund') : [],
];

const commodity = { multiplier: '1000', tick: '10', lastTradingDay: '2025-09-30' };

/** A move of 1,000 in any of them is ¥1m a lot. */
export const futures = [
  list(future),
  list({ ...commodity, instrument: 'OIL', kind: 'energy-cash-future', underlying: 'DUBAI' }),
  list({ ...commodity, instrument: 'SUGAR', kind: 'sugar-future', underlying: 'RAW' }),
];
