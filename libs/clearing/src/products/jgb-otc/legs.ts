import {
  add,
  big,
  compareText,
  decimal,
  entryOf,
  type Numeric,
  type Place,
  type Posting,
} from '@seisan/kernel';
import { holdingsOf, ownersIn } from '../../house/books/balances';
import { YEN } from '../../house/books/chart';
import type { WithJgbOtc } from './define';
import type { Leg } from './leg';

export type { Leg };

/** The least face value of a JGB. */
export const FACE_UNIT = 50_000;

/** Yen. Issues are allocated a unit at a time, so that what is delivered always equals what is collected. */
export const BASKET_UNIT = 10_000_000;

const LEGS = 'jgb-otc:';
const COUPONS = 'jgb-otc-coupon:';
const BASKET = 'basket:';

/** By account: variation margin that it has paid, or if negative holds. */
export const JGB_VARIATION_BOOK = 'jgb-otc-variation';

export function basketAsset(basket: string): string {
  return `${BASKET}${basket}`;
}

export function basketIn({ asset }: Pick<Leg, 'asset'>): string | undefined {
  return asset.startsWith(BASKET) ? asset.slice(BASKET.length) : undefined;
}

export function isIssueLeg(leg: Leg): boolean {
  return leg.asset !== YEN && basketIn(leg) === undefined;
}

export function readLegBook(book: string): Pick<Leg, 'date' | 'coupon'> | undefined {
  if (book.startsWith(LEGS)) return { date: book.slice(LEGS.length) };
  return book.startsWith(COUPONS) ? { date: book.slice(COUPONS.length), coupon: true } : undefined;
}

export function placeFor(account: string, { date, coupon }: Pick<Leg, 'date' | 'coupon'>): Place {
  return [`${coupon ? COUPONS : LEGS}${date}`, account];
}

export function times(legs: readonly Leg[], factor: Numeric): Leg[] {
  return legs.map((leg) => ({ ...leg, amount: decimal(big(leg.amount).times(factor)) }));
}

/** One leg for each day and asset, without those that cancel out. */
export function netted(legs: readonly Leg[]): Leg[] {
  const nets = new Map<string, Leg>();
  for (const leg of legs) {
    const key = `${leg.date} ${leg.asset} ${leg.coupon ?? false}`;
    nets.set(key, { ...leg, amount: add(nets.get(key)?.amount ?? '0', leg.amount) });
  }
  return [...nets.values()].filter(({ amount }) => amount !== '0');
}

export function takeOn(account: string, legs: readonly Leg[]): Posting[] {
  return legs
    .filter(({ amount }) => amount !== '0')
    .map((leg) => [...placeFor(account, leg), leg.asset, leg.amount]);
}

export function giveUp(account: string, legs: readonly Leg[]): Posting[] {
  return takeOn(account, times(legs, -1));
}

export function legBooks({ balances }: WithJgbOtc): [book: string, terms: Pick<Leg, 'date' | 'coupon'>][] {
  return [...balances.keys()].flatMap((book) => {
    const terms = readLegBook(book);
    return terms ? [[book, terms] as [string, typeof terms]] : [];
  });
}

/** Memory holds balances in the order that they arose, on which no decision may depend. */
function inOrder(a: Leg, b: Leg): number {
  return compareText(a.date, b.date) || compareText(a.asset, b.asset) || (a.coupon ? 1 : -1);
}

/** Earliest first. */
export function legsOf(state: WithJgbOtc, account: string): Leg[] {
  return legBooks(state)
    .flatMap(([book, terms]) =>
      Array.from(holdingsOf(state.balances, book, account), ([asset, amount]) => ({
        ...terms,
        asset,
        amount,
      })),
    )
    .sort(inOrder);
}

export function legsByAccount(state: WithJgbOtc): Map<string, Leg[]> {
  const byAccount = new Map<string, Leg[]>();
  for (const [book, terms] of legBooks(state)) {
    for (const [account, holdings] of ownersIn(state.balances, book)) {
      const legs = entryOf(byAccount, account, () => []);
      for (const [asset, amount] of holdings) legs.push({ ...terms, asset, amount });
    }
  }
  for (const legs of byAccount.values()) legs.sort(inOrder);
  return byAccount;
}

/** Those with an obligation, variation margin, or trades that have netted to nothing. */
export function nettingAccounts(state: WithJgbOtc): Set<string> {
  const books = [JGB_VARIATION_BOOK, ...legBooks(state).map(([book]) => book)];
  return new Set([
    ...books.flatMap((book) => [...ownersIn(state.balances, book).keys()]),
    ...state.jgbOtc.turnover.keys(),
  ]);
}
