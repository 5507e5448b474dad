import {
  big,
  compareText,
  type Decimal,
  decimal,
  type DomainEvent,
  isRejection,
  larger,
  proRata,
  reject,
  smaller,
  type Subject,
} from '@seisan/kernel';
import { CCP, YEN } from '../books/chart';
import { depositOf, type Purpose } from '../collateral/deposits';
import { defineCommand, defineEvent, inOneUnit, type Stage } from '../define';
import { houseAccountOf } from '../membership/members';
import { notify } from '../notices';
import type { HouseState } from '../state';
import { caseOf, caseSubjects, Defaulter, findCase, LOSS_COVERED } from './case';
import { releaseChargeCollateral } from './charge-collateral';
import { type Part, payFrom } from './instructions';
import { moveHeldMoney, planByParty, totalOf } from './payers';
import { callDrawnFunds, refillReserves } from './period';
import { chargeKey, shareLosses } from './sharing';
import type { ByService, Charge, DefaultCase } from './state';
import { takeFromDeposit } from './yen-deposits';

export const LossAllocated = defineEvent<{ defaulter: string; provisional: boolean; uncovered: ByService }>({
  type: 'LossAllocated',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter }) {
    const found = caseOf(state, defaulter);
    found.status = 'allocated';
    found.round++;
  },
});

/** A charge as it now stands, and what this allocation has added to it or taken off. */
interface ChangedCharge extends Charge {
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

export const LossCharged = defineEvent<Charging<ChangedCharge>>({
  type: 'LossCharged',
  subjects: chargingSubjects,
  evolve(state, { defaulter, charges }) {
    for (const { change, ...charge } of charges)
      caseOf(state, defaulter).charges.set(chargeKey(charge), charge);
  },
});

/** SEC-79(5), JGB-34: the shares are worked out whole each time, and only the differences move. */
function changesIn(state: HouseState, found: DefaultCase): ChangedCharge[] {
  const shares = new Map<string, Charge>([
    ...Array.from(found.charges, ([key, charge]) => [key, { ...charge, amount: '0' }] as const),
    ...shareLosses(state, found, found.losses).charges.map((charge) => [chargeKey(charge), charge] as const),
  ]);
  return [...shares]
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

/** A fund's share comes out of its yen, and a charge out of its collateral (JGB-23). The rest is instructed. */
function collect(
  state: HouseState,
  found: DefaultCase,
  participant: string,
  changes: readonly Charge[],
): DomainEvent[] {
  const account = houseAccountOf(participant);
  const held = (purpose: Purpose): Decimal => depositOf(state, account, purpose, YEN);
  const total = totalOf(changes);
  const ofFund = totalOf(changes.filter(({ tier }) => tier === 'fund'));
  const fromFund = smaller(ofFund, held('clearing-fund'));
  const fromCollateral = smaller(larger(total.minus(ofFund), 0), held('special-charge'));
  const { defaulter, provisional } = found;
  const amount = decimal(total);
  return [
    ...takeFromDeposit(state, { account, purpose: 'clearing-fund' }, fromFund, LOSS_COVERED),
    ...takeFromDeposit(state, { account, purpose: 'special-charge' }, fromCollateral, LOSS_COVERED),
    ...payFrom(state, found, LOSS_COVERED, participant, [
      ...leftToPay(
        changes.filter(({ tier }) => tier === 'fund'),
        fromFund,
      ),
      ...leftToPay(
        changes.filter(({ tier }) => tier !== 'fund'),
        fromCollateral,
      ),
    ]),
    ...notify([participant], {
      kind: 'loss-charged',
      rule: 'SEC-79',
      text: `Your ${provisional ? 'provisional' : 'final'} share of the loss from ${defaulter} ${total.lt(0) ? 'falls' : 'rises'} by ¥${decimal(total.abs())}.`,
      figures: { defaulter, amount, provisional },
    }),
  ];
}

const chargePayers: Stage<Defaulter> = {
  name: 'charge-payers',
  plan(state, _context, { participant: defaulter }) {
    const found = caseOf(state, defaulter);
    return planByParty(state, changesIn(state, found), (participant, charges) => {
      const changes = charges.map(({ change, ...charge }) => ({ ...charge, amount: change }));
      return [
        LossCharged({ defaulter, participant, charges }),
        ...(participant === CCP
          ? moveHeldMoney(state, defaulter, changes)
          : collect(state, found, participant, changes)),
      ];
    });
  },
};

const refillAfterLoss: Stage<Defaulter> = {
  name: 'refill-after-loss',
  plan: (state, _context, { participant }) =>
    inOneUnit(() => (caseOf(state, participant).provisional ? [] : refillReserves(state))),
};

export const allocateLoss = defineCommand({
  name: 'allocate-loss',
  summary: 'Take the loss as last determined through each waterfall, truing up any earlier allocation',
  body: Defaulter,
  secondApproval: true,
  decide(state, { participant: defaulter }) {
    const found = findCase(state, defaulter);
    if (isRejection(found)) return found;
    const { status, provisional, losses } = found;
    if (status !== 'determined') {
      const detail = `The default of ${defaulter} is ${status}, with no newly determined loss to allocate.`;
      return reject('loss-not-determined', 'SEC-79', detail, { status });
    }
    return [
      LossAllocated({ defaulter, provisional, uncovered: shareLosses(state, found, losses).uncovered }),
    ];
  },
  stages: [chargePayers, releaseChargeCollateral, callDrawnFunds, refillAfterLoss],
});
