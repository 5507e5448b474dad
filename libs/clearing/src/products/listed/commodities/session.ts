import { at, big, decimal, is, type IsoDate, type TokyoTime } from '@seisan/kernel';
import { defineParameter } from '../../../house/parameters/parameter';
import type { Trade } from '../../../house/trades/trade-register';
import type { WithListed } from '../define';
import { productOf } from '../series';
import type { Session } from '../state';
import { isDelivered, type Series } from '../terms';

const WINDOWS = ['crop', 'cropLastDay', 'energyLastDay'] as const;

const averagingWindows = defineParameter({
  name: 'averaging-windows',
  summary:
    'The hours whose trades are averaged for a commodity settlement price; for energy, the day session',
  rule: 'COM-15',
  source: 'rulebook',
  type: is.recordOf(
    WINDOWS,
    is.where(
      is.recordOf(['from', 'to'], is.timeOfDay),
      'a `from` and a later `to`',
      ({ from, to }) => from < to,
    ),
  ),
  initial: {
    crop: { from: '13:00', to: '15:00' },
    cropLastDay: { from: '09:00', to: '15:00' },
    energyLastDay: { from: '08:45', to: '15:45' },
  },
});

/** How a trade counts towards its series' settlement price. */
export interface PriceSetting {
  readonly executedAt: TokyoTime;
  /** Whether it falls in the hours that are averaged. */
  readonly averaged: boolean;
}

function windowFor(series: Series, tradeDate: IsoDate): (typeof WINDOWS)[number] | undefined {
  const lastDay = series.lastTradingDay === tradeDate;
  if (productOf(series).pricedBy === 'average') return lastDay ? 'cropLastDay' : 'crop';
  return lastDay && isDelivered(series) ? 'energyLastDay' : undefined;
}

export function priceSettingOf(
  state: WithListed,
  series: Series,
  tradeDate: IsoDate,
  executedAt: TokyoTime,
): PriceSetting {
  const name = windowFor(series, tradeDate);
  const hours = name && averagingWindows.in(state, tradeDate)[name];
  const averaged =
    hours !== undefined && at(tradeDate, hours.from) <= executedAt && executedAt <= at(tradeDate, hours.to);
  return { executedAt, averaged };
}

export function sessionToday({ listed, day }: WithListed, instrument: string): Session | undefined {
  const session = listed.sessions.get(instrument);
  return session?.date === day.businessDate ? session : undefined;
}

export type SessionTrade = Pick<Trade, 'tradeDate' | 'price' | 'quantity'>;

/** Trades may be reported out of order, so the last is the latest executed. */
export function sessionWith(
  earlier: Session | undefined,
  { tradeDate: date, price, quantity }: SessionTrade,
  { executedAt, averaged }: PriceSetting,
): Session {
  const last = { at: executedAt, price };
  const session = earlier ? { ...earlier } : { date, last, turnover: '0', volume: 0 };
  if (executedAt >= session.last.at) session.last = last;
  if (averaged) {
    session.turnover = decimal(big(price).times(quantity).plus(session.turnover));
    session.volume += quantity;
  }
  return session;
}

export function addToSession(
  state: WithListed,
  trade: SessionTrade & { readonly instrument: string; readonly night?: true },
  setting: PriceSetting,
): void {
  const { instrument, night } = trade;
  const { sessions, nightSessions } = state.listed;
  if (night) nightSessions.set(instrument, sessionWith(nightSessions.get(instrument), trade, setting));
  else sessions.set(instrument, sessionWith(sessionToday(state, instrument), trade, setting));
}
