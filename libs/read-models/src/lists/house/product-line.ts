import type { Currency } from '@seisan/clearing';
import type { Decimal, EventDefinition, IsoDate, Numeric } from '@seisan/kernel';
import type { Addition } from '../../view';
import { Close } from './moment';
import { PositionValue } from './position-value';

/** The part of an account's report that its contracts fill in. */
export interface Contracts {
  readonly longLots: number;
  readonly shortLots: number;
  readonly listedNotional?: Decimal;
  readonly swaps: number;
  readonly swapNotional: Decimal;
}

/** A trade as the disclosure counts it. */
export interface Novation {
  /** The clearing fund that stands behind it, or `cash`. */
  readonly service: string;
  readonly venue: string;
  readonly currency: Currency;
  /** Lots, or for what is not traded in lots one for each trade. */
  readonly volume: number;
  readonly notional: Numeric;
  readonly accounts: readonly string[];
  /** These two are for a trade in securities. */
  readonly isAgainstPayment?: boolean;
  readonly settlementDate?: IsoDate;
}

/** The event in which a line's trades are novated, and how to read one with the terms that stood at a close. */
export interface Novations {
  readonly type: string;
  readonly readerAt: (close: Close) => (data: unknown) => Novation[];
}

export function novationsIn<State, Data>(
  { type }: EventDefinition<State, Data>,
  readerAt: (close: Close) => (data: Data) => Novation[],
): Novations {
  return { type, readerAt: readerAt as Novations['readerAt'] };
}

/** What a product line gives the read models, besides the lists that its folder exports. */
export interface LineViews {
  /** The row that the disclosure gives its open business. */
  readonly name: string;
  /** Whether its positions add up to an open interest. */
  readonly tradesInLots: boolean;
  /** To the house's views, such as `account-days`. */
  readonly additions: readonly Addition[];
  /** Under keys that start with the line's name, in their order. */
  positionValues(close: Close, account: string): (readonly [key: string, PositionValue])[];
  /** Of one of those products: as in `Novation`. */
  serviceOf(close: Close, product: string): string;
  readonly novations: Novations;
  contracts(close: Close, account: string, currency: Currency): Partial<Contracts>;
}
