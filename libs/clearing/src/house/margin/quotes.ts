import { daysBetween, entryOf, type IsoDate } from '@seisan/kernel';
import { businessDaysAfter } from '../day/business-days';
import { closeOnOrBefore, closeToday } from '../market-data/prices';
import type { SeriesPrice, UnderlyingPrice } from '../market-data/quoted-prices';
import type { SettlementPrice } from '../market-data/state';
import type { HouseState } from '../state';
import type { IntradayPrices } from './state';

/** At the close every price is settled; intraday, losses since are unpaid; a what-if must be quick. */
export type Occasion = 'close' | 'intraday' | 'what-if';

/** Prices for one run only. */
export interface GivenPrices {
  readonly underlyings?: readonly UnderlyingPrice[];
  readonly prices?: readonly SeriesPrice[];
}

/**
 * The prices that a margin run sees: those given for it, else today's settlement prices and closes, else today's
 * intraday prices, else the latest. A close never sees an intraday price.
 */
export class Quotes {
  private readonly today: IsoDate;
  private revision: number;
  private readonly intraday?: IntradayPrices;
  private readonly givenQuotes = new Map<string, SettlementPrice>();
  private readonly givenLevels = new Map<string, number>();
  private readonly quotes = new Map<string, SettlementPrice | undefined>();
  private readonly levels = new Map<string, Map<IsoDate, number>>();
  private readonly daysLeft = new Map<IsoDate, number>();

  constructor(
    private readonly state: HouseState,
    { underlyings = [], prices = [] }: GivenPrices = {},
    private readonly occasion: Occasion = 'close',
  ) {
    const date = (this.today = state.day.businessDate);
    this.revision = state.marketData.revision;
    if (occasion !== 'close' && state.margin.intraday.date === date) this.intraday = state.margin.intraday;
    for (const { instrument, ...quote } of prices) this.givenQuotes.set(instrument, { date, ...quote });
    for (const { underlying, price } of underlyings) this.givenLevels.set(underlying, Number(price));
  }

  get hasGivenPrices(): boolean {
    return this.givenQuotes.size + this.givenLevels.size > 0;
  }

  /** Whether every question that was put to earlier quotes has the same answer now. Neither has given prices. */
  agreesWith(earlier: Quotes): boolean {
    if (this.today !== earlier.today) return false;
    let same = true;
    if (this.revision !== earlier.revision) {
      earlier.quotes.forEach((quote, instrument) => (same &&= this.findQuote(instrument) === quote));
    }
    earlier.daysLeft.forEach(
      (days, lastTradingDay) => (same &&= this.daysToExercise(lastTradingDay) === days),
    );
    earlier.levels.forEach((levels, id) =>
      levels.forEach((level, date) => (same &&= Object.is(this.levelOf(id, date) ?? NaN, level))),
    );
    return same;
  }

  /** Takes on the questions that were put to later quotes, which agree with these. */
  include(later: Quotes): void {
    this.revision = later.revision;
    for (const instrument of later.quotes.keys()) this.quotes.set(instrument, later.quoteOf(instrument));
    later.daysLeft.forEach((days, lastTradingDay) => this.daysLeft.set(lastTradingDay, days));
    later.levels.forEach((levels, id) => {
      const own = entryOf(this.levels, id, () => new Map<IsoDate, number>());
      levels.forEach((level, date) => own.set(date, level));
    });
  }

  /** A listed series'. */
  quoteOf(instrument: string): SettlementPrice | undefined {
    return entryOf(this.quotes, instrument, () => this.findQuote(instrument));
  }

  /** An underlying's or a security's. Give a quote's date to get the level that goes with that quote. */
  levelOf(id: string, date = this.today): number | undefined {
    const levels = entryOf(this.levels, id, () => new Map<IsoDate, number>());
    const level = entryOf(levels, date, () =>
      Number(
        (date === this.today ? this.levelToday(id) : undefined) ??
          closeOnOrBefore(this.state, id, date)?.price,
      ),
    );
    return Number.isNaN(level) ? undefined : level;
  }

  /** The run was told that the underlying has moved, but not where the series stands: its last price would mislead. */
  isLeftBehind(instrument: string, underlying: string): boolean {
    if (this.givenLevels.has(underlying)) return !this.givenQuotes.has(instrument);
    if (this.occasion !== 'intraday' || !this.intraday?.levels.has(underlying)) return false;
    return this.quoteOf(instrument)?.date !== this.today;
  }

  /** Calendar days from today to the business day after a last trading day. */
  daysToExercise(lastTradingDay: IsoDate): number {
    return entryOf(this.daysLeft, lastTradingDay, () =>
      Math.max(daysBetween(this.today, businessDaysAfter(this.state, lastTradingDay, 1)), 0),
    );
  }

  private findQuote(instrument: string): SettlementPrice | undefined {
    const settled = this.state.marketData.settlementPrices.get(instrument);
    const latest =
      this.intraday && settled?.date !== this.today
        ? (this.intraday.quotes.get(instrument) ?? settled)
        : settled;
    return this.givenQuotes.size > 0 ? (this.givenQuotes.get(instrument) ?? latest) : latest;
  }

  private levelToday(id: string): number | string | undefined {
    return (
      this.givenLevels.get(id) ??
      this.givenQuotes.get(id)?.price ??
      closeToday(this.state, id) ??
      this.intraday?.levels.get(id) ??
      this.intraday?.quotes.get(id)?.price
    );
  }
}
