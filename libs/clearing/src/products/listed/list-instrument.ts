import { big, is, type IsoDate, isRejection, malformed, reject, type Rejection } from '@seisan/kernel';
import { refuseIfAssetIdTaken } from '../../house/books/assets';
import { businessDaysAfter, isOpenOn } from '../../house/day/business-days';
import { defineParameter } from '../../house/parameters/parameter';
import { isBond } from '../../house/securities/terms';
import { inconsistenciesIn } from './consistency';
import { defineCommand, defineEvent, type WithListed } from './define';
import { finalDayOf, findSeries, productOf } from './series';
import { Series } from './terms';

export const InstrumentListed = defineEvent<Series>({
  type: 'InstrumentListed',
  summary: 'A series of futures or options was listed.',
  audience: 'public',
  subjects: ({ instrument, underlying }) => [`instrument:${instrument}`, `underlying:${underlying}`],
  evolve({ listed }, series) {
    listed.series.set(series.instrument, series);
  },
});

const deliveryDays = defineParameter({
  name: 'delivery-days',
  summary:
    'Business days from the last trading day to delivery, for a month that is listed without a delivery day',
  rule: 'SEC-73-12',
  source: 'seisan',
  type: is.recordOf(['bonds', 'goods'], is.integer(2, 60)),
  initial: { bonds: 5, goods: 3 },
});

function refuseUnlessOpenOn(state: WithListed, field: string, date?: IsoDate): Rejection | undefined {
  if (date === undefined || isOpenOn(state, date)) return undefined;
  return reject('not-a-business-day', 'SEC-4', `${date} is not a business day.`, { [field]: date });
}

/** What exercise or delivery will hand over must be something that can be. */
function refuseUnlessDeliverable(state: WithListed, series: Series): Rejection | undefined {
  const { instrument, underlying, future, lastTradingDay, deliveryDay } = series;
  const unfit = (detail: string): Rejection => reject('terms-do-not-fit', 'SEC-3', detail, { instrument });
  const { settlesIn } = productOf(series);

  if (future !== undefined) {
    const month = findSeries(state, future);
    if (isRejection(month)) return month;
    const fits =
      productOf(month).settlesIn === 'bonds' &&
      month.underlying === underlying &&
      big(month.multiplier).eq(series.multiplier) &&
      month.lastTradingDay > lastTradingDay;
    if (!fits)
      return unfit(`${future} must be a JGB future of the same underlying and size that trades for longer.`);
  }
  if (settlesIn === 'shares' || settlesIn === 'goods') {
    const security = state.securities.get(underlying);
    const isShare = settlesIn === 'shares' && security !== undefined && !isBond(security);
    if (!isShare && (underlying === instrument || refuseIfAssetIdTaken(state, underlying))) {
      return unfit(`${underlying} names something other than the ${settlesIn} that would be delivered.`);
    }
  }
  if (deliveryDay !== undefined && deliveryDay <= finalDayOf(state, series)) {
    return unfit(
      `${instrument} is matched for delivery on ${finalDayOf(state, series)}, and delivered after that.`,
    );
  }
  return undefined;
}

function withDeliveryDay(state: WithListed, series: Series): Series {
  const { settlesIn } = productOf(series);
  if (series.deliveryDay !== undefined || (settlesIn !== 'bonds' && settlesIn !== 'goods')) return series;
  const deliveryDay = businessDaysAfter(state, series.lastTradingDay, deliveryDays.in(state)[settlesIn]);
  return { ...series, deliveryDay };
}

/** The terms as they are to be recorded, if they hold together. A day that is as it `was` is not asked about again. */
export function checkedSeries(state: WithListed, series: Series, was?: Series): Series | Rejection {
  const errors = inconsistenciesIn(series);
  if (errors.length > 0) return malformed(errors);
  const { instrument, lastTradingDay, deliveryDay } = series;
  const isNewDay = lastTradingDay !== was?.lastTradingDay;
  const closed =
    refuseUnlessOpenOn(state, 'lastTradingDay', isNewDay ? lastTradingDay : undefined) ??
    refuseUnlessOpenOn(state, 'deliveryDay', deliveryDay === was?.deliveryDay ? undefined : deliveryDay);
  if (closed) return closed;
  const { businessDate } = state.day;
  if (isNewDay && lastTradingDay < businessDate) {
    const detail = `The last trading day of ${instrument} has passed.`;
    return reject('trading-has-ended', 'SEC-3', detail, { lastTradingDay, businessDate });
  }
  return refuseUnlessDeliverable(state, series) ?? withDeliveryDay(state, series);
}

export const listInstrument = defineCommand({
  name: 'list-instrument',
  summary: 'List a futures month or an option series for clearing',
  body: Series,
  roles: ['market'],
  decide(state, series) {
    const errors = inconsistenciesIn(series);
    if (errors.length > 0) return malformed(errors);

    const { instrument } = series;
    if (state.listed.series.has(instrument)) {
      return reject('already-listed', 'SEC-3', `${instrument} is listed already.`, { instrument });
    }
    const checked = refuseIfAssetIdTaken(state, instrument) ?? checkedSeries(state, series);
    return isRejection(checked) ? checked : [InstrumentListed(checked)];
  },
});
