import {
  type Decimal,
  decimal,
  is,
  type IsoDate,
  negate,
  type Posting,
  roundTogether,
  sumOf,
} from '@seisan/kernel';
import type Big from 'big.js';
import { balanceOf } from '../books/balances';
import { BOOKS, YEN } from '../books/chart';
import { nextBusinessDay } from '../day/business-days';
import { defineEvent, inOneUnit, planFor, type Stage } from '../define';
import { houseAccountOf, participantNamed } from '../membership/members';
import type { Participant } from '../membership/state';
import { defineParameter } from '../parameters/parameter';
import type { Service } from '../services';
import type { HouseState } from '../state';
import { accrualsOf, accrue, forgetNetted } from './accruals';
import { instruct } from './events';
import { netPayment } from './net-payment';
import { DIRECTIONS, type Origin, type PaymentInstruction } from './state';

export const paymentDeadlines = defineParameter({
  name: 'payment-deadlines',
  summary: 'When the net payment for futures and options is made, on the next business day',
  rule: 'SEC-73-22',
  source: 'rulebook',
  type: is.recordOf(DIRECTIONS, is.timeOfDay),
  initial: { pay: '13:00', receive: '14:45' },
});

export const NetAmountRounded = defineEvent<{ participant: string; exact: Decimal; rounded: Decimal }>({
  type: 'NetAmountRounded',
  summary: "A participant's net amount was made whole yen.",
});

/** A participant's accounts paid and received exactly as much as each other, so nothing is instructed. */
export const AccrualsCancelledOut = defineEvent<{ participant: string }>({
  type: 'AccrualsCancelledOut',
  summary: "A participant's accounts netted to nothing, so no payment is instructed.",
  evolve: (state, { participant }) => forgetNetted(state, participant),
});

function balancesOf(
  { balances }: HouseState,
  { accounts }: Participant,
): [account: string, amount: Decimal][] {
  return accounts
    .map((account): [string, Decimal] => [account, balanceOf(balances, BOOKS.accrued, account, YEN)])
    .filter(([, amount]) => amount !== '0');
}

function netAmountOf(state: HouseState, participant: Participant): Big {
  return sumOf(balancesOf(state, participant).map(([, amount]) => amount));
}

/** More would not fit a commit. They are then left out, and read from the services that the accruals' postings named. */
const MAX_ORIGINS = 4000;

function originsOfNet(state: HouseState, { accounts }: Participant): Origin[] {
  return accounts.flatMap((account) => accrualsOf(state, account));
}

/** The first in which the participant has a fraction of a yen, which is what its rounding arises from. */
function serviceOfFractions(state: HouseState, participant: string): Service {
  const origins = originsOfNet(state, participantNamed(state, participant));
  return (origins.find(({ amount }) => amount.includes('.')) ?? origins[0])?.service ?? 'cash';
}

/**
 * A final price to the sen on a small multiplier leaves fractions that no bank can pay. Amounts stay exact up
 * to here; then each participant's net moves by under a yen, in such a way that payments still equal receipts.
 */
export const roundToWholeYen: Stage = {
  name: 'round-to-whole-yen',
  plan: (state) =>
    inOneUnit(() => {
      const participants = [...state.membership.participants.values()];
      const nets = new Map(
        participants.map((participant) => [participant.id, netAmountOf(state, participant)]),
      );
      return [...roundTogether(nets)].flatMap(([participant, rounded]) => {
        const exact = decimal(nets.get(participant) ?? 0);
        const difference = decimal(rounded.minus(exact));
        if (difference === '0') return [];
        return NetAmountRounded(
          { participant, exact, rounded: decimal(rounded) },
          accrue(houseAccountOf(participant), serviceOfFractions(state, participant), difference, [
            BOOKS.rounding,
            participant,
          ]),
        );
      });
    }),
};

export function netPaymentId(participant: string, valueDate: IsoDate): string {
  return `SI-${valueDate.replaceAll('-', '')}-${participant}`;
}

/** SEC-73-32: one amount a participant, over all its accounts and products. */
export const instructPayments: Stage = {
  name: 'instruct-payments',
  plan: (state) =>
    planFor(
      state.membership.participants.values(),
      ({ id }) => id,
      (participant) => {
        const cleared = balancesOf(state, participant).map(([account, amount]): Posting => [
          BOOKS.accrued,
          account,
          YEN,
          negate(amount),
        ]);
        if (!participant.accounts.some((account) => state.settlement.accruals.has(account))) return [];
        const net = netAmountOf(state, participant);
        // A defaulter's wait to be set off, so that a customer's gain does not meet the house account's loss.
        if (net.eq(0) && participant.status === 'defaulted' && originsOfNet(state, participant).length > 0)
          return [];
        if (net.eq(0)) return [AccrualsCancelledOut({ participant: participant.id }, cleared)];

        const valueDate = nextBusinessDay(state);
        const instruction: PaymentInstruction = {
          id: netPaymentId(participant.id, valueDate),
          participant: participant.id,
          ...netPayment(state, net, valueDate, paymentDeadlines),
        };
        const origins = originsOfNet(state, participant);
        return instruct(state, instruction, cleared, origins.length > MAX_ORIGINS ? [] : origins);
      },
    ),
};
