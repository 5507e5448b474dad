import {
  compareText,
  type Context,
  type DomainEvent,
  entryOf,
  hasPassed,
  isRejection,
  known,
  OWN_RULE,
  reject,
  type Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import type { Judgement } from '../../../fields';
import { refuseUnlessAbleToClear } from '../../membership/members';
import { circulate } from '../../notices';
import type { HouseState } from '../../state';
import { type Award, award } from './award';
import { AuctionEnded, AuctionOpened, type AuctionOutcome, BidsOpened, type LotBid } from './events';
import type { Auction, AuctionTerms, Lot, SealedBid, Step } from './state';

/**
 * Applying, bidding, extending, cancelling and the lists are the same for every auction. A kind of auction adds
 * two commands of its own:
 *
 * 1. One that works out its lots and returns `openAuction`. Its id ends in a dash and a number.
 * 2. One that awards it: `findAuctionToAward`, then `openBids`; for each lot `awardLot`, and for each of its
 *    `winnersOf` a `BidAwarded` beside the kind's own events; last `endAuction`. Once the bids are opened
 *    `awardLot` always gives the same answer, so the rest may be done in stages, or by a later command.
 *
 * An auction whose bids have not been opened can be cancelled, and is then gone from `state.auctions`.
 */

export const MAX_LOTS = 500;

export interface Fill extends Step {
  readonly participant: string;
  readonly account: string;
}

export function unknownAuction(auction: string): Rejection {
  return reject('unknown-auction', OWN_RULE, `No auction ${auction} is under way.`, { auction });
}

export function auctionsOf({ auctions }: HouseState, defaulter: string): Auction[] {
  return [...auctions.values()].filter((auction) => auction.defaulter === defaulter);
}

export function findLot({ lots, rule }: Auction, name: string): Lot | Rejection {
  return (
    lots.find(({ lot }) => lot === name) ??
    reject('unknown-lot', rule, `There is no lot ${name}.`, { lot: name })
  );
}

export function refuseUnlessApplied(
  { mustApply, applicants, rule }: Auction,
  participant: string,
): Rejection | undefined {
  if (!mustApply || applicants.includes(participant)) return undefined;
  return reject('not-applied', rule, `${participant} has not applied to bid.`, { participant });
}

/** Bidding must close after now, and after `from`: its opening, or the close that it had before. */
export function refuseUnlessTimeToBid(
  rule: string,
  times: { readonly opensAt?: TokyoTime; readonly closesAt: TokyoTime },
  from: TokyoTime,
  now: TokyoTime,
): Rejection | undefined {
  const earliest = from > now ? from : now;
  if (times.closesAt > earliest) return undefined;
  return reject('no-time-to-bid', rule, `Bidding must close after ${earliest}.`, times);
}

export function openAuction(
  terms: AuctionTerms,
  context: Context,
  auction: string,
): DomainEvent[] | Rejection {
  const { rule, opensAt, closesAt, lots, bidders, kind } = terms;
  const tooSoon = refuseUnlessTimeToBid(rule, { opensAt, closesAt }, opensAt, context.now);
  if (tooSoon) return tooSoon;
  if (lots.length === 0) return reject('nothing-to-auction', rule, 'There is nothing to auction.');
  if (lots.length > MAX_LOTS) {
    const detail = `An auction has at most ${MAX_LOTS} lots.`;
    return reject('too-many-lots', OWN_RULE, detail, { lots: lots.length, limit: MAX_LOTS });
  }
  return [
    AuctionOpened({ auction, ...terms }),
    ...circulate(bidders, {
      kind: 'auction-opened',
      rule,
      text: `Bids in auction ${auction} are taken from ${opensAt} until ${closesAt}.`,
      figures: { auction, kind, opensAt, closesAt },
    }),
  ];
}

/** An auction of one of these kinds in which bidding is over. */
export function findAuctionToAward(
  state: HouseState,
  id: string,
  kinds: readonly string[],
  now: TokyoTime,
): Auction | Rejection {
  const auction = state.auctions.get(id);
  if (!auction) return unknownAuction(id);
  const { kind, rule, closesAt } = auction;
  if (!kinds.includes(kind)) {
    return reject('other-kind-of-auction', rule, `${id} is a ${kind} auction.`, { auction: id, kind });
  }
  if (hasPassed(closesAt, now)) return auction;
  return reject('bidding-still-open', rule, `Bids are taken until ${closesAt}.`, { closesAt });
}

function allBids({ bids }: Auction): SealedBid[] {
  return [...bids.values()].flatMap((byBidder) => [...byBidder.values()]);
}

/** The event that fixes the seed and whose bids count, and the auction as that event will leave it. */
export function openBids(
  state: HouseState,
  auction: Auction,
  { position, now }: Context,
  withdrawn?: readonly string[],
): { readonly events: DomainEvent[]; readonly opened: Auction } {
  if (auction.opening) return { events: [], opened: auction };
  const unable = allBids(auction).filter(
    ({ participant, account }) =>
      state.membership.accounts.get(account)?.participant !== participant ||
      isRejection(refuseUnlessAbleToClear(state, account, auction.service)),
  );
  const opening = {
    seed: `${auction.auction}:${position}:${now}`,
    disqualified: [...new Set(unable.map(({ participant }) => participant))].sort(),
    withdrawn,
  };
  return { events: [BidsOpened({ auction: auction.auction, ...opening })], opened: { ...auction, opening } };
}

/** Bids are taken in the order of their participants' ids, so that when one was sent makes no difference. */
export function awardLot(auction: Auction, lot: Lot): Award<Fill> {
  const { seed, disqualified, withdrawn } = known(auction.opening, 'the opening of the bids');
  const bids = [...(auction.bids.get(lot.lot)?.values() ?? [])]
    .filter(({ participant }) => !disqualified.includes(participant))
    .sort((a, b) => compareText(a.participant, b.participant))
    .flatMap(({ participant, account, steps }) => steps.map((step) => ({ participant, account, ...step })));
  return award(lot, withdrawn?.includes(lot.lot) ? [] : bids, `${seed} ${lot.lot}`);
}

/** The fills that stand, gathered by winner. */
export function winnersOf({ auction }: Auction, { lot }: Lot, fills: readonly Fill[]): LotBid[] {
  const winners = new Map<string, LotBid & { steps: Step[] }>();
  for (const { participant, account, ...step } of fills) {
    entryOf(winners, participant, () => ({ auction, lot, participant, account, steps: [] })).steps.push(step);
  }
  return [...winners.values()];
}

function thoseWhoBid(auction: Auction): Set<string> {
  return new Set(allBids(auction).map(({ participant }) => participant));
}

/** JGB-8(4), 25: those that applied, and then bid for nothing. */
export function missedBids(auction: Auction): string[] {
  const bid = thoseWhoBid(auction);
  return auction.applicants.filter((participant) => !bid.has(participant));
}

/** JGB-5-6(3), 10(3), 14(3): those that took part are told how it ended, but not who won or at what price. */
export function endAuction(auction: Auction, outcome: AuctionOutcome, judgement?: Judgement): DomainEvent[] {
  const told = outcome === 'cancelled' ? auction.bidders : [...auction.applicants, ...thoseWhoBid(auction)];
  return [
    AuctionEnded({ auction: auction.auction, outcome, judgement }),
    ...circulate(told, {
      kind: 'auction-ended',
      rule: auction.rule,
      text: `Auction ${auction.auction} has ended: ${outcome}.`,
      figures: { auction: auction.auction, outcome },
    }),
  ];
}
