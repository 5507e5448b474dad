import {
  add,
  type Decimal,
  type DomainEvent,
  entryOf,
  negate,
  type Posting,
  type Subject,
} from '@seisan/kernel';
import { businessDaysBetween } from '../../../house/day/business-days';
import { defineEvent, type WithCash } from '../define';
import { dayOf, dvpInstructionId, type OnDvpDay, partyOf } from '../dvp/day';
import type { Fail } from '../state';

type FailReference = Pick<Fail, 'participant' | 'instrument'>;

function subjects({ participant, instrument }: FailReference): Subject[] {
  return [`participant:${participant}`, `instrument:${instrument}`];
}

function keep({ cash }: WithCash, fail: Fail): void {
  const { instrument, participant } = fail;
  const fails = entryOf(cash.fails, instrument, () => new Map<string, Fail>());
  const earlier = fails.get(participant);
  if (earlier && earlier.rolledTo !== fail.rolledTo) {
    const claim = cash.dvpDays.get(earlier.rolledTo)?.issues.get(instrument)?.claims.get(participant);
    if (claim) claim.carried = earlier;
  }
  fails.set(participant, fail);
}

interface Roll extends Fail, OnDvpDay {
  /** Yen left out of the day's amount. It is `value`, but for interest that a coupon is about to pay. */
  readonly excluded: Decimal;
  /** Yen that a deliverer pays for this roll, or a receiver is paid. */
  readonly charge: Decimal;
  /** Business days from when its oldest part was due until `rolledTo`. */
  readonly age: number;
  readonly onNoFailDay: boolean;
}

export const FailRolled = defineEvent<Roll>({
  type: 'FailRolled',
  summary: 'What was not delivered was carried to the next business day.',
  // Its postings change the day's payment, so it is part of that instruction's explanation.
  subjects: (roll) => [...subjects(roll), `instruction:${dvpInstructionId(roll, roll.participant)}`],
  evolve(state, { date, excluded, charge, age, onNoFailDay, ...fail }) {
    keep(state, fail);
    const party = partyOf(dayOf(state, { date }), fail.participant);
    party.amount = add(party.amount, fail.direction === 'collect' ? excluded : negate(excluded));
  },
});

/** What is left of a fail after a buy-in. */
export const FailReduced = defineEvent<Fail>({
  type: 'FailReduced',
  summary: 'A buy-in reduced a fail.',
  subjects,
  evolve: keep,
});

/** It has been delivered, bought in, or netted away by later trades. */
export const FailEnded = defineEvent<FailReference>({
  type: 'FailEnded',
  summary: 'A fail was delivered, bought in, or netted away.',
  subjects,
  evolve({ cash }, { instrument, participant }) {
    const fails = cash.fails.get(instrument);
    fails?.delete(participant);
    if (fails?.size === 0) cash.fails.delete(instrument);
  },
});

/** A fail as it now stands: on another day, in new shares, or with what it has gained or lost of another's. */
export const FailRevised = defineEvent<Fail & Pick<Roll, 'age'>>({
  type: 'FailRevised',
  summary: 'A fail is now on another day, in new shares, or of another size.',
  subjects,
  evolve: (state, { age, ...fail }) => keep(state, fail),
});

export function ageOf(state: WithCash, { ages, rolledTo }: Pick<Fail, 'ages' | 'rolledTo'>): number {
  return businessDaysBetween(state, ages[0]?.since ?? rolledTo, rolledTo);
}

/** Puts `fail` in the place of a participant's fail in an issue, or with none ends it. */
export function reviseFail(
  state: WithCash,
  { participant, instrument }: FailReference,
  fail: Fail | undefined,
  postings?: Posting[],
): DomainEvent {
  return fail
    ? FailRevised({ ...fail, age: ageOf(state, fail) }, postings)
    : FailEnded({ participant, instrument }, postings);
}
