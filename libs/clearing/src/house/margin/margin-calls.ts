import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  hasPassed,
  is,
  larger,
  type Numeric,
  type TokyoTime,
} from '@seisan/kernel';
import { collateralValueOf, poolKey, type Purpose } from '../collateral/deposits';
import { nextBusinessDay } from '../day/business-days';
import { deadlineOn } from '../day/late-close';
import { defineEvent, planFor, type Stage } from '../define';
import { participantOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import type { HouseState } from '../state';
import { MarginCalled, MarginCallEnded, MarginCallOverdue } from './call-events';
import type { CalledPurpose, MarginCall } from './state';

const marginCallDeadline = defineParameter({
  name: 'margin-call-deadline',
  summary: 'The time on the next business day by which a margin call must be met',
  rule: 'SEC-73-34',
  source: 'seisan',
  type: is.timeOfDay,
  initial: '11:00',
});

const fundCallDeadline = defineParameter({
  name: 'fund-call-deadline',
  summary: 'The time on the next business day by which a shortfall in the clearing fund must be made good',
  rule: 'SEC-16',
  source: 'rulebook',
  type: is.timeOfDay,
  initial: '14:00',
});

const ID_PREFIXES = {
  margin: 'MC',
  'clearing-fund': 'FC',
  'when-issued': 'WC',
  'special-charge': 'SC',
  'default-period': 'DC',
};

/** Yen. The clearing fund is required of a participant's house account. */
export function requirementOf(state: HouseState, account: string, purpose: Purpose = 'margin'): Decimal {
  if (purpose === 'settlement' || purpose === 'customer-buffer') return '0';
  return state.margin.requirements[purpose].get(account) ?? '0';
}

/** For an event's `evolve`. */
export function keepRequirement(
  { margin }: HouseState,
  account: string,
  purpose: CalledPurpose,
  requirement: Decimal,
): void {
  if (requirement === '0') margin.requirements[purpose].delete(account);
  else margin.requirements[purpose].set(account, requirement);
}

export function openCallsOf(state: HouseState, account: string, purpose: Purpose): MarginCall[] {
  return state.margin.calls.get(account)?.filter((call) => call.purpose === purpose) ?? [];
}

export interface CallTerms {
  /** Unless given, the next business day: `fund-call-deadline` for the fund, else `margin-call-deadline`. */
  readonly deadline?: TokyoTime;
  /** Yen, where the same command changes it. */
  readonly collateralValue?: Numeric;
}

function usualDeadline(state: HouseState, purpose: CalledPurpose): TokyoTime {
  const dueDate = nextBusinessDay(state);
  return deadlineOn(
    state,
    dueDate,
    (purpose === 'clearing-fund' ? fundCallDeadline : marginCallDeadline).in(state, dueDate),
  );
}

function nextCallId({ day, margin }: HouseState, account: string, purpose: CalledPurpose): string {
  const { date, counts } = margin.callsMade;
  const made = date === day.businessDate ? (counts.get(poolKey({ account, purpose })) ?? 0) : 0;
  return `${ID_PREFIXES[purpose]}-${day.businessDate.replaceAll('-', '')}${made > 0 ? `.${made + 1}` : ''}-${account}`;
}

function callAbove(
  state: HouseState,
  account: string,
  purpose: CalledPurpose,
  requirement: Decimal,
  alreadyAsked: readonly Decimal[],
  { deadline, collateralValue = collateralValueOf(state, account, purpose) }: CallTerms,
): DomainEvent[] {
  const shortfall = big(requirement).minus(alreadyAsked.reduce<Numeric>(larger, collateralValue));
  if (shortfall.lte(0)) return [];
  return [
    MarginCalled({
      id: nextCallId(state, account, purpose),
      account,
      participant: participantOf(state, account).id,
      purpose,
      amount: decimal(shortfall),
      requirement,
      deadline: deadline ?? usualDeadline(state, purpose),
    }),
  ];
}

/** A new requirement ends the account's open calls for that purpose, and makes another if it is short. */
export function renewCall(
  state: HouseState,
  account: string,
  purpose: CalledPurpose,
  requirement: Decimal,
  terms: CallTerms = {},
): DomainEvent[] {
  const called = callAbove(state, account, purpose, requirement, [], terms);
  const replacement = called.length > 0 && { replacedBy: nextCallId(state, account, purpose) };
  return [
    ...openCallsOf(state, account, purpose).map(({ id }) =>
      MarginCallEnded({ id, account, outcome: 'superseded', ...replacement }),
    ),
    ...called,
  ];
}

/** Calls for whatever part of a shortfall no open call asks for. Those calls keep their own deadlines. */
export function callForMore(
  state: HouseState,
  account: string,
  purpose: CalledPurpose,
  requirement: Decimal,
  terms: CallTerms = {},
): DomainEvent[] {
  const asked = openCallsOf(state, account, purpose).map((call) => call.requirement);
  return callAbove(state, account, purpose, requirement, asked, terms);
}

/** Ends each open call that is covered now that the account's collateral for the purpose has this value. */
export function meetCalls(
  state: HouseState,
  account: string,
  purpose: Purpose,
  collateralValue: Numeric,
): DomainEvent[] {
  return openCallsOf(state, account, purpose)
    .filter(({ requirement }) => big(collateralValue).gte(requirement))
    .map(({ id }) => MarginCallEnded({ id, account, outcome: 'met' }));
}

export const DepositRequired = defineEvent<Pick<MarginCall, 'account' | 'purpose' | 'requirement'>>({
  type: 'DepositRequired',
  summary: 'What an account must keep deposited for a purpose was set.',
  subjects: ({ account }) => [`account:${account}`],
  evolve: (state, { account, purpose, requirement }) => keepRequirement(state, account, purpose, requirement),
});

/** Sets what an account must keep deposited for a purpose, in place of what it had to, and calls for a shortfall. */
export function requireDeposit(
  state: HouseState,
  account: string,
  purpose: CalledPurpose,
  requirement: Decimal,
  terms: CallTerms = {},
): DomainEvent[] {
  return [
    DepositRequired({ account, purpose, requirement }),
    ...renewCall(state, account, purpose, requirement, terms),
  ];
}

export const flagOverdueCalls: Stage = {
  name: 'flag-overdue-calls',
  plan: (state, { now }) =>
    planFor(
      [...state.margin.calls.values()]
        .flat()
        .filter(({ overdue, deadline }) => !overdue && hasPassed(deadline, now)),
      ({ id }) => id,
      ({ overdue, ...call }) => [
        MarginCallOverdue({ ...call, participant: participantOf(state, call.account).id }),
      ],
    ),
};
