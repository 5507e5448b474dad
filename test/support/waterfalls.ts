import type { Books } from './books';
import { allocate, determine, m } from './defaults';
import { stress } from './margin';
import { admit, amend, closeDay, deposit, future, list, order } from './orders';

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

/** On 2 April each firm has to keep ¥100m in the fund, and does. */
export const funded = (fund: string, qualifications: string[], ...firms: string[]) => [
  [noReserves, fundOf(fund, 100), stress('CALM', '0')],
  firms.map((id) => firm(id, qualifications, 100)),
  [futures, closeDay],
];

export const closeOut = (defaulter: string, to: string, prices?: Record<string, string>) =>
  order('close-out-positions', {
    defaulter,
    to,
    prices: prices && Object.entries(prices).map(([instrument, price]) => ({ instrument, price })),
  });

/** A provisional loss, allocated. */
export const estimate = (service: string, millions: number, participant = 'ICARUS') => [
  determine(participant, {
    provisional: true,
    expected: [{ account: `${participant}-H`, service, loss: m(millions) }],
  }),
  allocate(participant),
];

export const confirm = (instruction: string) => order('confirm-settlement', { instruction });

/** Checks what a defaulter's own resources left, in millions by service. */
export const losses =
  (expected: Record<string, number>, participant = 'ICARUS') =>
  async (books: Books) =>
    expect((await books.list('defaults', { participant }))[0].losses).toEqual(
      Object.fromEntries(Object.entries(expected).map(([service, millions]) => [service, m(millions)])),
    );
