import type { Decimal, IsoDate } from '@seisan/kernel';

export interface Quote {
  readonly date: IsoDate;
  readonly price: Decimal;
}

/** An option's carries the inputs that margin revalues it from, where the market gave them. */
export interface SettlementPrice extends Quote {
  readonly volatility?: Decimal;
  readonly forward?: Decimal;
  readonly rate?: Decimal;
  /** The latest price from an earlier day. */
  readonly previous?: Decimal;
}

/** Daily closes, oldest first, as the floats that scenarios are made from. It is replaced and never changed. */
export interface History {
  readonly dates: readonly IsoDate[];
  readonly closes: readonly number[];
}

/** The market quotes new shares from the ex-date, but the depository holds old ones until the effective date. */
export interface ShareSplit {
  readonly instrument: string;
  readonly exDate: IsoDate;
  /** The day on which the ex-date's trades settle. */
  readonly effectiveDate: IsoDate;
  readonly sharesBefore: number;
  readonly sharesAfter: number;
}

export const PRICE_SORTS = ['settlement', 'close', 'final'] as const;

/** A price of the open day that lies too far from the last. */
export interface Doubt {
  /** A series, a security or an underlying. */
  readonly instrument: string;
  readonly sort: (typeof PRICE_SORTS)[number];
  readonly price: Decimal;
  readonly last: Decimal;
}

/** How far a price may move in a day. */
export interface Band {
  readonly percent: Decimal;
  /** What it is a percentage of, if not the last price. */
  readonly of?: Decimal;
  /** For an instrument that has never had a price: what stands for the last. */
  readonly firstFrom?: Decimal;
}

export interface Dividend {
  readonly instrument: string;
  readonly recordDate: IsoDate;
  readonly paymentDate: IsoDate;
  /** Yen for one share. */
  readonly amount: Decimal;
}

export interface MarketDataState {
  /** By sort and instrument, joined by a space. They hold the close. */
  readonly doubts: Map<string, Doubt>;
  /** Raised by each event that changes or removes an instrument's terms or price, which tells a cache to look again. */
  revision: number;
  /** The latest, by instrument. */
  readonly settlementPrices: Map<string, SettlementPrice>;
  /** The latest, by underlying. */
  readonly finalPrices: Map<string, Quote>;
  /** By underlying or security; for one exchange's closes, by security and market, joined by a space. */
  readonly histories: Map<string, History>;
  /** By half-year, security and market, joined by spaces. */
  readonly volumes: Map<string, number>;
  /** The calendar's overrides that came from published holidays, as against declared closures. */
  readonly publishedDays: Map<IsoDate, boolean>;
  /** By share: the last day on which the market has said that it had no price. */
  readonly untradedOn: Map<string, IsoDate>;
  /** By share: those announced, until another is announced after their record dates. */
  readonly dividends: Map<string, readonly Dividend[]>;
  /** By share: its latest split to have gone ex. */
  readonly shareSplits: Map<string, ShareSplit & { readonly tookEffect: boolean }>;
}

export function noMarketData(): MarketDataState {
  return {
    doubts: new Map(),
    revision: 0,
    settlementPrices: new Map(),
    finalPrices: new Map(),
    histories: new Map(),
    volumes: new Map(),
    publishedDays: new Map(),
    untradedOn: new Map(),
    dividends: new Map(),
    shareSplits: new Map(),
  };
}
