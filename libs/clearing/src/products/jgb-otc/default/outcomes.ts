import { big, decimal, entryOf, known, roundUp, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { unitsIn } from '../../../house/defaults/auctions/award';
import { awardLot, type Fill, missedBids } from '../../../house/defaults/auctions/running';
import type { Auction, Lot } from '../../../house/defaults/auctions/state';
import type { AuctionConduct, FurtherLoss } from '../../../house/defaults/state';
import { participantOf } from '../../../house/membership/members';
import type { WithJgbOtc } from '../define';
import { legsOf } from '../legs';
import { JGB_OTC } from '../state';
import { valueOfLegs, variationPaidBy } from '../valuation';
import { nettingAccountsOf } from './frozen-accounts';
import { legsWon } from './lots';
import type { JgbAuctionKind, JgbLot, Offer, Verdict } from './state';

export interface LotOutcome {
  readonly lot: JgbLot;
  readonly forBidders: Lot;
  /** Best first. */
  readonly fills: readonly Fill[];
}

/** Who wins each lot: all of it, or the units that a verdict lets stand. One whose account has changed hands is left out. */
export function outcomesOf(
  state: WithJgbOtc,
  auction: Auction,
  { lots }: Offer,
  awarded?: Verdict['awarded'],
): LotOutcome[] {
  return lots.flatMap((lot, place) => {
    if (participantOf(state, lot.account).id !== auction.defaulter) return [];
    const forBidders = known(auction.lots[place], lot.lot);
    const units = awarded ? (awarded[lot.lot] ?? 0) : lot.units;
    return { lot, forBidders, fills: awardLot(auction, { ...forBidders, units }).fills };
  });
}

export function unitsWon(outcomes: readonly LotOutcome[]): Verdict['awarded'] {
  return Object.fromEntries(outcomes.map(({ lot, fills }) => [lot.lot, unitsIn(fills)]));
}

export function isFilled({ lot, fills }: LotOutcome): boolean {
  return unitsIn(fills) === lot.units;
}

/** Yen: how much better than the latest prices the winners would do. */
export function costOfFills(
  state: WithJgbOtc,
  kind: JgbAuctionKind,
  lot: JgbLot,
  fills: readonly Fill[],
): Big {
  return valueOfLegs(
    state,
    fills.flatMap((fill) => legsWon(kind, lot, fill)),
  );
}

/** What the defaulter's accounts have lost at the latest prices and not paid, and what these awards would add. */
export function lossesAfter(
  state: WithJgbOtc,
  defaulter: string,
  kind: JgbAuctionKind,
  outcomes: readonly LotOutcome[],
): FurtherLoss[] {
  const unpaid = nettingAccountsOf(state, defaulter).map((account) => ({
    account,
    loss: valueOfLegs(state, legsOf(state, account)).plus(variationPaidBy(state, account)).neg(),
  }));
  const costs = outcomes.map(({ lot, fills }) => ({
    account: lot.account,
    loss: costOfFills(state, kind, lot, fills),
  }));
  return [...unpaid, ...costs].map((each) => ({ ...each, service: JGB_OTC }));
}

/** Shares are rounded up at the last place, so that a third of ¥300m still truncates to ¥100m. */
const SHARE_PLACES = 18;

/** JGB-22, 25. Only in stage one does applying oblige a member to bid. */
export function conductIn(
  auction: Auction,
  { kind, lots }: Offer,
  outcomes: readonly LotOutcome[],
): AuctionConduct {
  const totalRisk = sumOf(lots.map(({ risk }) => risk));
  const won = new Map<string, Big[]>();
  for (const { lot, fills } of outcomes) {
    for (const { participant, units } of fills)
      entryOf(won, participant, () => []).push(big(lot.risk).times(units).div(lot.units));
  }
  const secondStage = kind === 'jgb-stage-two';
  return {
    defaulter: auction.defaulter,
    service: JGB_OTC,
    applied: secondStage ? [] : [...auction.applicants],
    missedBid: secondStage ? [] : missedBids(auction),
    wonShares: Object.fromEntries(
      Array.from(won, ([winner, risks]) => [
        winner,
        decimal(roundUp(sumOf(risks).div(totalRisk), SHARE_PLACES)),
      ]),
    ),
    secondStage,
  };
}
