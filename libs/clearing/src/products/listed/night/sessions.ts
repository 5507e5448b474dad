import {
  addDays,
  dateOf,
  Field,
  is,
  type IsoDate,
  Optional,
  type TimeOfDay,
  type TokyoTime,
} from '@seisan/kernel';
import { underlyingId } from '../../../fields';
import { businessDaysAfter, isOpenOn } from '../../../house/day/business-days';
import { defineParameter } from '../../../house/parameters/parameter';
import type { WithListed } from '../define';
import { type Kind, KINDS } from '../products';
import { productOf } from '../series';
import { Series } from '../terms';

/** A product with none trades on business days only, and each trade belongs to the day on which it is made. */
export class Sessions {
  @Field(is.timeOfDay, 'From then, a trade belongs to the next business day.')
  nightFrom!: TimeOfDay;

  @Field(is.timeOfDay, 'When the night session ends: on the next morning, if it is before `nightFrom`.')
  nightTo!: TimeOfDay;

  @Optional(is.flag, 'True if it also trades on days that are not business days.')
  holidays?: boolean;
}

const NIGHTS_AND_HOLIDAYS = { nightFrom: '17:00', nightTo: '06:00', holidays: true };
const RATES = { nightFrom: '15:30', nightTo: '06:00' };

function usualSessions(kind: Kind): [Kind, Sessions][] {
  const { qualification } = productOf({ kind });
  if (qualification === 'securities-options') return [];
  return [[kind, qualification === 'jgb-futures' ? RATES : NIGHTS_AND_HOLIDAYS]];
}

const tradingSessions = defineParameter<Record<string, Sessions>>({
  name: 'trading-sessions',
  summary:
    "The night and holiday sessions, by kind of product or by underlying. An underlying's entry comes first",
  rule: 'SEC-46',
  source: 'seisan',
  type: is.dictionaryOf(underlyingId, is.objectOf(Sessions), 200),
  initial: Object.fromEntries(KINDS.flatMap(usualSessions)),
});

export function sessionsOf(state: WithListed, { kind, underlying }: Series): Sessions | undefined {
  const sessions = tradingSessions.in(state);
  return Object.hasOwn(sessions, underlying) ? sessions[underlying] : sessions[kind];
}

const timeOfDay = (time: TokyoTime): TimeOfDay => time.slice(11, 16);

/** The business day that a trade made at this time belongs to. */
export function tradingDayAt(state: WithListed, sessions: Sessions | undefined, time: TokyoTime): IsoDate {
  const date = dateOf(time);
  if (sessions && timeOfDay(time) >= sessions.nightFrom) return businessDaysAfter(state, addDays(date, 1), 0);
  return date === state.day.businessDate ? date : businessDaysAfter(state, date, 0);
}

/** On a closed day only a holiday session trades, or the end of the last business day's night session. */
export function tradesAt(state: WithListed, sessions: Sessions | undefined, time: TokyoTime): boolean {
  const date = dateOf(time);
  if (date === state.day.businessDate || isOpenOn(state, date) || sessions?.holidays) return true;
  if (!sessions || sessions.nightTo > sessions.nightFrom) return false;
  return timeOfDay(time) <= sessions.nightTo && isOpenOn(state, addDays(date, -1));
}
