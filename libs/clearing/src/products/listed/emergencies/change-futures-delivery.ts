import {
  addMonths,
  big,
  decimal,
  type Decision,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  Optional,
  reject,
  Rejection,
  sumOf,
} from '@seisan/kernel';
import { instrumentId, Judgement, underlyingId } from '../../../fields';
import { businessDaysAfter } from '../../../house/day/business-days';
import { allParticipants, declare } from '../../../house/emergencies/declaration';
import { refuseUnlessBusinessDayFrom } from '../../../house/membership/qualifications';
import { findSecurity } from '../../../house/securities/terms';
import { signedAmount } from '../../../house/settlement/state';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { basketOf, deliveryDayOf, findJgbFuture } from '../delivery/basket';
import { finalDayOf } from '../series';
import type { DeliveryChange } from '../state';
import { CHANGING_MATCHED, matchedDeliveries } from './matched-deliveries';

const RULE = 'SEC-83-2';

class ChangeFuturesDelivery extends Judgement {
  @Field(instrumentId, 'A deliverable JGB future, listed or with deliveries still open.')
  instrument!: string;

  @Optional(is.date, 'The new delivery day.')
  deliveryDay?: IsoDate;

  @Optional(
    underlyingId,
    'A fixed-coupon JGB that joins the basket. Once matched, it is delivered in place of `withdraw`.',
  )
  admit?: string;

  @Optional(underlyingId, 'A bond that leaves the basket.')
  withdraw?: string;
}

/** The month's terms of delivery as they now stand. */
export const FuturesDeliveryChanged = defineEvent<DeliveryChange & { readonly instrument: string }>({
  type: 'FuturesDeliveryChanged',
  summary: "A JGB future's basket or delivery day was changed before its positions were matched.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ listed }, { instrument, ...change }) {
    listed.deliveryChanges.set(instrument, change);
  },
});

function refuseUnlessFixedCoupon(
  state: WithListed,
  bond: string | undefined,
  day: IsoDate,
): Rejection | undefined {
  const security = bond === undefined ? undefined : findSecurity(state, bond);
  if (!security || isRejection(security)) return security;
  const { class: kind, coupon = '0', maturity = day, issueDate = day } = security;
  if (kind === 'jgb' && big(coupon).gt(0) && issueDate <= day && maturity > addMonths(day, 1))
    return undefined;
  const detail = `${security.instrument} is not a fixed-coupon JGB that is outstanding for a month from ${day}.`;
  return reject('bond-not-deliverable', RULE, detail, { bond });
}

function changeListed(state: WithListed, body: ChangeFuturesDelivery): Decision {
  const { instrument, admit, withdraw } = body;
  const series = findJgbFuture(state, instrument);
  if (isRejection(series)) return series;
  const before = state.listed.deliveryChanges.get(instrument);
  const { deliveryDay = before?.deliveryDay } = body;
  if (withdraw !== undefined && !basketOf(state, series).some((bond) => bond.instrument === withdraw))
    return reject('bond-not-deliverable', RULE, `${withdraw} is not in the basket of ${instrument}.`, {
      bond: withdraw,
    });

  const earliest = businessDaysAfter(state, finalDayOf(state, series), 1);
  const rulings = {
    ...before?.bonds,
    ...(admit && { [admit]: true }),
    ...(withdraw && { [withdraw]: false }),
  };
  return (
    (body.deliveryDay === undefined
      ? undefined
      : refuseUnlessBusinessDayFrom(state, body.deliveryDay, earliest, RULE)) ??
    refuseUnlessFixedCoupon(state, admit, deliveryDay ?? deliveryDayOf(state, series)) ?? [
      FuturesDeliveryChanged({ instrument, deliveryDay, bonds: rulings }),
    ]
  );
}

function refuseMatched(state: WithListed, body: ChangeFuturesDelivery): Rejection | undefined {
  const { instrument, deliveryDay, admit, withdraw } = body;
  const { businessDate } = state.day;
  if ((admit === undefined) !== (withdraw === undefined)) {
    const field = admit === undefined ? 'admit' : 'withdraw';
    return malformed([{ field, message: 'is required too, once the month has been matched' }]);
  }
  const deliveries = matchedDeliveries(state, instrument, withdraw);
  if (deliveries.length === 0)
    return reject('no-open-delivery', RULE, `No such delivery is open under ${instrument}.`, { instrument });
  const inHand = decimal(sumOf(deliveries.map(({ instruction }) => signedAmount(instruction))));
  if (withdraw !== undefined && inHand !== '0') {
    const detail = `${inHand} of ${withdraw} have been delivered. Pass them on first.`;
    return reject('deliveries-unmatched', RULE, detail, { instrument: withdraw, unmatched: inHand });
  }
  return (
    (deliveryDay === undefined
      ? undefined
      : refuseUnlessBusinessDayFrom(state, deliveryDay, businessDate, RULE)) ??
    refuseUnlessFixedCoupon(state, admit, deliveryDay ?? businessDate)
  );
}

export const changeFuturesDelivery = defineCommand({
  name: 'change-futures-delivery',
  summary: 'When a JGB future is hard to deliver, change its bonds or its delivery day (SEC-83-2)',
  body: ChangeFuturesDelivery,
  decide(state, body, context) {
    const { instrument, deliveryDay, admit, withdraw } = body;
    if ((deliveryDay ?? admit ?? withdraw) === undefined)
      return malformed([{ field: 'instrument', message: 'must come with deliveryDay, admit or withdraw' }]);
    if (admit !== undefined && admit === withdraw)
      return malformed([{ field: 'admit', message: 'must be another bond than withdraw' }]);

    const changes = state.listed.series.has(instrument)
      ? changeListed(state, body)
      : (refuseMatched(state, body) ?? []);
    if (isRejection(changes)) return changes;
    const text = `The terms of delivery of ${instrument} are changed.`;
    return [...declare(context, 'delivery-changed', body, allParticipants(state), text), ...changes];
  },
  stages: CHANGING_MATCHED,
});
