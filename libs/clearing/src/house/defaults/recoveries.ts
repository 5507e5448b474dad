import {
  add,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  isRejection,
  malformed,
  move,
  negate,
  Optional,
  type Place,
  proRata,
  reject,
  type Rejection,
  sumOf,
} from '@seisan/kernel';
import type Big from 'big.js';
import { participantId, wholeYen, yenOrNone } from '../../fields';
import { BANK, CCP, YEN } from '../books/chart';
import { defineCommand, defineEvent, type Stage } from '../define';
import { houseAccountOf } from '../membership/members';
import { type Service, SERVICES } from '../services';
import type { HouseState } from '../state';
import {
  caseOf,
  caseSubjects,
  Defaulter,
  findCase,
  isLossFinal,
  LOSS_COVERED,
  resultOf,
  serviceName,
} from './case';
import { chargeKey } from './charges';
import { type Charging, chargingSubjects, LossCharged } from './collect';
import { AmountInService } from './costs';
import { debtsLeft } from './debts';
import { byService } from './forecast';
import { payFrom } from './instructions';
import { holdEstates } from './late-claims';
import { moveHeldMoney, partyOf, planByParty } from './payers';
import type { ByService, Charge, DefaultCase } from './state';
import { allocate } from './waterfall/allocator';
import { RECOVERIES } from './waterfall/waterfalls';

class RecordRecovery extends Defaulter {
  @Field(wholeYen, "What the defaulter's estate has paid.") amount!: Decimal;
  @Optional(yenOrNone, 'Of getting it.') costs?: Decimal;
  @Optional(serviceName, 'Unless given, it is shared by what is still owed in each.') service?: Service;
  @Field(is.text(200), "The administrator's or the bank's.") reference!: string;
}

interface Recovery {
  readonly defaulter: string;
  readonly amount: Decimal;
  readonly costs: Decimal;
  /** Net of the costs. */
  readonly recovered: ByService;
  readonly reference: string;
}

export const RecoveryRecorded = defineEvent<Recovery>({
  type: 'RecoveryRecorded',
  summary: "Money was recovered from a defaulter's estate.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter, recovered }) {
    const found = caseOf(state, defaulter);
    found.lastRecovery = { recovered, repaidBefore: new Map(found.repaid) };
    found.round++;
  },
});

/** Each `amount` is what this recovery pays back of that charge. */
export const ChargesRepaid = defineEvent<Charging<Charge>>({
  type: 'ChargesRepaid',
  summary: 'A recovery paid back charges that had been borne.',
  subjects: chargingSubjects,
  evolve(state, { defaulter, charges }) {
    const { repaid } = caseOf(state, defaulter);
    for (const charge of charges)
      repaid.set(chargeKey(charge), add(repaid.get(chargeKey(charge)) ?? '0', charge.amount));
  },
});

export function findAllocated(state: HouseState, participant: string): DefaultCase | Rejection {
  const found = findCase(state, participant);
  if (isRejection(found) || (isLossFinal(found) && found.status !== 'determined')) return found;
  const { status, provisional } = found;
  const detail = `The final loss from ${participant} has not been allocated.`;
  return reject('loss-not-allocated', 'SEC-79', detail, { status, provisional });
}

export function recovery(
  terms: Omit<Recovery, 'recovered'>,
  debts: ReadonlyMap<Service, Big>,
  from: Place,
): DomainEvent {
  const shares = proRata(big(terms.amount).minus(terms.costs), debts) as Map<Service, Big>;
  const house = houseAccountOf(terms.defaulter);
  return RecoveryRecorded(
    { ...terms, recovered: byService(shares) },
    [...shares].flatMap(([service, share]) => move(decimal(share), YEN, from, resultOf(house, service))),
  );
}

