import {
  big,
  type Context,
  decimal,
  type DomainEvent,
  Field,
  is,
  isRejection,
  Optional,
  type Rejection,
  tokyoTime,
  truncate,
} from '@seisan/kernel';
import { recordId } from '../../../fields';
import { inOneUnit, planFor, type Stage } from '../../define';
import type { HouseState } from '../../state';
import { AuctionConductRecorded, findOpenCase } from '../case';
import { DefaulterAccounts } from '../defaulter-accounts';
import { nextId } from '../numbering';
import { unitsIn } from './award';
import { auctionNamed, BidAwarded, type LotBid } from './events';
import {
  awardLot,
  endAuction,
  findAuctionToAward,
  findLot,
  MAX_LOTS,
  missedBids,
  openAuction,
  openBids,
  winnersOf,
} from './running';
import type { Auction, AuctionTerms, Lot } from './state';

/** What the auctions of positions, deliveries and swaps have in common. */

const SHARE_DIGITS = 12;

export class OpenAuction extends DefaulterAccounts {
  @Optional(is.instant, 'When bids are first taken; now unless given.') opensAt?: string;
  @Field(is.instant) closesAt!: string;
}

export class AwardAuction {
  @Field(recordId) auction!: string;

  @Optional(is.listOf(recordId, 1, MAX_LOTS), 'Lots whose bids the clearing house turns down.')
  declined?: string[];
}

export function offerLots(
  state: HouseState,
  { defaulter, opensAt, closesAt }: OpenAuction,
  context: Context,
  terms: Omit<AuctionTerms, 'defaulter' | 'opensAt' | 'closesAt'>,
): DomainEvent[] | Rejection {
  const window = { opensAt: tokyoTime(opensAt ?? context.now), closesAt: tokyoTime(closesAt) };
  return openAuction({ ...terms, defaulter, ...window }, context, nextId(state, 'AU', defaulter));
}

/** Opens the bids. A lot that is no longer as it was offered, as when its series has expired, goes to nobody. */
export function beginAward(
  state: HouseState,
  { auction: id, declined = [] }: AwardAuction,
  context: Context,
  kind: string,
  isAsOffered: (lot: Lot) => boolean,
): ReturnType<typeof openBids> | Rejection {
  const auction = findAuctionToAward(state, id, [kind], context.now);
  if (isRejection(auction)) return auction;
  const found = findOpenCase(state, auction.defaulter);
  if (isRejection(found)) return found;
  const unknown = declined.map((name) => findLot(auction, name)).find(isRejection);
  if (unknown) return unknown;
  const withdrawn = auction.lots.filter((each) => declined.includes(each.lot) || !isAsOffered(each));
  return openBids(
    state,
    auction,
    context,
    withdrawn.map((each) => each.lot),
  );
}

export interface Win {
  readonly lot: Lot;
  readonly winner: LotBid;
}

export function winsIn(auction: Auction): Win[] {
  return auction.lots.flatMap((lot) =>
    winnersOf(auction, lot, awardLot(auction, lot).fills).map((winner) => ({ lot, winner })),
  );
}

export function awardWinners<State extends HouseState>(
  book: (state: State, win: Win, auction: Auction) => DomainEvent[],
): Stage<AwardAuction, State> {
  return {
    name: 'award-winners',
    plan(state, _context, body) {
      const auction = auctionNamed(state, body.auction);
      return planFor(
        winsIn(auction),
        ({ winner }) => `${winner.lot} ${winner.participant}`,
        (win) => [BidAwarded(win.winner), ...book(state, win, auction)],
      );
    },
  };
}

export function isFullyAwarded(auction: Auction): boolean {
  return auction.lots.every((lot) => awardLot(auction, lot).unfilled === 0);
}

/** COM-26, JGB-22: the waterfall treats winners more kindly. Each one's share is that of all the units offered. */
export const finishAuction: Stage<AwardAuction> = {
  name: 'finish-auction',
  plan: (state, _context, body) =>
    inOneUnit(() => {
      const auction = auctionNamed(state, body.auction);
      const { defaulter, service, applicants, lots } = auction;
      const won = new Map<string, number>();
      for (const { winner } of winsIn(auction))
        won.set(winner.participant, (won.get(winner.participant) ?? 0) + unitsIn(winner.steps));
      const wonShares = Object.fromEntries(
        Array.from(won, ([winner, units]) => [
          winner,
          decimal(truncate(big(units).div(unitsIn(lots)), SHARE_DIGITS)),
        ]),
      );
      return [
        AuctionConductRecorded({
          defaulter,
          service,
          applied: [...applicants],
          missedBid: missedBids(auction),
          wonShares,
        }),
        ...endAuction(
          auction,
          isFullyAwarded(auction) ? 'awarded' : won.size > 0 ? 'partly-awarded' : 'void',
        ),
      ];
    }),
};
