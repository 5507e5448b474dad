import {
  big,
  compareText,
  type Decimal,
  decimal,
  type DomainEvent,
  larger,
  proRata,
  smaller,
  type StagePlan,
  type Subject,
  sumOf,
} from '@seisan/kernel';
import { CCP, YEN } from '../books/chart';
import { depositOf } from '../collateral/deposits';
import { defineEvent } from '../define';
import { houseAccountOf } from '../membership/members';
import { notify } from '../notices';
import type { HouseState } from '../state';
import { caseOf, caseSubjects, isLossFinal, LOSS_COVERED } from './case';
import { lowerChargeCollateral } from './charge-collateral';
import { chargeKey, isShareOfLoss } from './charges';
import { debtsLeft } from './debts';
import { type Part, payFrom, paymentOf, type Round } from './instructions';
import { moveHeldMoney, planByParty, totalOf } from './payers';
import type { SharedLoss } from './sharing';
import type { Charge, DefaultCase, UnpaidShare } from './state';
import { takeFromDeposit } from './yen-deposits';

/** A charge as it now stands, and what this allocation has added to it or taken off. */
export interface ChangedCharge extends Charge {
  readonly change: Decimal;
}

export interface Charging<T extends Charge> {
  readonly defaulter: string;
  /** Or `CCP`. */
  readonly participant: string;
  readonly charges: readonly T[];
}

export function chargingSubjects(charging: Charging<Charge>): Subject[] {
  return [...caseSubjects(charging), `participant:${charging.participant}`];
}

export const LossCharged = defineEvent<Charging<ChangedCharge> & { readonly unpaid?: UnpaidShare }>({
  type: 'LossCharged',
  summary: 'A survivor or a reserve was charged its share of a loss.',
  subjects: chargingSubjects,
  evolve(state, { defaulter, charges, unpaid }) {
    for (const { change, ...charge } of charges)
      caseOf(state, defaulter).charges.set(chargeKey(charge), charge);
    if (!unpaid) return;
    const { unpaidShares } = state.defaults;
    for (const id of unpaidShares.keys()) if (!state.settlement.instructions.has(id)) unpaidShares.delete(id);
    unpaidShares.set(unpaid.instruction, unpaid);
  },
});

/** SEC-79(5), JGB-34: the shares are worked out whole each time, and only the differences move. */
export function changesIn(found: Pick<DefaultCase, 'charges'>, shares: readonly Charge[]): ChangedCharge[] {
  const before = [...found.charges.values()]
    .filter(isShareOfLoss)
    .map((charge) => ({ ...charge, amount: '0' }));
  return [...new Map([...before, ...shares].map((charge) => [chargeKey(charge), charge]))]
    .map(([key, charge]) => ({
      ...charge,
      change: decimal(big(charge.amount).minus(found.charges.get(key)?.amount ?? 0)),
    }))
    .filter(({ change }) => change !== '0')
    .sort((a, b) => compareText(chargeKey(a), chargeKey(b)));
}

/** By service, a payment negative: what a deposit leaves of these changes. It meets the rises pro rata. */
function leftToPay(changes: readonly Charge[], fromDeposit: Big): Part[] {
  const along = changes.filter(({ amount }) => fromDeposit.times(amount).gt(0));
  const met = proRata(
    fromDeposit.abs(),
    new Map(along.map((each) => [chargeKey(each), big(each.amount).abs()])),
  );
  return changes.map((each) => [
    each.service,
    big(met.get(chargeKey(each)) ?? 0)
      .times(fromDeposit.s)
      .minus(each.amount),
  ]);
}

/**
 * Yen that a change in a fund share takes from the deposit, or if negative puts back. A firm whose own loss is final
 * gets back only what it does not owe: the rest is instructed, and so withheld.
 */
function takenFromFund(state: HouseState, participant: string, change: Big): Big {
  if (change.gte(0))
    return smaller(change, depositOf(state, houseAccountOf(participant), 'clearing-fund', YEN));
  const its = state.defaults.cases.get(participant);
  return smaller(change.plus(its && isLossFinal(its) ? sumOf(debtsLeft(state, participant).values()) : 0), 0);
}

type CaseInRound = Omit<DefaultCase, 'round'> & Round;

/** A fund's share comes out of its yen, and a charge out of its collateral (JGB-23). The rest is instructed. */
function collect(
  state: HouseState,
  found: CaseInRound,
  participant: string,
  charges: readonly ChangedCharge[],
): DomainEvent[] {
  const { defaulter, provisional } = found;
  const changes = charges.map(({ change, ...charge }) => ({ ...charge, amount: change }));
  if (participant === CCP)
    return [LossCharged({ defaulter, participant, charges }), ...moveHeldMoney(state, defaulter, changes)];

  const account = houseAccountOf(participant);
  const ofFund = changes.filter(({ tier }) => tier === 'fund');
  const ofCharges = changes.filter(({ tier }) => tier !== 'fund');
  const fromFund = takenFromFund(state, participant, totalOf(ofFund));
  const rise = larger(totalOf(ofCharges), 0);
  const fromCollateral = smaller(rise, depositOf(state, account, 'special-charge', YEN));
  const total = totalOf(changes);
  const toPay = total.minus(fromFund).minus(fromCollateral);
  const fund = smaller(larger(totalOf(ofFund).minus(fromFund), 0), toPay);
  const instruction = paymentOf(state, found, { participant }, toPay).id;
  const unpaid = toPay.gt(0)
    ? { instruction, fund: decimal(fund), charges: decimal(toPay.minus(fund)) }
    : undefined;
  return [
    LossCharged({ defaulter, participant, charges, unpaid }),
    ...takeFromDeposit(state, { account, purpose: 'clearing-fund' }, fromFund, LOSS_COVERED),
    ...takeFromDeposit(state, { account, purpose: 'special-charge' }, fromCollateral, LOSS_COVERED),
    ...payFrom(state, found, LOSS_COVERED, participant, [
      ...leftToPay(ofFund, fromFund),
      ...leftToPay(ofCharges, fromCollateral),
    ]),
    ...lowerChargeCollateral(state, defaulter, account, rise),
    ...notify([participant], {
      kind: 'loss-charged',
      rule: 'SEC-79',
      text: `Your ${provisional ? 'provisional' : 'final'} share of the loss from ${defaulter} ${total.lt(0) ? 'falls' : 'rises'} by ¥${decimal(total.abs())}.`,
      figures: { defaulter, amount: decimal(total), provisional },
    }),
  ];
}

/** Moves the differences between a case's charges and these shares, a party at a time. */
export function planCollection(state: HouseState, found: CaseInRound, { charges }: SharedLoss): StagePlan {
  return planByParty(state, changesIn(found, charges), (participant, its) =>
    collect(state, found, participant, its),
  );
}
