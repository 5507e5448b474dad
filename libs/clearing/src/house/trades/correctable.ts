import {
  type Context,
  type Decimal,
  type DomainEvent,
  type Figures,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import type { Currency } from '../books/chart';
import { participantOf } from '../membership/members';
import type { Service } from '../services';
import type { HouseState } from '../state';
import type { TradeName } from './trade-register';

/** What a correction can change. A trade whose quantity is 0 is cancelled. */
export interface CorrectableTerms {
  /** Of a repo or a swap, its rate. */
  readonly price: Decimal;
  /** Lots, shares or face value; a basket repo's amount; a swap's notional. */
  readonly quantity: number;
}

/** Money that a correction gives an account, or if negative takes from it. */
export interface TradeDifference {
  readonly account: string;
  readonly currency: Currency;
  readonly amount: Decimal;
}

export interface TradeRestatement {
  readonly events: readonly DomainEvent[];
  /** One for every account that is affected, even by nothing. */
  readonly differences: readonly TradeDifference[];
}

/** A recent trade that its product line has found, with its terms as they now stand. */
export interface Correctable extends TradeName, CorrectableTerms {
  readonly service: Service;
  /** Its series, security or basket, or its first swap. */
  readonly instrument: string;
  /** Pure: what would leave the books as if the trade had been reported on these terms. */
  restate(terms: CorrectableTerms, context: Context): TradeRestatement | Rejection;
}

/** Too much has been built on the trade. `obstacle` is stable, like a code. */
export function blockedBy(obstacle: string, detail: string, figures: Figures = {}): Rejection {
  return reject('correction-blocked', OWN_RULE, detail, { obstacle, obstacles: [detail], ...figures });
}

/** A default's loss is reckoned from the trades as they stood, and a firm that has left has settled for good. */
export function refuseUnlessAllActive(state: HouseState, accounts: readonly string[]): Rejection | undefined {
  const gone = accounts
    .map((account) => participantOf(state, account))
    .find(({ status }) => status !== 'active');
  if (!gone) return undefined;
  const [obstacle, what] =
    gone.status === 'defaulted' ? ['default', 'is in default'] : ['departure', 'has left'];
  return blockedBy(obstacle, `${gone.id} holds a side of the trade, and ${what}.`, { participant: gone.id });
}
