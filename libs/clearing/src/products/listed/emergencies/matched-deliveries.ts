import { decimal, type DomainEvent, type IsoDate, known, move, truncate } from '@seisan/kernel';
import { TRANSIT } from '../../../house/books/chart';
import { businessDaysAfter, nextBusinessDay } from '../../../house/day/business-days';
import { planFor } from '../../../house/define';
import { accruedInterest } from '../../../house/securities/accrued-interest';
import { InstructionRevised } from '../../../house/settlement/events';
import { instructGrossDelivery, jgbDeadlines } from '../../../house/settlement/gross-delivery';
import { onNamedDay, withTimeAgain } from '../../../house/settlement/moving';
import {
  deliveriesOfIssue,
  openPayment,
  type OpenSecurities,
} from '../../../house/settlement/open-instructions';
import { serviceOfDelivery } from '../../../house/settlement/origins';
import { assetOf, type OpenInstruction, placeOf, signedAmount } from '../../../house/settlement/state';
import { defineEvent, type Stage, type WithListed } from '../define';
import { conversionFactor, TEN_YEAR_BASKET } from '../delivery/conversion-factor';
import type { FuturesDelivery } from '../delivery/deliver';
import { valueOf } from '../series';

/** SEC-83-2, for a month that has left the list and whose deliveries are instructed. */

interface Change {
  readonly instrument: string;
  readonly deliveryDay?: IsoDate;
  readonly admit?: string;
  readonly withdraw?: string;
}

/** The open deliveries and collections of a month, or of one of its bonds. */
export function matchedDeliveries(state: WithListed, month: string, bond?: string): OpenSecurities[] {
  if (state.listed.series.has(month)) return [];
  return [...state.listed.deliverables]
    .filter(([asset, { series }]) => series.instrument === month && (bond ?? asset) === asset)
    .flatMap(([asset]) => deliveriesOfIssue(state, asset))
    .filter(({ instruction }) => serviceOfDelivery(state, instruction) === 'jgb-futures');
}

function legsOf(state: WithListed, open: OpenSecurities): OpenInstruction[] {
  const payment = openPayment(state, open.instruction.against);
  return payment ? [open, payment] : [open];
}

export const DeliveryInvoicedAgain = defineEvent<
  FuturesDelivery & { readonly replaces: string; readonly withdrawn: string }
>({
  type: 'DeliveryInvoicedAgain',
  summary: "One side of a future's delivery is to be made in another bond, at that bond's factor.",
  subjects: ({ id, replaces, account }) => [
    `instruction:${id}`,
    `instruction:${replaces}`,
    `account:${account}`,
  ],
  evolve({ listed }, { asset, withdrawn }) {
    listed.deliverables.set(asset, known(listed.deliverables.get(withdrawn), withdrawn));
  },
});

/** Each lot is invoiced by itself, so that the buyers' total is the sellers' however fails have divided them. */
function invoiceAgain(
  state: WithListed,
  open: OpenSecurities,
  asset: string,
  deliveryDay: IsoDate,
): DomainEvent[] {
  const { id: replaces, instrument: withdrawn, direction, quantity } = open.instruction;
  const { series, price, quantityPerLot } = known(state.listed.deliverables.get(withdrawn), withdrawn);
  const bond = known(state.securities.get(asset), asset);
  const terms = { coupon: known(bond.coupon, 'a coupon'), maturity: known(bond.maturity, 'a maturity') };
  const { notionalCoupon } = series.basket ?? TEN_YEAR_BASKET;
  const factor = conversionFactor(terms, known(series.deliveryDay, 'a delivery day'), notionalCoupon);
  const lots = quantity / quantityPerLot;
  const interest = accruedInterest(bond, quantityPerLot, deliveryDay).times(lots);
  const amount = decimal(
    truncate(valueOf(series, price, 1).times(factor))
      .times(lots)
      .plus(interest),
  );
  const party = {
    id: `${replaces}:${asset}`,
    account: known(open.instruction.account, 'an account'),
    side: direction === 'collect' ? 'buy' : 'sell',
    quantity,
    amount,
  } as const;
  const invoice = {
    instrument: series.instrument,
    lots,
    asset,
    price,
    factor,
    accruedInterest: decimal(interest),
    deliveryDay,
  };
  return [
    ...legsOf(state, open).map((leg) =>
      InstructionRevised(
        { ...leg.instruction, status: 'deferred' },
        move(signedAmount(leg.instruction), assetOf(leg.instruction), placeOf(leg), TRANSIT),
      ),
    ),
    DeliveryInvoicedAgain({ ...party, ...invoice, replaces, withdrawn }),
    ...instructGrossDelivery(state, {
      ...party,
      instrument: asset,
      valueDate: deliveryDay,
      deadlines: jgbDeadlines.in(state, deliveryDay),
      service: 'jgb-futures',
    }),
  ];
}

/** Unless another is named, the month's own day, or if that has come the next. */
function dayOfSubstitute(state: WithListed, { deliveryDay, withdraw = '' }: Change): IsoDate {
  const listed = known(state.listed.deliverables.get(withdraw)?.series.deliveryDay, 'a delivery day');
  return (
    deliveryDay ??
    (listed > state.day.businessDate ? businessDaysAfter(state, listed, 0) : nextBusinessDay(state))
  );
}

export const CHANGING_MATCHED: readonly Stage<Change>[] = [
  {
    name: 'move-matched-deliveries',
    plan: (state, _context, { instrument, deliveryDay }) =>
      planFor(
        deliveryDay === undefined ? [] : matchedDeliveries(state, instrument),
        ({ instruction }) => instruction.id,
        (open) =>
          legsOf(state, open).map(({ instruction, status }) =>
            InstructionRevised({
              ...onNamedDay(instruction, known(deliveryDay, 'a day')),
              status: withTimeAgain(status),
            }),
          ),
      ),
  },
  {
    name: 'substitute-matched-bonds',
    plan: (state, _context, change) =>
      planFor(
        change.admit === undefined ? [] : matchedDeliveries(state, change.instrument, change.withdraw),
        ({ instruction }) => instruction.id,
        (open) => invoiceAgain(state, open, known(change.admit, 'a bond'), dayOfSubstitute(state, change)),
      ),
  },
];
