import {
  add,
  addDays,
  addMonths,
  daysBetween,
  type Decimal,
  decimal,
  entryOf,
  type IsoDate,
  monthsBetween,
  move,
  type Subject,
  sumOf,
  truncate,
} from '@seisan/kernel';
import { YEN } from '../books/chart';
import { depositOf, PURPOSES } from '../collateral/deposits';
import { businessDaysAfter } from '../day/business-days';
import { defineEvent, type Stage } from '../define';
import { participantOf } from '../membership/members';
import type { Participant } from '../membership/state';
import type { Service } from '../services';
import type { HouseState } from '../state';
import { FEES_EARNED, INTEREST_ALLOWED, unbilledTo } from './books';
import { collateralInterestRate, feeOn, rateFor } from './schedule';
import { type Activity, type Bill, monthOf } from './state';

export interface Fee extends Pick<Activity, 'activity' | 'service' | 'trades' | 'lots' | 'value'> {
  /** The line of the schedule. */
  readonly name: string;
  /** Yen to pay, exact. Negative where a give-up or a cancellation has taken business back. */
  readonly amount: Decimal;
}

interface Accrual {
  readonly date: IsoDate;
  readonly participant: string;
  readonly account: string;
}

const subjects = ({ participant }: Accrual): Subject[] => [`participant:${participant}`];

function billOf({ fees }: HouseState, participant: string): Bill {
  return entryOf(fees.bills, participant, (): Bill => ({ fees: new Map(), interest: new Map() }));
}

export const FeesAccrued = defineEvent<Accrual & { readonly fees: readonly Fee[] }>({
  type: 'FeesAccrued',
  summary: "An account's business of the day was priced by the fee schedule.",
  subjects,
  evolve(state, { date, participant, account, fees }) {
    for (const { name, service, amount, value } of fees) {
      const line = entryOf(billOf(state, participant).fees, unbilledKey(name, service), () => ({
        name,
        service,
        amount: '0',
        value: '0',
      }));
      line.amount = add(line.amount, amount);
      line.value = add(line.value, value);
    }
    const counted = state.fees.activity.get(account);
    for (const [key, done] of counted ?? []) if (done.date <= date) counted?.delete(key);
    if (counted?.size === 0) state.fees.activity.delete(account);
  },
});

const unbilledKey = (name: string, service: Service): string => `${service} ${name}`;

/** A night trade waits for the close of its own day. */
function activityToPrice({ fees, day }: HouseState, account: string): Activity[] {
  return [...(fees.activity.get(account)?.values() ?? [])].filter(({ date }) => date <= day.businessDate);
}

function priceActivity(state: HouseState, participant: string, account: string): Fee[] {
  const fees = new Map<string, Fee>();
  for (const done of activityToPrice(state, account)) {
    const rate = rateFor(state, done);
    if (!rate) continue;
    const { activity, service } = done;
    const key = unbilledKey(rate.name, service);
    const { trades = 0, lots = 0, value = '0', amount = '0' } = fees.get(key) ?? {};
    const valueSoFar = add(value, state.fees.bills.get(participant)?.fees.get(key)?.value ?? '0');
    fees.set(key, {
      name: rate.name,
      activity,
      service,
      trades: trades + done.trades,
      lots: lots + done.lots,
      value: add(value, done.value),
      amount: decimal(feeOn(rate, done, valueSoFar).plus(amount)),
    });
  }
  return [...fees.values()].filter(({ amount, value }) => amount !== '0' || value !== '0');
}

export function accountsWithActivity(state: HouseState): string[] {
  return [...state.fees.activity.keys()].filter((account) => activityToPrice(state, account).length > 0);
}

/** SEC-15. The fee is that of the participant that answers for the account at the close. */
export const accrueFees: Stage = {
  name: 'accrue-fees',
  plan: (state) => ({
    units: accountsWithActivity(state),
    run(account) {
      const participant = participantOf(state, account).id;
      const fees = priceActivity(state, participant, account);
      const total = decimal(sumOf(fees.map(({ amount }) => amount)));
      const date = state.day.businessDate;
      return [
        FeesAccrued(
          { date, participant, account, fees },
          move(total, YEN, unbilledTo(participant), FEES_EARNED),
        ),
      ];
    },
  }),
};

interface Interest extends Accrual {
  /** From the end of `date` to the start of the business day that opened next, or of the next month's first. */
  readonly nights: number;
  /** Yen, for every purpose. */
  readonly deposited: Decimal;
  /** Yen to receive, or if negative to pay. */
  readonly amount: Decimal;
}

export const InterestAccrued = defineEvent<Interest>({
  type: 'InterestAccrued',
  summary: 'Interest accrued on the yen that an account held as collateral.',
  subjects,
  evolve(state, { date, participant, amount }) {
    const { interest } = billOf(state, participant);
    interest.set(monthOf(date), add(interest.get(monthOf(date)) ?? '0', amount));
  },
});

const INTEREST_PLACES = 6;

/** One that is giving up its last qualification must be able to owe, and be owed, nothing (SEC-23). */
export function isStaying({ status, qualifications, departure }: Participant): boolean {
  return (
    status === 'active' &&
    [...qualifications.keys()].some((each) => !departure?.qualifications.includes(each))
  );
}

interface Stretch extends Pick<Interest, 'date' | 'nights'> {
  /** The sum of the nights' rates, each the one in force on that night. */
  readonly percent: Big;
}

/** The nights since the last business day. Idle days are divided at each month's first business day. */
function nightsPassed(state: HouseState): Stretch[] {
  const { businessDate, previousDate = businessDate } = state.day;
  const monthStarts = Array.from({ length: monthsBetween(previousDate, businessDate) }, (_, n) =>
    businessDaysAfter(state, addMonths(`${monthOf(previousDate)}-01`, n + 1), 0),
  );
  const starts = [...new Set([previousDate, ...monthStarts])].filter((date) => date < businessDate);
  return starts.map((date, place) => {
    const nights = daysBetween(date, starts[place + 1] ?? businessDate);
    const rates = Array.from({ length: nights }, (_, night) =>
      collateralInterestRate.in(state, addDays(date, night)),
    );
    return { date, nights, percent: sumOf(rates) };
  });
}

/** It runs as a day opens, so that it also covers idle days. */
export const accrueInterest: Stage = {
  name: 'accrue-collateral-interest',
  plan(state) {
    const stretches = nightsPassed(state).filter(({ percent }) => !percent.eq(0));
    const members =
      stretches.length === 0 ? [] : [...state.membership.participants.values()].filter(isStaying);
    return {
      units: members.flatMap(({ accounts }) => accounts),
      run(account) {
        const participant = participantOf(state, account).id;
        const deposited = decimal(sumOf(PURPOSES.map((purpose) => depositOf(state, account, purpose, YEN))));
        return stretches.flatMap(({ date, nights, percent }) => {
          const amount = decimal(truncate(percent.times(deposited).div(36_500), INTEREST_PLACES));
          if (amount === '0') return [];
          return InterestAccrued(
            { date, participant, account, nights, deposited, amount },
            move(amount, YEN, INTEREST_ALLOWED, unbilledTo(participant)),
          );
        });
      },
    };
  },
};
