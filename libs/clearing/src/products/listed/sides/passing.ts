import {
  type Caller,
  type Decimal,
  type DomainEvent,
  type IsoDate,
  isRejection,
  OWN_RULE,
  type Posting,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import {
  participantOf,
  refuseIfDefaulted,
  refuseUnlessAbleToClear,
  refuseUnlessOpenToOffers,
} from '../../../house/membership/members';
import { afterPassing, type Holder, type StandingSide } from '../../../house/trades/side-register';
import type { Side, TradeSide } from '../../../house/trades/sides';
import { lotsClosedOut, reopen } from '../close-outs/events';
import { type Consideration, considerationFor, premiumPostings } from '../consideration';
import type { WithListed } from '../define';
import { nightPositionOf } from '../night/night-lots';
import { freeLots, lotsPosting, positionOf } from '../positions';
import { findSeries, productOf, splitSince } from '../series';
import type { Movement } from '../state';
import { Series } from '../terms';
import { buyerAndSeller } from '../transfer/move-position';
import type { HeldSide } from './held-side';

/** What a give-up, a move and an allocation share: lots of one side go to another account at the trade's price. */

const RULE = 'SEC-46-2';
const MAX_HOLDERS = 200;

export interface Passing extends TradeSide, Movement {
  readonly price: Decimal;
}

export interface Passed extends Passing, Consideration {
  /** How it leaves the side. No participant is shown this. */
  readonly holders?: readonly Holder[];
}

export interface Passage {
  /** What must be recorded first. */
  readonly reopening: readonly DomainEvent[];
  readonly passed: Passed & Required<Pick<Passed, 'holders'>>;
  readonly postings: readonly Posting[];
}

export function passingSubjects({ tradeId, instrument, from, to }: Omit<Passing, 'price'>): Subject[] {
  return [`trade:${tradeId}`, `instrument:${instrument}`, `account:${from}`, `account:${to}`];
}

export function passingOf(held: HeldSide, quantity: number, to: string): Passing {
  const { tradeId, market, tradeDate, instrument, price, side, from } = held;
  return { tradeId, market, tradeDate, instrument, quantity, price, side, from, to };
}

export function refuseIfAdjusted(
  state: WithListed,
  series: Series,
  tradeDate: IsoDate,
): Rejection | undefined {
  const splitOn = splitSince(state, series, tradeDate);
  if (splitOn === undefined) return undefined;
  const { instrument } = series;
  const detail = `${instrument} was adjusted on ${splitOn}, after the trade. Transfer the position instead.`;
  return reject('series-adjusted', 'SEC-79-2', detail, { instrument, splitOn });
}

/** Lots that an automatic close-out took are given back, since the account never chose to close those. */
function findReopening(
  state: WithListed,
  series: Series,
  passing: Passing,
  night: boolean,
): DomainEvent[] | Rejection {
  const { instrument, from, side, quantity } = passing;
  const missing = quantity - lotsStanding(state, from, series, side, night);
  if (missing <= 0) return [];
  const isAutomatic = !night && state.listed.closingOutAutomatically.has(from);
  if (isAutomatic && missing <= lotsClosedOut(state, from, series))
    return [reopen(from, instrument, missing)];
  // The taker reads this too, so it does not say how much the giver holds.
  const detail = `${from} no longer holds the lots of this trade.`;
  return reject('position-no-longer-stands', RULE, detail, { instrument, quantity });
}

/** Lots on one side that are free to go: among the account's night trades, or in its position. */
export function lotsStanding(
  state: WithListed,
  account: string,
  series: Series,
  side: Side,
  night: boolean,
): number {
  if (!night) return freeLots(state, positionOf(state, account, series), side);
  const { long, short } = nightPositionOf(state, account, series);
  return side === 'buy' ? long : short;
}

/**
 * What it takes to pass the lots now, if they can pass. A give-up asks at the take-up, and before that for its
 * `offeror`, who is not to learn of measures against the taker.
 */
export function findPassage(
  state: WithListed,
  standing: StandingSide,
  passing: Passing,
  offeror?: Caller,
): Passage | Rejection {
  const { tradeId, instrument, from, to, side, quantity, price, tradeDate } = passing;
  const series = findSeries(state, instrument);
  if (isRejection(series)) return series;
  const { qualification } = productOf(series);
  const night = tradeDate > state.day.businessDate;
  const reopening =
    refuseIfDefaulted(participantOf(state, from)) ??
    (offeror
      ? refuseUnlessOpenToOffers(state, offeror, to, qualification)
      : refuseUnlessAbleToClear(state, to, qualification)) ??
    refuseIfAdjusted(state, series, tradeDate) ??
    findReopening(state, series, passing, night);
  if (isRejection(reopening)) return reopening;

  const holders = afterPassing(standing.holders, from, to, quantity);
  if (holders.length > MAX_HOLDERS) {
    const detail = `One side of a trade can be shared among at most ${MAX_HOLDERS} accounts.`;
    return reject('too-many-holders', OWN_RULE, detail, { tradeId, limit: MAX_HOLDERS });
  }
  const passed = {
    ...passing,
    ...considerationFor(series, price, quantity),
    night: night || undefined,
    holders,
  };
  const postings = [
    lotsPosting(from, instrument, side, -quantity, night),
    lotsPosting(to, instrument, side, quantity, night),
    ...premiumPostings(series, passed, ...buyerAndSeller(passing)),
  ];
  return { reopening, passed, postings };
}
