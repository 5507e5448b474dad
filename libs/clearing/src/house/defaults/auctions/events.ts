import { entryOf, known, type Subject, type TokyoTime } from '@seisan/kernel';
import type { Judgement } from '../../../fields';
import { defineEvent } from '../../define';
import type { HouseState } from '../../state';
import { keepNumber } from '../numbering';
import type { Auction, AuctionTerms, BidOpening, Lot, SealedBid } from './state';

interface OfAuction {
  readonly auction: string;
}

/** What one participant bid for one lot or, in an award, won of it. */
export interface LotBid extends OfAuction, SealedBid {
  readonly lot: string;
}

export const AUCTION_OUTCOMES = ['awarded', 'partly-awarded', 'void', 'cancelled'] as const;
export type AuctionOutcome = (typeof AUCTION_OUTCOMES)[number];

export function auctionNamed({ auctions }: HouseState, auction: string): Auction {
  return known(auctions.get(auction), `the auction ${auction}`);
}

export function asShownToBidder(lots: readonly Lot[], inFull: boolean): Lot[] {
  return lots.map(({ account, details, ...lot }) => (inFull ? { ...lot, details } : lot));
}

const ofAuction = ({ auction }: OfAuction): Subject[] => [`auction:${auction}`];

const ofBidder = (data: OfAuction & { readonly participant: string }): Subject[] => [
  ...ofAuction(data),
  `participant:${data.participant}`,
];

export const AuctionOpened = defineEvent<OfAuction & AuctionTerms>({
  type: 'AuctionOpened',
  summary: "An auction of a defaulter's business was opened.",
  subjects: (data) => [...ofAuction(data), ...data.bidders.map((id): Subject => `participant:${id}`)],
  redact: (terms, owns) => ({
    ...terms,
    bidders: terms.bidders.filter(owns),
    lots: asShownToBidder(terms.lots, !terms.mustApply),
  }),
  evolve(state, terms) {
    keepNumber(state, terms.auction);
    state.auctions.set(terms.auction, { ...terms, applicants: [], bids: new Map() });
  },
});

export const AuctionExtended = defineEvent<OfAuction & { readonly closesAt: TokyoTime }>({
  type: 'AuctionExtended',
  summary: 'An auction will close later.',
  audience: 'confidential',
  subjects: ofAuction,
  evolve(state, { auction, closesAt }) {
    auctionNamed(state, auction).closesAt = closesAt;
  },
});

export const AppliedToBid = defineEvent<OfAuction & { readonly participant: string }>({
  type: 'AppliedToBid',
  summary: 'A participant applied to bid in an auction.',
  subjects: ofBidder,
  evolve(state, { auction, participant }) {
    auctionNamed(state, auction).applicants.push(participant);
  },
});

/** It names no account as a subject, since a non-clearing participant would then read its agent's bid. */
export const BidSubmitted = defineEvent<LotBid>({
  type: 'BidSubmitted',
  summary: 'A sealed bid was made.',
  subjects: ofBidder,
  evolve(state, { auction, lot, ...bid }) {
    const bids = entryOf(auctionNamed(state, auction).bids, lot, () => new Map<string, SealedBid>());
    if (bid.steps.length > 0) bids.set(bid.participant, bid);
    else bids.delete(bid.participant);
  },
});

export const BidsOpened = defineEvent<OfAuction & BidOpening>({
  type: 'BidsOpened',
  summary: "An auction's bids were opened.",
  audience: 'confidential',
  subjects: ofAuction,
  evolve(state, { auction, ...opening }) {
    auctionNamed(state, auction).opening = opening;
  },
});

/** Tells a winner what it won. What that does to the books is in the events of the auction's kind. */
export const BidAwarded = defineEvent<LotBid>({
  type: 'BidAwarded',
  summary: 'A bidder won some or all of a lot.',
  subjects: ofBidder,
});

export const AuctionEnded = defineEvent<
  OfAuction & { readonly outcome: AuctionOutcome; readonly judgement?: Judgement }
>({
  type: 'AuctionEnded',
  summary: 'An auction ended, whether awarded or not.',
  audience: 'confidential',
  subjects: ofAuction,
  evolve({ auctions }, { auction }) {
    auctions.delete(auction);
  },
});
