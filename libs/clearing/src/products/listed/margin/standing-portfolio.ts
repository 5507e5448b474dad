import { type Decimal, known } from '@seisan/kernel';
import { holdingsOf } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import type { Simulation } from '../../../house/margin/model/simulation';
import type { Quotes } from '../../../house/margin/quotes';
import type { WithListed } from '../define';
import type { Series } from '../terms';
import { netLotsIn, netLotsOf } from './listed-lots';
import { ListedTerms } from './model';
import type { Base, Portfolio } from './portfolio';

/** Fewer positions are as quick to add up as to check. */
const WORTH_KEEPING = 32;

/** It is added up afresh once it has taken in this many changes for each position, so that rounding cannot build up. */
const MOST_CHANGED = 1 / 4;

const LOT_BOOKS = [BOOKS.long, BOOKS.short];

/** An account's balances in one book, in the book's order. */
interface BookCopy {
  readonly instruments: readonly string[];
  readonly lots: readonly Decimal[];
}

interface KeptSum {
  /** What it was added up from. A series' terms are replaced when they change. */
  readonly books: readonly BookCopy[];
  readonly series: readonly Series[];
  revision: number;
  readonly quotes: Quotes;
  readonly simulation: Simulation;
  readonly terms: ListedTerms;
  readonly changesTakenIn: number;
  readonly portfolio: Portfolio;
}

type Market = Pick<KeptSum, 'quotes' | 'simulation' | 'terms'>;

/** A book keeps its order and adds at its end, so one walk down both finds what differs without looking anything up. */
function addChanges(changes: Map<string, number>, before: BookCopy, now: ReadonlyMap<string, Decimal>): void {
  const change = (instrument = '', lots: number): unknown =>
    changes.set(instrument, (changes.get(instrument) ?? 0) + lots);
  const { instruments, lots } = before;
  let place = 0;
  now.forEach((held, instrument) => {
    for (; place < lots.length && instruments[place] !== instrument; place++) {
      change(instruments[place], -Number(lots[place]));
    }
    const was = place < lots.length ? lots[place++] : '0';
    if (was !== held) change(instrument, Number(held) - Number(was));
  });
  for (; place < lots.length; place++) change(instruments[place], -Number(lots[place]));
}

/** If it does, what has been checked is not checked again until the next revision. */
function holdsStill(
  standing: KeptSum,
  { listed, marketData }: WithListed,
  { quotes, simulation, terms }: Market,
): boolean {
  if (standing.series.length === 0) return true;
  if (standing.terms !== terms) return false;
  const sameTerms =
    standing.revision === marketData.revision ||
    standing.series.every((series) => listed.series.get(series.instrument) === series);
  if (!sameTerms || !simulation.agreesWith(standing.simulation) || !quotes.agreesWith(standing.quotes))
    return false;
  standing.revision = marketData.revision;
  standing.quotes.include(quotes);
  return true;
}

/**
 * Large accounts' positions in one service, already added up, so that a what-if adds only what differs. All that a
 * sum rests on is checked each time it is used. It can differ from a fresh one in a float's last digits, so
 * nothing that is recorded comes from here.
 */
export class StandingPortfolios {
  private readonly byAccount = new WeakMap<object, KeptSum>();

  /** Nothing for a small account, or one with a price missing. */
  of(
    state: WithListed,
    account: string,
    market: Market,
    price: (lots: ReadonlyMap<string, number>, base?: Base) => Portfolio,
  ): Portfolio | undefined {
    const books = LOT_BOOKS.map((book) => holdingsOf(state.balances, book, account));
    const size = books.reduce((sum, book) => sum + book.size, 0);
    const owner = state.membership.accounts.get(account);
    if (!owner || size < WORTH_KEEPING || market.quotes.hasGivenPrices) return undefined;

    let last = this.byAccount.get(owner);
    if (last && !holdsStill(last, state, market)) last = undefined;
    const changes = new Map<string, number>();
    last?.books.forEach((before, place) => addChanges(changes, before, known(books[place], 'a book')));
    if (last && changes.size === 0) return last.portfolio;
    if (last && last.changesTakenIn + changes.size > size * MOST_CHANGED) last = undefined;

    const lotsIn = (instrument: string): number =>
      netLotsIn(state, account, instrument) - (changes.get(instrument) ?? 0);
    const added = last
      ? price(changes, { products: last.portfolio.products, lotsIn })
      : price(netLotsOf(state, account));
    if (added.unpriced.length > 0) return undefined;
    const portfolio = {
      hasPositions: added.hasPositions || (last?.portfolio.hasPositions ?? false),
      holdings: market.simulation.condense([...(last?.portfolio.holdings ?? []), ...added.holdings]),
      products: added.products,
      unpriced: [],
    };
    const earlier = last?.series ?? [];
    // With no series nothing was checked, so nothing is known to agree.
    const quotes = last && earlier.length > 0 ? last.quotes : market.quotes;
    if (quotes !== market.quotes) quotes.include(market.quotes);
    this.byAccount.set(owner, {
      books: books.map((book) => ({ instruments: [...book.keys()], lots: [...book.values()] })),
      series: earlier.concat(
        added.holdings.flatMap(({ position }) => state.listed.series.get(position) ?? []),
      ),
      revision: state.marketData.revision,
      quotes,
      simulation: market.simulation,
      terms: market.terms,
      changesTakenIn: last ? last.changesTakenIn + changes.size : 0,
      portfolio,
    });
    return portfolio;
  }
}
