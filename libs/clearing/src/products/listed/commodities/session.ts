import { at, big, type Decimal, decimal, is, type IsoDate, type TokyoTime } from '@seisan/kernel';
import { defineParameter } from '../../../house/parameters/parameter';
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

function windowFor(state: WithListed, series: Series): (typeof WINDOWS)[number] | undefined {
  const lastDay = series.lastTradingDay === state.day.businessDate;
  if (productOf(series).pricedBy === 'average') return lastDay ? 'cropLastDay' : 'crop';
  return lastDay && isDelivered(series) ? 'energyLastDay' : undefined;
}

export function priceSettingOf(state: WithListed, series: Series, executedAt: TokyoTime): PriceSetting {
  const name = windowFor(state, series);
  const hours = name && averagingWindows.in(state)[name];
  const today = state.day.businessDate;
  const averaged =
    hours !== undefined && at(today, hours.from) <= executedAt && executedAt <= at(today, hours.to);
  return { executedAt, averaged };
}

export function sessionToday({ listed, day }: WithListed, instrument: string): Session | undefined {
  const session = listed.sessions.get(instrument);
  return session?.date === day.businessDate ? session : undefined;
}

/** Trades may be reported out of order, so the last is the latest executed. */
export function addToSession(
  state: WithListed,
  trade: { instrument: string; tradeDate: IsoDate; price: Decimal; quantity: number },
  { executedAt, averaged }: PriceSetting,
): void {
  const { instrument, tradeDate: date, price, quantity } = trade;
  const last = { at: executedAt, price };
  const session = sessionToday(state, instrument) ?? { date, last, turnover: '0', volume: 0 };
  if (executedAt >= session.last.at) session.last = last;
  if (averaged) {
    session.turnover = decimal(big(price).times(quantity).plus(session.turnover));
    session.volume += quantity;
  }
  state.listed.sessions.set(instrument, session);
}