function repaymentsOf({ charges, lastRecovery }: DefaultCase): Charge[] {
  return SERVICES.flatMap((service) => {
    const claims = [...charges]
      .filter(([, charge]) => charge.service === service)
      .map(([key, charge]) => ({
        ...charge,
        left: big(charge.amount).minus(lastRecovery?.repaidBefore.get(key) ?? 0),
      }));
    const { tiers } = allocate(RECOVERIES, claims, lastRecovery?.recovered[service] ?? 0);
    return [...tiers].flatMap(([tier, shares]) =>
      Array.from(shares, ([payer, share]) => ({ service, tier, payer, amount: decimal(share) })),
    );
  });
}

export const repayCharges: Stage<Defaulter> = {
  name: 'repay-charges',
  plan(state, _context, { participant: defaulter }) {
    const found = caseOf(state, defaulter);
    return planByParty(state, repaymentsOf(found), (participant, charges) => [
      ChargesRepaid({ defaulter, participant, charges }),
      ...(participant === CCP
        ? moveHeldMoney(
            state,
            defaulter,
            charges.map((charge) => ({ ...charge, amount: negate(charge.amount) })),
          )
        : payFrom(
            state,
            found,
            LOSS_COVERED,
            participant,
            charges.map(({ service, amount }) => [service, amount]),
          )),
    ]);
  },
};

export const recordRecovery = defineCommand({
  name: 'record-recovery',
  summary:
    'Pay what has been recovered from a defaulter back to those who bore its loss (SEC-79(6), JGB-35 to 37)',
  body: RecordRecovery,
  decide(state, { participant: defaulter, costs = '0', service, reference, ...body }) {
    const amount = decimal(body.amount);
    const net = big(amount).minus(costs);
    if (net.lte(0)) return malformed([{ field: 'costs', message: 'must be less than the amount' }]);
    const found = findAllocated(state, defaulter);
    if (isRejection(found)) return found;
    const debts = debtsLeft(state, defaulter, service ? [service] : SERVICES);
    const owed = decimal(sumOf(debts.values()));
    if (net.gt(owed)) {
      return reject('more-than-is-owed', 'JGB-36', `${defaulter} still owes ¥${owed}.`, {
        net: decimal(net),
        owed,
      });
    }
    return [recovery({ defaulter, amount, costs: decimal(costs), reference }, debts, BANK)];
  },
  stages: [repayCharges, holdEstates],
});

class RecogniseCloseOutLoss extends AmountInService {
  @Field(participantId, 'Who lost `amount` in rebuilding what close-out netting ended.') survivor!: string;
}

export const CloseOutLossRecognised = defineEvent<
  Omit<RecogniseCloseOutLoss, 'participant'> & { defaulter: string }
>({
  type: 'CloseOutLossRecognised',
  summary: "A survivor's loss from a close-out was recognised, so that a recovery can repay it.",
  audience: 'confidential',
  subjects: caseSubjects,
});

export const recogniseCloseOutLoss = defineCommand({
  name: 'recognise-close-out-loss',
  summary:
    "Recognise a survivor's proven loss from close-out netting, so that recoveries repay it (JGB-36(3))",
  body: RecogniseCloseOutLoss,
  decide(state, { participant: defaulter, ...loss }) {
    const found = findAllocated(state, defaulter);
    if (isRejection(found)) return found;
    const { service, survivor } = loss;
    if (!found.survivors[service]?.includes(survivor)) {
      return reject(
        'not-a-survivor',
        'JGB-35',
        `${survivor} was no survivor of this default in ${service}.`,
        { survivor, service },
      );
    }
    const claim = { service, tier: 'closeOutLoss', payer: houseAccountOf(survivor) } as const;
    const change = decimal(loss.amount);
    const amount = add(found.charges.get(chargeKey(claim))?.amount ?? '0', change);
    return [
      CloseOutLossRecognised(
        { defaulter, ...loss, amount: change },
        move(change, YEN, resultOf(houseAccountOf(defaulter), service), LOSS_COVERED),
      ),
      LossCharged({
        defaulter,
        participant: partyOf(state, claim.payer),
        charges: [{ ...claim, amount, change }],
      }),
    ];
  },
});
