import {
  dateOf,
  type IsoDate,
  isRejection,
  malformed,
  reject,
  type Rejection,
  type TokyoTime,
  tokyoTime,
} from '@seisan/kernel';
import { businessDaysAfter, nextBusinessDay, refuseUnlessOpenDay } from '../house/day/business-days';
import { sessionsOf, tradesAt, tradingDayAt } from '../products/listed/night/sessions';
import type { ClearingState } from '../state';

interface Report {
  readonly instrument: string;
  readonly tradeDate?: IsoDate;
  readonly executedAt?: string;
}

/** The day that the time of a trade, or else of its report, points to. */
export function findDayByTime(state: ClearingState, report: Report, now: TokyoTime): IsoDate | Rejection {
  const { instrument, tradeDate, executedAt } = report;
  const series = state.listed.series.get(instrument);
  const sessions = series && sessionsOf(state, series);
  const today = state.day.businessDate;
  if (executedAt === undefined) {
    // A report can come late, but never early. One that comes while its market is shut is of the last session.
    const day = tradesAt(state, sessions, now)
      ? tradingDayAt(state, sessions, now)
      : businessDaysAfter(state, tradingDayAt(state, sessions, now), sessions ? 0 : -1);
    return day > today ? day : today;
  }
  const time = tokyoTime(executedAt);
  const latest = tradeDate ?? (dateOf(now) > today ? dateOf(now) : today);
  if (dateOf(time) > latest) {
    return malformed([{ field: 'executedAt', message: `must not be after the trade date, ${latest}` }]);
  }
  if (tradeDate !== undefined || tradesAt(state, sessions, time)) return tradingDayAt(state, sessions, time);
  return reject('no-trading-session', 'SEC-46', `${instrument} has no session at ${time}.`, {
    instrument,
    executedAt: time,
  });
}

/**
 * The business day that a trade belongs to: the open one, or for a future or an option the next once its sessions
 * have begun. A market may date a trade later than its time, which is how it reports one that it had missed.
 */
export function findTradeDate(state: ClearingState, report: Report, now: TokyoTime): IsoDate | Rejection {
  const byTime = findDayByTime(state, report, now);
  if (isRejection(byTime)) return byTime;
  const { instrument, tradeDate = byTime, executedAt } = report;
  if (executedAt !== undefined && byTime > tradeDate) {
    const detail = `A trade made at ${executedAt} belongs to ${byTime}, not ${tradeDate}.`;
    return reject('wrong-trade-date', 'SEC-46', detail, { tradeDate, belongsTo: byTime });
  }
  if (tradeDate === state.day.businessDate) return tradeDate;
  const isNight =
    tradeDate <= byTime && tradeDate === nextBusinessDay(state) && !state.securities.has(instrument);
  return isNight ? tradeDate : (refuseUnlessOpenDay(state, tradeDate) ?? tradeDate);
}
