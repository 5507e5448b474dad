// A made-up market: firms, shares, series, history and prices as commands, and an endless feed of trades as JSON text.
import { chunksOf, known } from '@seisan/kernel';

export const DAY_MS = 86_400_000;
export const HISTORY_DAYS = 1300;
const UNDERLYINGS = 3;
const LEVEL = 30_000;

/** A command's name and its body. */
export type Order = readonly [command: string, body: object];

/** Gives the next of a repeatable run of numbers from 0 to 1. */
export type Draw = () => number;

export interface MarketSize {
  readonly participants: number;
  readonly series: number;
  /** One series in `optionsPerFuture + 1` is a future. */
  readonly optionsPerFuture: number;
  readonly shares?: number;
  /** The part of the trades that is in shares. */
  readonly cashPercent?: number;
}

export type Row = readonly [
  id: string,
  instrument: string,
  buyer: string,
  seller: string,
  quantity: number,
  price: string,
];

interface Series {
  readonly instrument: string;
  readonly kind: string;
  readonly strike?: string;
}

export const times = <T>(count: number, make: (n: number) => T): T[] =>
  Array.from({ length: count }, (_, n) => make(n));

export function draws(seed: number): Draw {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** The body of `admit-participant`. */
export const firm = (participant: string, qualifications: readonly string[]): object => ({
  participant,
  name: `${participant} Example`,
  type: 'securities-firm',
  scope: 'own',
  qualifications,
  financials: { capital: '5000000000', netAssets: '30000000000', capitalRatio: '350' },
});

/** The weekdays up to 31 March 2025, latest first. */
export function pastWeekdays(count: number): string[] {
  const days = times(Math.ceil(count * 1.5), (back) => new Date(Date.parse('2025-03-31') - back * DAY_MS));
  const weekdays = days.filter((day) => day.getUTCDay() % 6 !== 0);
  return weekdays.slice(0, count).map((day) => day.toISOString().slice(0, 10));
}

export class Market {
  readonly accounts: readonly string[];
  private readonly firms: readonly string[];
  private readonly shares: readonly string[];
  private readonly underlyings: readonly string[];
  private readonly series: readonly Series[];
  private readonly cashPercent: number;
  private readonly fraction = draws(1);
  private traded = 0;

  constructor({ participants, series, optionsPerFuture, shares = 0, cashPercent = 0 }: MarketSize) {
    this.cashPercent = cashPercent;
    this.firms = times(participants, (n) => `FIRM${n}`);
    this.accounts = this.firms.flatMap((firm) => [`${firm}-H`, `${firm}-C`]);
    this.shares = times(shares, (n) => `S${1000 + n}`);
    this.underlyings = times(UNDERLYINGS, (n) => `DEMO${n}`);
    this.series = times(series, (n) => {
      const underlying = this.underlyings[n % UNDERLYINGS];
      const terms = { underlying, multiplier: '1000', tick: '5', lastTradingDay: '2025-12-11' };
      const option = { right: n % 2 ? 'put' : 'call', strike: String(LEVEL - 10_000 + 5 * (n % 4000)) };
      return n % (optionsPerFuture + 1) === 0
        ? { instrument: `FUT_${underlying}_251211_${n}`, kind: 'index-future', ...terms }
        : { instrument: `OPT_${underlying}_251211_${n}`, kind: 'index-option', ...terms, ...option };
    });
  }

  /** What trading needs. */
  listing(): Order[] {
    const share = { name: 'Example', class: 'share', tradingUnit: 100 };
    return [
      ...this.firms.map((id): Order => ['admit-participant', firm(id, ['index', 'cash'])]),
      ...this.shares.map((instrument): Order => ['register-security', { instrument, ...share }]),
      ...this.series.map((series): Order => ['list-instrument', series]),
    ];
  }

  /** What margin needs: full history for each index, a year for each share, and two stress scenarios. */
  history(): Order[] {
    const walk = (underlying: string, days: number, start: number): Order => {
      let level = start;
      const closes = pastWeekdays(days).map((date) => {
        level *= 1 + (this.draw(401) - 200) / 10_000;
        return { date, price: level.toFixed(1) };
      });
      return ['record-history', { underlying, closes }];
    };
    const shock = (percent: number): object => ({
      scenario: percent < 0 ? 'FALL' : 'RISE',
      moves: this.underlyings.map((factor) => ({ factor, percent: String(percent) })),
    });
    return [
      ...this.underlyings.map((underlying) => walk(underlying, HISTORY_DAYS, LEVEL)),
      ...this.shares.map((share) => walk(share, 260, 2000)),
      ...[-20, 20].map((percent): Order => ['register-stress-scenario', shock(percent)]),
    ];
  }

  prices(date: string): Order[] {
    const level = String(LEVEL + 5 * this.draw(100));
    const quote = ({ instrument, strike }: Series): object =>
      strike ? { instrument, price: '1500', volatility: '22', forward: level } : { instrument, price: level };
    const close = (instrument: string): object => ({ instrument, price: String(2000 + this.draw(100)) });
    const underlyings = this.underlyings.map((underlying) => ({ underlying, price: level }));
    return [
      ['record-prices', { date, underlyings }],
      ...chunksOf([...this.series.map(quote), ...this.shares.map(close)], 2000).map((prices): Order => [
        'record-prices',
        { date, prices },
      ]),
    ];
  }

  /** Any account is as likely as any other, and any issue or series, which is the worst case for netting. */
  row(): Row {
    const isCash = this.draw(100) < this.cashPercent;
    const series = isCash ? undefined : this.oneOf(this.series);
    const instrument = series?.instrument ?? this.oneOf(this.shares);
    const quantity = (1 + this.draw(50)) * (isCash ? 100 : 1);
    const price = series ? (series.strike ? 1000 : LEVEL) + 5 * this.draw(200) : 2000 + this.draw(100);
    const id = String(this.traded++).padStart(9, '0');
    const [buyer, seller] = [this.oneOf(this.accounts), this.oneOf(this.accounts)];
    return [id, instrument, buyer, seller, quantity, String(price)];
  }

  trade(): string {
    const [id, instrument, buyer, seller, quantity, price] = this.row();
    return `{"tradeId":"${id}","instrument":"${instrument}","buyer":"${buyer}","seller":"${seller}","quantity":${quantity},"price":"${price}"}`;
  }

  /** The body of a batch of 1,000. */
  batchOfTrades(): string {
    return `{"commands":[${times(1000, () => `{"command":"novate-trade","body":${this.trade()}}`).join()}]}`;
  }

  /** The body of a `novate-trades` of 1,000. */
  blockOfTrades(): string {
    return JSON.stringify({ trades: times(1000, () => this.row()) });
  }

  private draw(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  private oneOf<T>(items: readonly T[]): T {
    return known(items[this.draw(items.length)], 'something to draw');
  }
}

/** A busy hour in few products: 100 accounts, 10 futures and 10 options. */
export const NARROW: MarketSize = { participants: 50, series: 20, optionsPerFuture: 1 };
