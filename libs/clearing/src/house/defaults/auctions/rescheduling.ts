import { Field, is, isRejection, reject, type Rejection, tokyoTime } from '@seisan/kernel';
import { Judgement, recordId } from '../../../fields';
import { defineCommand } from '../../define';
import { circulate } from '../../notices';
import type { HouseState } from '../../state';
import { AuctionExtended } from './events';
import { endAuction, refuseUnlessTimeToBid, unknownAuction } from './running';
import type { Auction } from './state';

function findSealedAuction({ auctions }: HouseState, id: string): Auction | Rejection {
  const auction = auctions.get(id);
  if (!auction) return unknownAuction(id);
  if (!auction.opening) return auction;
  return reject('bids-already-opened', auction.rule, `The bids in ${id} have been opened.`, { auction: id });
}

class ExtendAuction {
  @Field(recordId) auction!: string;
  @Field(is.instant) closesAt!: string;
}

export const extendAuction = defineCommand({
  name: 'extend-auction',
  summary: 'Take bids until a later time (JGB-5-5, 9, 13)',
  body: ExtendAuction,
  decide(state, request, { now }) {
    const found = findSealedAuction(state, request.auction);
    if (isRejection(found)) return found;
    const { auction, rule, bidders } = found;
    const closesAt = tokyoTime(request.closesAt);
    const tooSoon = refuseUnlessTimeToBid(rule, { closesAt }, found.closesAt, now);
    if (tooSoon) return tooSoon;
    const text = `Bids in auction ${auction} are now taken until ${closesAt}.`;
    return [
      AuctionExtended({ auction, closesAt }),
      ...circulate(bidders, { kind: 'auction-extended', rule, text, figures: { auction, closesAt } }),
    ];
  },
});

class CancelAuction extends Judgement {
  @Field(recordId) auction!: string;
}

export const cancelAuction = defineCommand({
  name: 'cancel-auction',
  summary: 'Call off an auction with its bids unopened. Nobody is held to have missed a bid',
  body: CancelAuction,
  decide(state, { auction: id, reason, reference }) {
    const auction = findSealedAuction(state, id);
    return isRejection(auction) ? auction : endAuction(auction, 'cancelled', { reason, reference });
  },
});
