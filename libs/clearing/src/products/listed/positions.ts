import { type DomainEvent, negate, type Posting, type StagePlan } from '@seisan/kernel';
import { balanceOf, holdingsOf, ownersIn } from '../../house/books/balances';
import { BOOKS } from '../../house/books/chart';
import { planInGroups } from '../../house/day/plans';
import type { Side } from '../../house/trades/sides';
import type { WithListed } from './define';
import { NIGHT_BOOKS } from './night/books';
import { seriesOf } from './series';
import type { Series } from './terms';

/** Gross: both sides stand until a close-out is declared. */
export interface Position<S extends Series = Series> {
  readonly account: string;
  readonly series: S;
  readonly long: number;
  readonly short: number;
}

export function positionOf<S extends Series>(
  { balances }: WithListed,
  account: string,
  series: S,
): Position<S> {
  const lotsIn = (book: string): number =>
    Math.abs(Number(balanceOf(balances, book, account, series.instrument)));
  return { account, series, long: lotsIn(BOOKS.long), short: lotsIn(BOOKS.short) };
}

/** In instrument order, so that a sum of floats over them is the same on every run. */
export function positionsOf(state: WithListed, account: string): Position[] {
  const held = (book: string): Iterable<string> => holdingsOf(state.balances, book, account).keys();
  return [...new Set([...held(BOOKS.long), ...held(BOOKS.short)])]
    .sort()
    .map((instrument) => positionOf(state, account, seriesOf(state, instrument)));
}

export function accountsWithPositions({ balances }: WithListed): Set<string> {
  return new Set([...ownersIn(balances, BOOKS.long).keys(), ...ownersIn(balances, BOOKS.short).keys()]);
}

/** Names a position as a unit of long work. */
export function unitOfPosition({ account, series }: Position): string {
  return `${series.instrument} ${account}`;
}

/** The accounts with a position in each series that passes a test, in order. A series with none is left out. */
export function holdersIn<S extends Series>(
  state: WithListed,
  test: (series: Series) => series is S,
): Map<S, string[]>;
export function holdersIn(state: WithListed, test: (series: Series) => boolean): Map<Series, string[]>;
export function holdersIn(state: WithListed, test: (series: Series) => boolean): Map<Series, string[]> {
  const wanted = [...state.listed.series.values()].filter(test);
  const holders = new Map(wanted.map(({ instrument }): [string, string[]] => [instrument, []]));
  for (const account of holders.size > 0 ? [...accountsWithPositions(state)].sort() : []) {
    for (const book of [BOOKS.long, BOOKS.short]) {
      const held = holdingsOf(state.balances, book, account);
      // Either may hold tens of thousands, so the shorter is looked up in the longer.
      const [few, many] = held.size < holders.size ? [held, holders] : [holders, held];
      for (const instrument of few.keys()) {
        const accounts = many.has(instrument) ? holders.get(instrument) : undefined;
        if (accounts && accounts.at(-1) !== account) accounts.push(account);
      }
    }
  }
  const held = wanted.map((series): [Series, string[]] => [series, holders.get(series.instrument) ?? []]);
  return new Map(held.filter(([, accounts]) => accounts.length > 0));
}

/** The positions in the few series that pass a test. */
export function positionsIn(state: WithListed, test: (series: Series) => boolean): Position[] {
  return [...holdersIn(state, test)].flatMap(([series, accounts]) =>
    accounts.map((account) => positionOf(state, account, series)),
  );
}

/** Goes through positions in order of series and account. See `planInGroups` for what `run` may do. */
export function planByPosition<S extends Series>(
  state: WithListed,
  holders: ReadonlyMap<S, readonly string[]>,
  run: (position: Position<S>) => readonly DomainEvent[],
): StagePlan {
  return planInGroups(
    Array.from(holders, ([series, members]) => ({
      name: series.instrument,
      members,
      run: (account: string) => run(positionOf(state, account, series)),
    })),
  );
}

/** Lots on one side that no declaration of exercise or waiver has spoken for. */
export function freeLots(state: WithListed, { account, series, long, short }: Position, side: Side): number {
  if (side === 'sell') return short;
  const declared = state.listed.declarations.get(series.instrument)?.get(account);
  return long - (declared?.exercised ?? 0) - (declared?.waived ?? 0);
}

/** Adds lots to one side of a position, or with a negative number takes them away. */
export function lotsPosting(
  account: string,
  instrument: string,
  side: Side,
  lots: number,
  night?: boolean,
): Posting {
  const books = night ? NIGHT_BOOKS : BOOKS;
  return side === 'buy'
    ? [books.long, account, instrument, String(lots)]
    : [books.short, account, instrument, negate(String(lots))];
}
