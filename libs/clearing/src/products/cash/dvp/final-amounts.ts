import {
  add,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  larger,
  move,
  type Place,
  smaller,
  type StagePlan,
  type Subject,
  sumOf,
} from '@seisan/kernel';
import { BANK, BOOKS, YEN } from '../../../house/books/chart';
import { planFor } from '../../../house/define';
import { InstructionRevised, PaymentInstructed, withholdIfDefaulted } from '../../../house/settlement/events';
import { openPayment } from '../../../house/settlement/open-instructions';
import { type PaymentInstruction, placeOf, signedAmount } from '../../../house/settlement/state';
import { defineEvent, type WithCash } from '../define';
import type { DvpDay } from '../state';
import { dayOf, dvpInstructionId, dvpValue, type OnDvpDay, partyOf, unmet } from './day';
import { deadlineAfterCutOff } from './late-cut-off';

interface AboutPayment extends OnDvpDay {
  readonly participant: string;
  readonly instruction: string;
}

const subjects = ({ instruction, participant }: AboutPayment): Subject[] => [
  `instruction:${instruction}`,
  `participant:${participant}`,
];

interface FinalAmount extends AboutPayment {
  /** Yen to receive (SEC-50). Negative: to pay. */
  readonly amount: Decimal;
  /** Prefunding that it does not need. */
  readonly surplus: Decimal;
  /** What making its fails' values whole has added to the amount, and so adds to its cap. */
  readonly rounding: Decimal;
}

export const DvpAmountFixed = defineEvent<FinalAmount>({
  type: 'DvpAmountFixed',
  summary: "A participant's DVP amount became final, after the day's fails.",
  subjects,
  evolve(state, fixed) {
    const party = partyOf(dayOf(state, fixed), fixed.participant);
    party.surplus = fixed.surplus;
    party.cover = add(party.cover, fixed.rounding);
  },
});

export const SurplusReturned = defineEvent<
  AboutPayment & { readonly amount: Decimal; readonly withheld: boolean }
>({
  type: 'SurplusReturned',
  summary: 'Prefunding that was not needed was returned or withheld.',
  subjects,
  evolve(state, surplus) {
    partyOf(dayOf(state, surplus), surplus.participant).surplus = '0';
  },
});

/** The instruction takes the final amount. Rolling the fails has already moved the difference in `due`. */
function reviseInstruction(
  state: WithCash,
  day: DvpDay,
  participant: string,
  prefunded: Decimal,
): DomainEvent[] {
  const { expected, amount } = partyOf(day, participant);
  const id = dvpInstructionId(day, participant);
  const open = openPayment(state, id);
  const valueDate = state.day.businessDate;
  const direction = big(amount === '0' ? expected : amount).gt(0) ? 'receive' : 'pay';
  // A participant that has not prefunded is late already, and gets no longer for the change.
  const unchanged = open?.instruction.direction === direction ? open : undefined;
  const final: PaymentInstruction = {
    id,
    kind: 'dvp',
    participant,
    valueDate,
    direction,
    amount: decimal(big(amount).abs()),
    ...(prefunded !== '0' && { prefunded }),
    deadline:
      unchanged?.instruction.deadline ?? deadlineAfterCutOff(state, day, { id, participant, direction }),
  };
  if (expected === '0') return [PaymentInstructed(final), ...withholdIfDefaulted(state, final)];

  const due: Place = [BOOKS.due, participant];
  const putBack =
    open?.status === 'withheld' ? move(signedAmount(open.instruction), YEN, placeOf(open), due) : [];
  if (signedAmount(final) === '0') {
    return [InstructionRevised({ ...final, status: amount === '0' ? 'deferred' : 'settled' }, putBack)];
  }
  const status = unchanged?.status === 'overdue' ? 'overdue' : 'pending';
  return [InstructionRevised({ ...final, status }, putBack), ...withholdIfDefaulted(state, final)];
}

/** SEC-50(4), 51(2): the money of what has failed is left out, and prefunding is applied to what is left. */
function fixAmount(state: WithCash, day: DvpDay, participant: string): DomainEvent[] {
  const { expected, amount, paid } = partyOf(day, participant);
  const rolled = sumOf(
    [...day.issues.values()].flatMap((issue) => {
      const claim = issue.claims.get(participant);
      return claim && unmet(claim) !== 0 ? dvpValue(issue, unmet(claim)) : [];
    }),
  );
  const prefunded = smaller(paid, larger(big(amount).neg(), 0));
  return [
    ...(amount === expected ? [] : reviseInstruction(state, day, participant, decimal(prefunded))),
    DvpAmountFixed({
      date: day.date,
      participant,
      instruction: dvpInstructionId(day, participant),
      amount,
      surplus: decimal(big(paid).minus(prefunded)),
      rounding: decimal(big(amount).minus(expected).minus(rolled)),
    }),
  ];
}

function planByParty(
  days: readonly DvpDay[],
  run: (day: DvpDay, participant: string) => DomainEvent[],
): StagePlan {
  return planFor(
    days.flatMap((day) => Array.from(day.parties.keys(), (participant) => ({ day, participant }))),
    ({ day, participant }) => `${day.date} ${participant}`,
    ({ day, participant }) => run(day, participant),
  );
}

export function planFinalAmounts(state: WithCash, days: readonly DvpDay[]): StagePlan {
  return planByParty(days, (day, participant) => fixAmount(state, day, participant));
}

/** SEC-51(2). A defaulter's is withheld (SEC-76). */
export function planSurplusReturns(state: WithCash): StagePlan {
  const days = [...state.cash.dvpDays.values()].filter(({ parties }) =>
    [...parties.values()].some(({ surplus }) => surplus !== '0'),
  );
  return planByParty(days, (day, participant) => {
    const amount = partyOf(day, participant).surplus;
    if (amount === '0') return [];
    const withheld = state.membership.participants.get(participant)?.status === 'defaulted';
    const instruction = dvpInstructionId(day, participant);
    return [
      SurplusReturned(
        { date: day.date, participant, instruction, amount, withheld },
        move(amount, YEN, [BOOKS.due, participant], withheld ? [BOOKS.withheld, participant] : BANK),
      ),
    ];
  });
}
