import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  is,
  type IsoDate,
  known,
  negate,
  type Numeric,
  OWN_RULE,
  type Place,
  truncate,
} from '@seisan/kernel';
import { CCP, type Currency, YEN } from '../books/chart';
import { FOREIGN_CURRENCY } from '../collateral/schedules';
import { defineEvent, planFor, type Stage } from '../define';
import { houseAccountOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import { type Distribution, DISTRIBUTION_KINDS, incomeOvernight } from '../securities/distributions';
import type { Service } from '../services';
import { instruct } from '../settlement/events';
import { firstDueOf } from '../settlement/moving';
import { netPayment } from '../settlement/net-payment';
import { openDeliveries } from '../settlement/open-instructions';
import { serviceOfDelivery } from '../settlement/origins';
import {
  DIRECTIONS,
  type PaymentInstruction,
  type SecuritiesInstruction,
  signedAmount,
} from '../settlement/state';
import type { HouseState } from '../state';

const entitlementDeadlines = defineParameter({
  name: 'entitlement-deadlines',
  summary: 'When a coupon, a dividend or a redemption that is passed on is paid',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.recordOf(DIRECTIONS, is.timeOfDay),
  initial: { pay: '13:00', receive: '14:45' },
});

/** What late deliverers and issuers pay in, and is passed on. Each amount is truncated, and the odd yen stay here. */
export const ENTITLEMENTS: Place = ['entitlements', CCP];

/** `fraction`: what a split leaves of a delivery that is less than one share. */
export const ENTITLEMENT_KINDS = [...DISTRIBUTION_KINDS, 'fraction'] as const;

/** Somebody who should have held a security, or if `quantity` is negative held one that it should have delivered. */
export interface Claimant {
  /** The instruction, obligation or deposit that the claim comes from. */
  readonly source: string;
  readonly participant: string;
  readonly account?: string;
  readonly service?: Service;
  readonly quantity: Decimal;
}

type Payout = Omit<Distribution, 'kind'> & { readonly kind: (typeof ENTITLEMENT_KINDS)[number] };

export interface Entitlement extends Omit<Claimant, 'service'>, Pick<Payout, 'kind' | 'instrument'> {
  /** The id of its payment instruction. */
  readonly id: string;
  /** To receive, or if negative to pay. */
  readonly amount: Decimal;
  readonly currency: Currency;
  readonly valueDate: IsoDate;
}

export const EntitlementArose = defineEvent<Entitlement>({
  type: 'EntitlementArose',
  summary: 'A coupon, a dividend or a redemption became owed because a delivery was late.',
  subjects: ({ id, participant }) => [`instruction:${id}`, `participant:${participant}`],
});

export function currencyOf({ securities }: HouseState, instrument: string): Currency {
  return FOREIGN_CURRENCY[known(securities.get(instrument), instrument).class] ?? YEN;
}

/** Truncated to the yen, or to the cent. */
export function amountFor(state: HouseState, { instrument, perUnit }: Payout, quantity: Numeric): Decimal {
  return decimal(truncate(big(perUnit).times(quantity), currencyOf(state, instrument) === YEN ? 0 : 2));
}

const compact = (date: IsoDate): string => date.replaceAll('-', '');

/** Instructs one side of it, for the day on which the issuer pays. */
export function passOn(state: HouseState, payout: Payout, claimant: Claimant): DomainEvent[] {
  const { kind, instrument, from, paymentDate } = payout;
  const { service, ...claim } = claimant;
  const { source, participant, account, quantity } = claim;
  const amount = amountFor(state, payout, quantity);
  if (amount === '0') return [];

  const { businessDate } = state.day;
  const valueDate = paymentDate > businessDate ? paymentDate : businessDate;
  const id = `${kind.toUpperCase()}-${compact(from)}:${source}`;
  const currency = currencyOf(state, instrument);
  const payment: PaymentInstruction = {
    id,
    kind: 'entitlement',
    participant,
    account,
    ...(currency !== YEN && { currency }),
    ...netPayment(state, amount, valueDate, entitlementDeadlines),
  };
  const origins = [{ account: account ?? houseAccountOf(participant), service, amount }];
  return [
    EntitlementArose({ id, kind, instrument, ...claim, amount, currency, valueDate }),
    ...instruct(state, payment, [[...ENTITLEMENTS, currency, negate(amount)]], origins),
  ];
}

export function claimantUnder(state: HouseState, delivery: SecuritiesInstruction): Claimant {
  const { id: source, participant, account } = delivery;
  const service = serviceOfDelivery(state, delivery);
  return { source, participant, account, service, quantity: signedAmount(delivery) };
}

/**
 * As a day opens: a delivery that was priced with a coupon or a dividend, and has now missed it, owes it in cash.
 * A deposit that is still on its way back is paid it too.
 */
export const passOnIncome: Stage = {
  name: 'pass-on-income',
  plan(state) {
    const byIssue = new Map<string, Distribution[]>();
    const missedBy = (delivery: SecuritiesInstruction): Distribution[] =>
      entryOf(byIssue, delivery.instrument, () => incomeOvernight(state, delivery.instrument)).filter(
        ({ from }) => delivery.kind === 'collateral' || firstDueOf(delivery) < from,
      );
    return planFor(
      openDeliveries(state).filter(({ instruction }) => missedBy(instruction).length > 0),
      ({ instruction }) => instruction.id,
      ({ instruction }) =>
        missedBy(instruction).flatMap((income) => passOn(state, income, claimantUnder(state, instruction))),
    );
  },
};
