import type { Books } from './books';
import { register } from './cash-orders';
import { closeAt, judgement, order, type Orders } from './orders';

/** What can happen to business while it is open, as tests say it. */

export const closure = (date: string) => order('declare-closure', { date, ...judgement });

export const postpone = (date: string, to: string, scope: object = {}) =>
  order('postpone-settlement', { date, to, ...scope, ...judgement });

export const extend = (time: string, scope: object) => (date: string) =>
  order('change-deadline', { date, time, ...scope, ...judgement });

/** It takes effect two business days after its ex-date. */
export const split = (sharesBefore: number, sharesAfter: number, terms: object = {}) =>
  order('announce-split', {
    underlying: 'S1',
    exDate: '2025-04-02',
    sharesBefore,
    sharesAfter,
    ...terms,
    ...judgement,
  });

export const dividend = (recordDate: string, amount = '30') =>
  order('announce-dividend', { instrument: 'S1', recordDate, paymentDate: '2025-06-27', amount });

export const buyIn = (participant: string, quantity: number, instrument = 'S1') =>
  order('request-buy-in', { participant, instrument, quantity }, participant);

/** A JGB that accrues a sen a day, and pays ¥1.825 for ¥100 every six months. */
export const senADay = (maturity: string, terms: object = {}) =>
  register('B', { class: 'jgb', tradingUnit: 50_000, coupon: '3.65', maturity, ...terms });

export const closes = (days: number, prices: Record<string, string>): Orders =>
  Array.from({ length: days }, () => closeAt(prices));

/** Sends a command about the first instruction that a query finds. */
export async function about(books: Books, command: string, query: object, fields: object = {}) {
  const [{ id }] = await books.list('settlement-instructions', query);
  return books.attempt(order(command, { instruction: id, ...fields }));
}

export async function expectList(books: Books, list: string, query: object, items: object[]) {
  expect(await books.list(list, query)).toMatchObject(items);
}

/** What each participant receives on the open day, over all its instructions. Negative: pays. */
export const netsToday = (expected: Record<string, number>) => async (books: Books) => {
  const nets: Record<string, number> = {};
  for (const { participant, direction, amount } of await books.list('settlement-instructions', {
    valueDate: books.today,
  }))
    if (amount) nets[participant] = (nets[participant] ?? 0) + (direction === 'pay' ? -amount : +amount);
  expect(nets).toEqual(expected);
};
