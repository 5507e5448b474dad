import type { Decimal } from '@seisan/kernel';
import { balanceOf, holdingsOf, ownersIn } from '../../../house/books/balances';
import type { WithListed } from '../define';
import type { Position } from '../positions';
import { seriesOf } from '../series';
import { Series } from '../terms';
import { NIGHT_BOOKS } from './books';

export interface NightPosition extends Position {
  /** Yen: purchases less sales, each at its own price. */
  readonly value: Decimal;
}

export function nightPositionOf(state: WithListed, account: string, series: Series): NightPosition {
  const { instrument } = series;
  const lotsIn = (book: string): number =>
    Math.abs(Number(balanceOf(state.balances, book, account, instrument)));
  const value = state.listed.nightValues.get(account)?.get(instrument) ?? '0';
  return { account, series, long: lotsIn(NIGHT_BOOKS.long), short: lotsIn(NIGHT_BOOKS.short), value };
}

/** In instrument order. */
export function nightPositionsOf(state: WithListed, account: string): NightPosition[] {
  const instruments = [
    ...holdingsOf(state.balances, NIGHT_BOOKS.long, account).keys(),
    ...holdingsOf(state.balances, NIGHT_BOOKS.short, account).keys(),
    ...(state.listed.nightValues.get(account)?.keys() ?? []),
  ];
  return [...new Set(instruments)]
    .sort()
    .map((each) => nightPositionOf(state, account, seriesOf(state, each)));
}

export function accountsWithNightTrades({ balances, listed }: WithListed): Set<string> {
  return new Set([
    ...ownersIn(balances, NIGHT_BOOKS.long).keys(),
    ...ownersIn(balances, NIGHT_BOOKS.short).keys(),
    ...listed.nightValues.keys(),
  ]);
}

export function allNightPositions(state: WithListed): NightPosition[] {
  return [...accountsWithNightTrades(state)].flatMap((account) => nightPositionsOf(state, account));
}
