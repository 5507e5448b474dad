import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  isRejection,
  known,
  larger,
  move,
  negate,
  Optional,
  truncate,
} from '@seisan/kernel';
import { instrumentId } from '../../../fields';
import { TRANSIT, YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import {
  AwardAuction,
  awardWinners,
  beginAward,
  finishAuction,
  offerLots,
  OpenAuction,
  type Win,
} from '../../../house/defaults/auctions/auctioning';
import { awardLot } from '../../../house/defaults/auctions/running';
import type { Auction, Lot } from '../../../house/defaults/auctions/state';
import { resultOf } from '../../../house/defaults/case';
import {
  findDefaulterAccounts,
  nothingToCloseOut,
  refuseIfUnderAuction,
} from '../../../house/defaults/defaulter-accounts';
import { survivorsIn } from '../../../house/defaults/survivors';
import { houseAccountOf, participantNamed } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { instructGrossDelivery } from '../../../house/settlement/gross-delivery';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { goodsDeadlines } from '../delivery/deliver';
import { negativePricePostings } from '../delivery/negative-price';
import { productOf, valueOf } from '../series';
import { CLOSING_DELIVERIES, DeliveriesLeftUnsold, DeliveryClosuresFixed } from './close-deliveries';
import {
  closuresOf,
  deliveriesIn,
  endingsOf,
  firstLots,
  type GoodsDelivery,
  lotsIn,
  onSide,
  without,
} from './failed-deliveries';

const KIND = 'delivery';
const RULE = 'COM-21';

const deliveryPriceLimit = defineParameter({
  name: 'delivery-auction-price-limit',
  summary: "How far from the delivery price, in percent of it, a defaulter's delivery may be bid for",
  rule: RULE,
  source: 'rulebook',
  type: is.decimalBetween('0', '1000'),
  initial: '10',
});

class OpenDeliveryAuction extends OpenAuction {
  @Field(instrumentId, 'The commodity month that has gone to delivery.') instrument!: string;

  @Optional(
    is.decimalBetween('0', '1000'),
    'Percent of the delivery price, in place of the usual limit on bids.',
  )
  priceLimit?: Decimal;
}

/** COM-21(2). It is all of one account's, so that the account bears what it costs. */
function lotFor(deliveries: readonly GoodsDelivery[], first: GoodsDelivery, limit: Decimal): Lot {
  const { series, price, side, account, quantityPerLot, open } = first;
  const range = big(price).abs().times(limit).times('0.01');
  return {
    lot: 'L1',
    description: `The winner ${side === 'buy' ? 'takes' : 'makes'} delivery under ${series.instrument}. A unit is one lot, at the price bid.`,
    units: lotsIn(deliveries),
    best: side === 'buy' ? 'highest' : 'lowest',
    ties: 'pro-rata',
    details: {
      instrument: series.instrument,
      side,
      asset: series.underlying,
      quantityPerLot,
      deliveryPrice: price,
      deliveryDay: open.instruction.valueDate,
    },
    account,
    lowestPrice: decimal(big(price).minus(range)),
    highestPrice: decimal(big(price).plus(range)),
    priceStep: series.tick,
  };
}

export const openDeliveryAuction = defineCommand({
  name: 'open-delivery-auction',
  summary:
    "Close a defaulter's offsetting commodity deliveries, and auction the rest, an account at a time (COM-21)",
  body: OpenDeliveryAuction,
  decide(state, request, context) {
    const { defaulter, instrument, priceLimit = deliveryPriceLimit.in(state) } = request;
    const accounts = findDefaulterAccounts(state, request);
    if (isRejection(accounts)) return accounts;
    const own = deliveriesIn(state, instrument).filter(({ participant }) => participant === defaulter);
    const any = own.find(({ account }) => accounts.includes(account));
    if (!any) return nothingToCloseOut(defaulter, `delivery under ${instrument}`);
    const service = productOf(any.series).qualification;
    const refusal = refuseIfUnderAuction(state, defaulter, participantNamed(state, defaulter).accounts, [
      service,
    ]);
    if (refusal) return refusal;

    const sides = [onSide(own, 'buy'), onSide(own, 'sell')];
    const offsetting = sides.flatMap((side) => firstLots(side, Math.min(...sides.map(lotsIn))));
    const each = closuresOf(offsetting, 'offset');
    const offset =
      each.length > 0
        ? [DeliveryClosuresFixed({ defaulter, service, chargedTo: houseAccountOf(defaulter), each })]
        : [];
    const rest = without(own, offsetting).filter(({ account }) => accounts.includes(account));
    const [first] = rest;
    if (!first) return offset;

    const lots = [
      lotFor(
        rest.filter(({ account }) => account === first.account),
        first,
        priceLimit,
      ),
    ];
    const terms = {
      kind: KIND,
      rule: RULE,
      service,
      bidders: survivorsIn(state, service),
      mustApply: false,
    };
    const opened = offerLots(state, request, context, { ...terms, lots });
    return isRejection(opened) ? opened : [...opened, ...offset];
  },
  stages: CLOSING_DELIVERIES,
});

function deliveriesOffered(state: WithListed, { account, details }: Lot): GoodsDelivery[] {
  return deliveriesIn(state, String(details?.instrument)).filter(
    (each) => each.account === account && each.side === details?.side,
  );
}

/** COM-21(4), (5): what is won passes to the winners. The rest ends, and as much of the other side with it. */
function closuresAfter(state: WithListed, auction: Auction, lot: Lot): DomainEvent[] {
  const offered = deliveriesOffered(state, lot);
  const won = firstLots(offered, lot.units - awardLot(auction, lot).unfilled);
  const unsold = without(offered, won);
  const { failed, survivors, defaulters, waiting } = endingsOf(
    state,
    unsold,
    `${known(auction.opening, 'a seed').seed} deliveries`,
  );
  const each = [
    ...closuresOf([...won, ...failed, ...defaulters], 'auctioned'),
    ...closuresOf(survivors, 'not-replaced'),
  ];
  const { defaulter, service } = auction;
  const chargedTo = known(lot.account, 'an account');
  return [
    ...(waiting.length > 0
      ? [DeliveriesLeftUnsold({ defaulter, instructions: [...new Set(waiting.map(({ id }) => id))] })]
      : []),
    ...(each.length > 0 ? [DeliveryClosuresFixed({ defaulter, service, chargedTo, each })] : []),
  ];
}

export const DeliveryTakenOver = defineEvent<{
  readonly instruction: string;
  readonly participant: string;
  readonly lots: number;
  readonly price: Decimal;
  /** Whole yen from buyer to seller. */
  readonly amount: Decimal;
}>({
  type: 'DeliveryTakenOver',
  summary: "An auction's winner took over a defaulter's commodity delivery.",
  subjects: ({ instruction, participant }) => [`instruction:${instruction}`, `participant:${participant}`],
});

/** On the delivery day or, if that leaves the winner no time, on the next business day. */
function instructWinner(
  state: WithListed,
  { lot, winner }: Win,
  { auction, service }: Auction,
): DomainEvent[] {
  const { series, side, quantityPerLot, open } = known(deliveriesOffered(state, lot)[0], 'a delivery');
  const { participant, account } = winner;
  const result = resultOf(known(lot.account, 'an account'), service);
  const valueDate = known([open.instruction.valueDate, nextBusinessDay(state)].sort().at(-1), 'a day');
  return winner.steps.flatMap(({ price, units: lots }, index) => {
    const id = `${auction}:${participant}:${index + 1}`;
    const value = decimal(truncate(valueOf(series, price, lots)));
    const amount = decimal(larger(value, 0));
    return [
      DeliveryTakenOver({ instruction: id, participant, lots, price, amount: value }, [
        ...move(side === 'sell' ? amount : negate(amount), YEN, result, TRANSIT),
        ...negativePricePostings(series, value, { account, side }, result),
      ]),
      ...instructGrossDelivery(state, {
        id,
        account,
        side,
        instrument: open.instruction.instrument,
        quantity: lots * quantityPerLot,
        amount,
        valueDate,
        deadlines: goodsDeadlines.in(state, valueDate),
        service,
      }),
    ];
  });
}

export const awardDeliveryAuction = defineCommand({
  name: 'award-delivery-auction',
  summary:
    "Open the bids for a defaulter's delivery. What nobody takes on ends at the delivery price (COM-21(4), (5))",
  body: AwardAuction,
  decide(state, request, context) {
    const begun = beginAward(
      state,
      request,
      context,
      KIND,
      (lot) => lotsIn(deliveriesOffered(state, lot)) === lot.units,
    );
    if (isRejection(begun)) return begun;
    return [...begun.events, ...begun.opened.lots.flatMap((lot) => closuresAfter(state, begun.opened, lot))];
  },
  // The winners come first, while the defaulter's instructions are still there to be read.
  stages: [awardWinners(instructWinner), ...CLOSING_DELIVERIES, finishAuction],
});
