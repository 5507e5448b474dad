import { type Decimal, type DomainEvent, move, negate } from '@seisan/kernel';
import { holdingsOf } from '../books/balances';
import { BANK, CCP } from '../books/chart';
import { defineEvent, planFor, type Stage } from '../define';
import { incomeOvernight, redemptionOvernight } from '../securities/distributions';
import { depositoryFor, type IssuerPayment } from '../settlement/state';
import type { HouseState } from '../state';
import { amountFor, currencyOf, ENTITLEMENTS } from './entitlements';

/** The clearing house is the holder of record of deposits, and of what it has been delivered and not yet passed on. */

export const IssuerPaymentExpected = defineEvent<IssuerPayment>({
  type: 'IssuerPaymentExpected',
  summary: 'An issuer is to pay on securities that the clearing house holds.',
  audience: 'confidential',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ settlement }, payment) {
    settlement.fromIssuers.set(payment.id, payment);
  },
});

export const IssuerPaid = defineEvent<IssuerPayment>({
  type: 'IssuerPaid',
  summary: 'An issuer paid on securities that the clearing house holds.',
  audience: 'confidential',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ settlement }, { id }) {
    settlement.fromIssuers.delete(id);
  },
});

function expectedOn(state: HouseState, book: string, instrument: string, held: Decimal): DomainEvent[] {
  // What a DVP day holds is released as it is, and its receiver presents it.
  const redemption = book === depositoryFor('dvp')[0] ? undefined : redemptionOvernight(state, instrument);
  return [...incomeOvernight(state, instrument), ...(redemption ? [redemption] : [])].map((each) =>
    IssuerPaymentExpected({
      id: `${each.kind} ${each.from} ${book} ${instrument}`,
      instrument,
      amount: amountFor(state, each, held),
      currency: currencyOf(state, instrument),
      paymentDate: each.paymentDate,
    }),
  );
}

export const expectIssuerPayments: Stage = {
  name: 'expect-issuer-payments',
  plan: (state) =>
    planFor(
      [...state.balances.keys()]
        .filter((book) => book.startsWith('depository:'))
        .flatMap((book) => Array.from(holdingsOf(state.balances, book, CCP), (held) => ({ book, held }))),
      ({ book, held: [instrument] }) => `${book} ${instrument}`,
      ({ book, held: [instrument, balance] }) => expectedOn(state, book, instrument, negate(balance)),
    ),
};

export const takeIssuerPayments: Stage = {
  name: 'take-issuer-payments',
  plan: ({ settlement, day }) =>
    planFor(
      [...settlement.fromIssuers.values()].filter(({ paymentDate }) => paymentDate <= day.businessDate),
      ({ id }) => id,
      (payment) => [IssuerPaid(payment, move(payment.amount, payment.currency, BANK, ENTITLEMENTS))],
    ),
};
