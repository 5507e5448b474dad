import {
  big,
  type Decimal,
  decimal,
  Field,
  hasPassed,
  is,
  isRejection,
  Optional,
  reject,
  type Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import { accountId, lots, participantId, recordId } from '../../../fields';
import { defineCommand } from '../../define';
import { houseAccountOf, refuseUnlessAbleToClear } from '../../membership/members';
import type { HouseState } from '../../state';
import { unitsIn } from './award';
import { AppliedToBid, BidSubmitted } from './events';
import { findLot, refuseUnlessApplied, unknownAuction } from './running';
import type { Auction, Lot } from './state';

export const MAX_STEPS = 10;

export class BidStep {
  @Field(is.decimalBetween('-1000000000000000', '1000000000000000'), 'For one unit.') price!: Decimal;
  @Field(lots) units!: number;
}

class ApplyToBid {
  @Field(recordId) auction!: string;
  @Field(participantId) participant!: string;
}

class SubmitBid extends ApplyToBid {
  @Field(recordId) lot!: string;

  @Optional(accountId, 'Where what is won is booked; the house account unless given.')
  account?: string;

  @Field(
    is.listOf(is.objectOf(BidStep), 0, MAX_STEPS),
    'They add up, and replace all that was bid for the lot before. None withdraws the bid.',
  )
  steps!: BidStep[];
}

/** To one that is not invited, an auction does not exist. No refusal here depends on what another has bid. */
function findInvitation(state: HouseState, request: ApplyToBid, now: TokyoTime): Auction | Rejection {
  const auction = state.auctions.get(request.auction);
  if (!auction?.bidders.includes(request.participant)) return unknownAuction(request.auction);
  const { closesAt, rule } = auction;
  if (!auction.opening && !hasPassed(closesAt, now)) return auction;
  return reject('bidding-closed', rule, `Bidding closed at ${closesAt}.`, { closesAt });
}

export const applyToBid = defineCommand({
  name: 'apply-to-bid',
  summary: "Ask to see an auction's lots in full, and so undertake to bid (JGB-8)",
  body: ApplyToBid,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, request, { now }) {
    const auction = findInvitation(state, request, now);
    if (isRejection(auction)) return auction;
    const { participant } = request;
    if (auction.applicants.includes(participant)) {
      return reject('already-applied', auction.rule, `${participant} has applied already.`, { participant });
    }
    return (
      refuseUnlessAbleToClear(state, houseAccountOf(participant), auction.service) ?? [AppliedToBid(request)]
    );
  },
});

function refuseSteps({ rule }: Auction, lot: Lot, steps: readonly BidStep[]): Rejection | undefined {
  const { lowestPrice, highestPrice, priceStep, units } = lot;
  for (const { price } of steps) {
    if (big(price).lt(lowestPrice ?? price) || big(price).gt(highestPrice ?? price)) {
      const detail = `${price} is outside the prices that may be bid for ${lot.lot}.`;
      return reject('price-outside-limits', rule, detail, { price, lowestPrice, highestPrice });
    }
    if (priceStep !== undefined && !big(price).mod(priceStep).eq(0)) {
      return reject('price-off-step', rule, `${price} is not a multiple of ${priceStep}.`, {
        price,
        priceStep,
      });
    }
  }
  if (new Set(steps.map(({ price }) => price)).size < steps.length) {
    return reject('price-repeated', rule, 'Each step of a bid has a price of its own.');
  }
  if (unitsIn(steps) <= units) return undefined;
  return reject('bid-exceeds-lot', rule, `${lot.lot} has ${units} units.`, { bid: unitsIn(steps), units });
}

export const submitBid = defineCommand({
  name: 'submit-bid',
  summary: 'Bid under seal for one lot of an auction. A bid can be replaced until bidding closes',
  body: SubmitBid,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, request, { now }) {
    const auction = findInvitation(state, request, now);
    if (isRejection(auction)) return auction;
    const { rule, opensAt } = auction;
    const { participant, account = houseAccountOf(participant) } = request;
    if (now < opensAt) return reject('bidding-not-open', rule, `Bidding opens at ${opensAt}.`, { opensAt });
    const lot = refuseUnlessApplied(auction, participant) ?? findLot(auction, request.lot);
    if (isRejection(lot)) return lot;
    if (state.membership.accounts.get(account)?.participant !== participant) {
      return reject('not-own-account', rule, `${participant} has no account ${account}.`, { account });
    }
    const steps = request.steps.map(({ price, units }) => ({ price: decimal(price), units }));
    return (
      refuseUnlessAbleToClear(state, account, auction.service) ??
      refuseSteps(auction, lot, steps) ?? [
        BidSubmitted({ auction: auction.auction, lot: lot.lot, participant, account, steps }),
      ]
    );
  },
});
