import type { Books } from './books';
import { judgement, order, trade } from './orders';

/** Whole yen, from millions. */
export const m = (millions: number) => String(Math.round(millions * 1e6));

const step =
  (command: string) =>
  (participant = 'ICARUS', more: object = {}) =>
    order(command, { participant, ...more });

export const fails = (participant = 'ICARUS') => step('declare-default')(participant, judgement);
export const setOff = step('set-off-default');
export const determine = step('determine-loss');
export const allocate = step('allocate-loss');
export const resolve = step('resolve-default');
export const share = (participant = 'ICARUS') => [determine(participant), allocate(participant)];

export const cost = (service: string, millions: number, participant = 'ICARUS') =>
  step('record-default-cost')(participant, { service, amount: m(millions), ...judgement });

export const recover = (millions: number, more: object = {}, participant = 'ICARUS') =>
  step('record-recovery')(participant, { amount: m(millions), reference: 'Dividend', ...more });

/** A round trip that leaves no position, in a future of multiplier 1,000: so many millions go to the winner. */
export const loses = (loser: string, winner: string, millions: number, instrument = 'FUT') => [
  (tradeDate: string) => [
    trade(`${loser}>${winner}>${instrument}`, instrument, loser, winner, millions, '35000', { tradeDate }),
    trade(`${loser}<${winner}<${instrument}`, instrument, winner, loser, millions, '34000', { tradeDate }),
  ],
  [loser, winner].map((account) => order('close-out', { account, instrument, quantity: millions })),
];

/** Checks every row of a list of charges, as `"tier participant": millions`. */
export const charges =
  (
    expected: Record<string, number>,
    query: object = {},
    { list = 'default-charges', field = 'amount' } = {},
  ) =>
  async (books: Books) => {
    const rows = (await books.list(list, query)).filter((row) => row[field] !== '0');
    expect(rows.map((row) => [`${row.tier} ${row.participant}`, row[field]])).toEqual(
      Object.entries(expected).map(([key, millions]) => [key, m(millions)]),
    );
  };
