import {
  addMonths,
  big,
  compareText,
  type Decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  known,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { instrumentId, participantId } from '../../../fields';
import { businessDaysAfter } from '../../../house/day/business-days';
import { defineInquiry, type WithListed } from '../define';
import { positionsIn } from '../positions';
import { expiresToday, finalDayOf, findSeries, productOf } from '../series';
import type { Series } from '../terms';
import { conversionFactor, TEN_YEAR_BASKET } from './conversion-factor';

export class DeliverableBond {
  @Field(instrumentId) instrument!: string;
  @Field(is.unsignedDecimal) coupon!: Decimal;
  @Field(is.date) maturity!: IsoDate;
  @Field(is.signedDecimal) factor!: Decimal;
}

/** As listed or as changed under SEC-83-2, unless closures have since put it off. */
export function deliveryDayOf(state: WithListed, series: Series): IsoDate {
  const named = state.listed.deliveryChanges.get(series.instrument)?.deliveryDay ?? series.deliveryDay;
  const listed = businessDaysAfter(state, known(named, 'a delivery day'), 0);
  const finalDay = finalDayOf(state, series);
  const earliest = businessDaysAfter(
    state,
    finalDay > state.day.businessDate ? finalDay : state.day.businessDate,
    1,
  );
  return listed > earliest ? listed : earliest;
}

/** A bond must have been first issued in this month before the delivery month, or earlier. */
const MONTHS_SEASONED = 3;

/** The registered fixed-coupon JGBs that may be delivered, shortest first. Terms run from the 20th, open or not. */
export function basketOf(state: WithListed, series: Series): DeliverableBond[] {
  const { notionalCoupon, fromMonths, underMonths } = series.basket ?? TEN_YEAR_BASKET;
  const day = `${known(series.deliveryDay, 'a delivery day').slice(0, 7)}-20`;
  const lastIssueMonth = addMonths(day, -MONTHS_SEASONED).slice(0, 7);
  const rulings = new Map(Object.entries(state.listed.deliveryChanges.get(series.instrument)?.bonds ?? {}));
  return [...state.securities.values()]
    .flatMap(({ instrument, class: kind, coupon, maturity, issueDate }) => {
      if (kind !== 'jgb' || coupon === undefined || big(coupon).eq(0) || maturity === undefined) return [];
      const eligible =
        (issueDate === undefined || issueDate.slice(0, 7) <= lastIssueMonth) &&
        maturity >= addMonths(day, fromMonths) &&
        maturity < addMonths(issueDate ?? day, underMonths);
      if (!(rulings.get(instrument) ?? eligible)) return [];
      return {
        instrument,
        coupon,
        maturity,
        factor: conversionFactor({ coupon, maturity }, day, notionalCoupon),
      };
    })
    .sort((a, b) => compareText(a.maturity, b.maturity) || compareText(a.instrument, b.instrument));
}

export function findJgbFuture(state: WithListed, instrument: string): Series | Rejection {
  const series = findSeries(state, instrument);
  if (isRejection(series) || productOf(series).settlesIn === 'bonds') return series;
  return reject('not-delivered-in-bonds', 'SEC-73-10', `${instrument} is not a deliverable JGB future.`, {
    instrument,
  });
}

export function refuseIfBasketEmpty(state: WithListed): Rejection | undefined {
  const due = positionsIn(
    state,
    (series) => productOf(series).settlesIn === 'bonds' && expiresToday(state, series),
  );
  const months = new Set(due.filter(({ long, short }) => long !== short).map(({ series }) => series));
  const instrument = [...months].find((series) => basketOf(state, series).length === 0)?.instrument;
  if (instrument === undefined) return undefined;
  const detail = `${instrument} is matched for delivery today, and no bond that could be delivered is registered.`;
  return reject('basket-empty', 'SEC-73-11', detail, { instrument });
}

class BasketQuestion {
  @Field(instrumentId, 'A deliverable JGB future.')
  instrument!: string;

  @Optional(participantId, 'A participant that asks names itself. The answer is the same for all.')
  participant?: string;
}

class BasketAnswer {
  @Field(is.date, 'Tax classes and bonds are declared until this day closes.') declareBy!: IsoDate;
  @Field(is.date) deliveryDay!: IsoDate;
  @Field(is.listOf(is.objectOf(DeliverableBond), 0, 100_000)) bonds!: DeliverableBond[];
}

export const deliveryBasket = defineInquiry({
  name: 'delivery-basket',
  summary: 'The bonds that may be delivered under a JGB future, with their conversion factors',
  input: BasketQuestion,
  output: BasketAnswer,
  roles: ['participant', 'auditor', 'regulator'],
  isAbout: ({ participant }) => participant,
  answer(state, { instrument }) {
    const series = findJgbFuture(state, instrument);
    if (isRejection(series)) return series;
    const [declareBy, deliveryDay] = [finalDayOf(state, series), deliveryDayOf(state, series)];
    return { declareBy, deliveryDay, bonds: basketOf(state, series) };
  },
});
