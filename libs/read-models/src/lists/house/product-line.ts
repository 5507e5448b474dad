import type { Currency } from '@seisan/clearing';
import type { Decimal } from '@seisan/kernel';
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
  contracts(close: Close, account: string, currency: Currency): Partial<Contracts>;
}
