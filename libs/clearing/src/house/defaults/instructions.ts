import { decimal, type DomainEvent, is, negate, type Numeric, type Place, sumOf } from '@seisan/kernel';
import { YEN } from '../books/chart';
import { nextBusinessDay } from '../day/business-days';
import { houseAccountOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import type { Service } from '../services';
import { instruct } from '../settlement/events';
import { netPayment } from '../settlement/net-payment';
import { DIRECTIONS, type PaymentInstruction } from '../settlement/state';
import type { HouseState } from '../state';

const defaultPaymentDeadlines = defineParameter({
  name: 'default-payment-deadlines',
  summary: "When a default's charges, refunds and recoveries are paid, on the next business day",
  rule: 'SEC-79',
  source: 'seisan',
  type: is.recordOf(DIRECTIONS, is.timeOfDay),
  initial: { pay: '11:00', receive: '14:45' },
});

/** One step of a case, whose instructions have ids of their own. */
export interface Round {
  readonly defaulter: string;
  readonly round: number | string;
}

/** `yen` is to receive, or if negative to pay. A round has at most one for each participant, or each account. */
export function paymentOf(
  state: HouseState,
  { defaulter, round }: Round,
  to: Pick<PaymentInstruction, 'participant' | 'account'>,
  yen: Numeric,
): PaymentInstruction {
  return {
    id: `DF-${defaulter}.${round}:${to.account ?? to.participant}`,
    kind: 'default',
    ...to,
    ...netPayment(state, yen, nextBusinessDay(state), defaultPaymentDeadlines),
  };
}

/** Yen in one service for a participant to receive, or if negative to pay. */
export type Part = readonly [service: Service, yen: Numeric];

/** Pays a participant out of a book, or if the parts come to less than nothing has it pay into one. */
export function payFrom(
  state: HouseState,
  found: Round,
  from: Place,
  participant: string,
  parts: readonly Part[],
): DomainEvent[] {
  const yen = decimal(sumOf(parts.map(([, part]) => part)));
  if (yen === '0') return [];
  const account = houseAccountOf(participant);
  const origins = parts.map(([service, part]) => ({ account, service, amount: decimal(part) }));
  return instruct(
    state,
    paymentOf(state, found, { participant }, yen),
    [[...from, YEN, negate(yen)]],
    origins.filter(({ amount }) => amount !== '0'),
  );
}
