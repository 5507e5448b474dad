import {
  add,
  big,
  type Context,
  decimal,
  type Decimal,
  type DomainEvent,
  is,
  known,
  minutesAfter,
  negate,
  OWN_RULE,
  type Posting,
  roundHalfUp,
  sumOf,
  type TokyoTime,
  tokyoTime,
} from '@seisan/kernel';
import { YEN } from '../books/chart';
import { withinReach } from '../day/recent-days';
import { defineEvent, planFor, type Stage } from '../define';
import { participantNamed } from '../membership/members';
import { notify } from '../notices/notices';
import { defineParameter } from '../parameters/parameter';
import { accrual } from '../settlement/accruals';
import { instruct, InstructionRevised } from '../settlement/events';
import { netPayment } from '../settlement/net-payment';
import { netPaymentId, paymentDeadlines } from '../settlement/netting';
import { type OpenPayment, openPayment } from '../settlement/open-instructions';
import { originsIn, tabulate } from '../settlement/origins';
import { type Origin, placeOf, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import type { Difference } from './state';

const minutesToPay = defineParameter({
  name: 'correction-minutes',
  summary:
    'The least time that a participant is given to pay, after a correction creates or increases a payment',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.integer(1, 1440),
  initial: 60,
});

export function withTimeToPay(state: HouseState, deadline: TokyoTime, now: TokyoTime): TokyoTime {
  const earliest = tokyoTime(minutesAfter(now, minutesToPay.in(state)));
  return deadline < earliest ? earliest : deadline;
}

/** An open payment with another amount, which may turn it round or end it. `from` gives up the change. */
export function revisePayment(
  state: HouseState,
  open: OpenPayment,
  parts: readonly Origin[],
  from: readonly Posting[],
  now: TokyoTime,
): DomainEvent {
  const { instruction, origins = [] } = open;
  const was = signedAmount(instruction);
  const net = sumOf([was, ...parts.map(({ amount }) => amount)]);
  const taken: Posting[] = [...from, [...placeOf(open), YEN, negate(was)]];
  if (net.eq(0)) return InstructionRevised({ ...instruction, status: 'cancelled' }, taken);

  const terms = netPayment(state, net, instruction.valueDate, paymentDeadlines);
  const isTurned = terms.direction !== instruction.direction;
  const usual = isTurned ? terms.deadline : instruction.deadline;
  const deadline = isTurned || net.abs().gt(instruction.amount) ? withTimeToPay(state, usual, now) : usual;
  const revised = { ...instruction, ...terms, deadline };
  const isWithheld = net.gt(0) && participantNamed(state, instruction.participant).status === 'defaulted';
  const status = isWithheld ? 'withheld' : 'pending';
  return InstructionRevised({ ...revised, status, origins: tabulate([...origins, ...parts]) }, [
    ...taken,
    [...placeOf({ instruction: revised, status }), YEN, decimal(net)],
  ]);
}

/** No bank pays a fraction of a yen, so that stays accrued for the next close. */
function inWholeYen(differences: readonly Difference[]): Required<Origin>[] {
  const parts = originsIn(tabulate(differences)) as Required<Origin>[];
  const exact = sumOf(parts.map(({ amount }) => amount));
  const fraction = decimal(roundHalfUp(exact).minus(exact));
  return parts
    .map((part, place) => (place === 0 ? { ...part, amount: add(part.amount, fraction) } : part))
    .filter(({ amount }) => amount !== '0');
}

/** Moves differences out of `accrued` into the net payment that they belonged in, unless that has been made. */
function intoNetPayment(
  state: HouseState,
  participant: string,
  differences: readonly Difference[],
  { now }: Context,
): { events: DomainEvent[]; instruction?: string; amount: Decimal } {
  const valueDate = differences.find((each) => each.valueDate !== undefined)?.valueDate;
  const parts = inWholeYen(differences.filter((each) => each.valueDate !== undefined));
  const amount = decimal(sumOf(parts.map((part) => part.amount)));
  if (valueDate === undefined || parts.length === 0) return { events: [], amount: '0' };

  const usualId = netPaymentId(participant, valueDate);
  const isItsOwn = (id: string): boolean => id === usualId || id.startsWith(`${usualId}:CX-`);
  const from = parts.map((part) => accrual(part.account, part.service, negate(part.amount)));
  const open =
    openPayment(state, usualId) ??
    openPayment(state, [...state.settlement.instructions.keys()].find(isItsOwn));
  if (open)
    return {
      events: [revisePayment(state, open, parts, from, now)],
      instruction: open.instruction.id,
      amount,
    };

  const wasMade = withinReach(state, state.settlement.confirmed).some(([, made]) =>
    [...made.keys()].some(isItsOwn),
  );
  const isDefaulted = participantNamed(state, participant).status === 'defaulted';
  if (wasMade || isDefaulted || amount === '0' || valueDate < state.day.businessDate)
    return { events: [], amount: '0' };
  // The mistake had left it nothing to pay or receive.
  const terms = netPayment(state, amount, valueDate, paymentDeadlines);
  const id = `${usualId}:${known(state.corrections.latest, 'the correction').id}`;
  const instruction = { id, participant, ...terms, deadline: withTimeToPay(state, terms.deadline, now) };
  return { events: instruct(state, instruction, from, parts), instruction: id, amount };
}

export const CorrectionSettled = defineEvent<{
  readonly correction: string;
  readonly participant: string;
  /** Yen to receive, or if negative to pay: in all, and the part that the next close will net. */
  readonly receives: Decimal;
  readonly paidNext: Decimal;
  /** The net payment that has been revised. */
  readonly instruction?: string;
}>({
  type: 'CorrectionSettled',
  summary:
    "A participant's difference from a correction was added to its open instructions, or left for the next close.",
  subjects: ({ correction, participant }) => [`correction:${correction}`, `participant:${participant}`],
  evolve({ corrections }, { participant }) {
    corrections.latest?.differences.delete(participant);
  },
});

const total = (differences: readonly Difference[]): Decimal =>
  decimal(sumOf(differences.map(({ amount }) => amount)));

function describe(receives: Decimal, paidNext: Decimal): string {
  if (receives === '0') return '';
  const outcome = big(receives).gt(0) ? `You gain ¥${receives}` : `You lose ¥${negate(receives)}`;
  if (paidNext === '0') return ` ${outcome}, and your open instructions have been revised.`;
  return ` ${outcome}, of which ¥${decimal(big(paidNext).abs())} goes into the payment that the next close instructs.`;
}

export const settleDifferences: Stage = {
  name: 'settle-differences',
  plan(state, context) {
    const { id: correction, text, differences } = known(state.corrections.latest, 'the correction');
    return planFor(
      differences,
      ([participant]) => participant,
      ([participant, own]) => {
        const accrued = own.filter((each) => each.instruction === undefined);
        const { events, instruction, amount } = intoNetPayment(state, participant, accrued, context);
        const figures = {
          correction,
          receives: total(own),
          paidNext: add(total(accrued), negate(amount)),
          instruction,
        };
        const notice = {
          kind: 'correction',
          rule: OWN_RULE,
          text: text + describe(figures.receives, figures.paidNext),
          figures,
        };
        return [...events, CorrectionSettled({ participant, ...figures }), ...notify([participant], notice)];
      },
    );
  },
};
