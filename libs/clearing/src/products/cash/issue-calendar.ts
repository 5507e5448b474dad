import {
  compareText,
  entryOf,
  Field,
  is,
  type IsoDate,
  isRejection,
  Optional,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { Judgement, underlyingId } from '../../fields';
import { businessDaysAfter, isOpenOn, nextBusinessDay } from '../../house/day/business-days';
import { findSecurity, type Security } from '../../house/securities/terms';
import { defineCommand, defineEvent, type WithCash } from './define';
import { nextCouponDay } from './issues';

const EVERY_ISSUE = '*';

/** The days of SEC-64(3), but for the day before a coupon, which the bond's own terms give. */
export const RECORD_DATE_KINDS = [
  'record-date',
  'terms-change',
  'put-period-end',
  'warrant-exercise',
] as const;

function enter(state: WithCash, days: Map<IsoDate, Set<string>>, date: IsoDate, issue: string): void {
  for (const past of days.keys()) if (past < state.day.businessDate) days.delete(past);
  entryOf(days, date, () => new Set<string>()).add(issue);
}

function refuseUnlessToCome(state: WithCash, date: IsoDate, instrument?: string): Rejection | undefined {
  const security = instrument === undefined ? undefined : findSecurity(state, instrument);
  if (isRejection(security)) return security;
  const { businessDate } = state.day;
  if (date >= businessDate) return undefined;
  return reject('date-has-passed', OWN_RULE, `${date} is before the open day.`, { date, businessDate });
}

class DeclareNoFailDay extends Judgement {
  @Field(is.date)
  date!: IsoDate;

  @Optional(underlyingId, 'Every issue unless given.')
  instrument?: string;
}

export const NoFailDayDeclared = defineEvent<DeclareNoFailDay>({
  type: 'NoFailDayDeclared',
  summary: 'A day was declared on which no DVP delivery may fail.',
  audience: 'public',
  evolve: (state, { date, instrument = EVERY_ISSUE }) =>
    enter(state, state.cash.noFailDays, date, instrument),
});

export const declareNoFailDay = defineCommand({
  name: 'declare-no-fail-day',
  summary: 'Name a day on which no DVP delivery may fail (SEC-62-2)',
  body: DeclareNoFailDay,
  decide: (state, day) => refuseUnlessToCome(state, day.date, day.instrument) ?? [NoFailDayDeclared(day)],
});

export function isNoFailDay({ cash }: WithCash, instrument: string, date: IsoDate): boolean {
  const issues = cash.noFailDays.get(date);
  return issues !== undefined && (issues.has(instrument) || issues.has(EVERY_ISSUE));
}

class AnnounceRecordDate {
  @Field(underlyingId)
  instrument!: string;

  @Field(is.date, 'For a change of terms, the day before it takes effect.')
  date!: IsoDate;

  @Field(is.oneOf(RECORD_DATE_KINDS))
  kind!: (typeof RECORD_DATE_KINDS)[number];
}

export const RecordDateAnnounced = defineEvent<AnnounceRecordDate>({
  type: 'RecordDateAnnounced',
  summary: "An issue's record date was announced.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve(state, { date, instrument, kind }) {
    enter(state, state.cash.recordDates, date, instrument);
    if (kind === 'terms-change' || kind === 'put-period-end')
      enter(state, state.cash.lastChances, date, instrument);
  },
});

export const announceRecordDate = defineCommand({
  name: 'announce-record-date',
  summary: 'Announce a record date, or a similar date, before which late deliveries must be made (SEC-64(3))',
  body: AnnounceRecordDate,
  roles: ['market'],
  decide: (state, day) => refuseUnlessToCome(state, day.date, day.instrument) ?? [RecordDateAnnounced(day)],
});

/** SEC-53(2): a convertible on the day of SEC-64(3)2 or 3, or if that is closed on the business day before. */
export function isOutsideCap(state: WithCash, instrument: string): boolean {
  if (state.cash.lastChances.size === 0 || state.securities.get(instrument)?.class !== 'convertible')
    return false;
  const [today, next] = [state.day.businessDate, nextBusinessDay(state)];
  return [...state.cash.lastChances].some(
    ([date, issues]) => issues.has(instrument) && today <= date && date < next,
  );
}

export type LateDelivery = 'slip' | 'deferral';

/** SEC-64(3)4 leaves out JGBs and convertibles outside the depository. EXC-5(2)5 leaves out no bond. */
function isShortenedByCoupon({ class: kind, certificated }: Security, article: LateDelivery): boolean {
  return article === 'deferral' || !(kind.startsWith('jgb') || (kind === 'convertible' && certificated));
}

/**
 * SEC-64(3), EXC-5(2): a late delivery that would be due on `latest` is due the day before any record date or the
 * like that comes first, and two days before if that date is closed.
 */
export function dueBeforeRecordDates(
  state: WithCash,
  security: Security,
  latest: IsoDate,
  article: LateDelivery,
): IsoDate {
  const today = state.day.businessDate;
  const dates = [...state.cash.recordDates].flatMap(([date, issues]) =>
    issues.has(security.instrument) ? [date] : [],
  );
  const couponDay = nextCouponDay(state, security, today);
  if (couponDay !== undefined && isShortenedByCoupon(security, article))
    dates.push(businessDaysAfter(state, couponDay, -1));
  const [due = latest] = dates
    .filter((date) => date >= today && date <= latest)
    .map((date) => businessDaysAfter(state, date, isOpenOn(state, date) ? -1 : -2))
    .sort(compareText);
  return due < today ? today : due;
}
