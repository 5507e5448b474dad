import {
  big,
  decimal,
  type Decimal,
  type DomainEvent,
  Field,
  hasPassed,
  is,
  isRejection,
  larger,
  reject,
  tokyoTime,
} from '@seisan/kernel';
import { collateralValueOf } from '../collateral/deposits';
import { unpaidSharesOf } from '../collateral/secured-debts';
import { defineCommand, planFor, type Stage } from '../define';
import { requireDeposit, requirementOf } from '../margin/margin-calls';
import { houseAccountOf } from '../membership/members';
import { type Tier, WATERFALL_OF, WATERFALLS } from '../services';
import type { HouseState } from '../state';
import { caseOf, type Defaulter, findOpenCase, isLossFinal } from './case';
import { ExpectedLosses, refuseUnlessExpectable } from './expected-losses';
import { forecastCharges, totalsByParticipant } from './forecast';
import type { Charge, DefaultCase } from './state';

const SECURED: readonly Tier[] = ['specialCharge', 'crossMarginCharge', 'gainsCharge'];

class CallChargeCollateral extends ExpectedLosses {
  @Field(is.instant) deadline!: string;
}

const securedIn = (state: HouseState, charges: Iterable<Charge>): ReturnType<typeof totalsByParticipant> =>
  totalsByParticipant(state, { charges: [...charges] }, SECURED);

const callForCharges: Stage<CallChargeCollateral> = {
  name: 'call-charge-collateral',
  plan(state, _context, { participant: defaulter, expected, deadline }) {
    const found = caseOf(state, defaulter);
    const paid = securedIn(state, found.charges.values());
    return planFor(
      securedIn(state, forecastCharges(state, found, expected).charges),
      ([participant]) => participant,
      ([participant, total]) => {
        const account = houseAccountOf(participant);
        const toCome = big(total).minus(paid.get(participant) ?? 0);
        if (toCome.lte(requirementOf(state, account, 'special-charge'))) return [];
        return requireDeposit(state, account, 'special-charge', decimal(toCome), {
          deadline: tokyoTime(deadline),
        });
      },
    );
  },
};

export const callChargeCollateral = defineCommand({
  name: 'call-charge-collateral',
  summary: 'Call on each survivor to deposit collateral for its expected share of a loss (JGB-30, 31)',
  body: CallChargeCollateral,
  decide(state, { participant, expected, deadline }, { now }) {
    const found = findOpenCase(state, participant);
    if (isRejection(found)) return found;
    if (hasPassed(tokyoTime(deadline), now)) {
      return reject('deadline-in-the-past', 'JGB-30', `It is already ${now}.`, { deadline, now });
    }
    return refuseUnlessExpectable(state, found, expected) ?? [];
  },
  stages: [callForCharges],
});

const isAwaited = (found: DefaultCase): boolean => !isLossFinal(found) || found.status === 'determined';

function isAnotherAwaited({ defaults }: HouseState, defaulter: string): boolean {
  return [...defaults.cases.values()].some((other) => other.defaulter !== defaulter && isAwaited(other));
}

/** While another loss may yet be charged, a survivor's requirement falls only by what this one has just charged. */
export function lowerChargeCollateral(
  state: HouseState,
  defaulter: string,
  account: string,
  charged: Big,
): DomainEvent[] {
  const required = requirementOf(state, account, 'special-charge');
  if (required === '0' || charged.eq(0) || !isAnotherAwaited(state, defaulter)) return [];
  return requireDeposit(state, account, 'special-charge', decimal(larger(big(required).minus(charged), 0)));
}

/** JGB-32: what is left can be withdrawn, but for what secures a charge that is still to be paid. */
export const releaseChargeCollateral: Stage<Defaulter> = {
  name: 'release-charge-collateral',
  plan: (state, _context, { participant }) => ({
    units: isAnotherAwaited(state, participant)
      ? []
      : [...state.margin.requirements['special-charge'].keys()],
    run: (account) => requireDeposit(state, account, 'special-charge', '0'),
  }),
};

/**
 * JGB-29(2): by earlier defaulter, what a firm that fails has paid or deposited towards its charges. Its collateral
 * counts for the earliest loss that is not yet finally allocated.
 */
export function securedChargesOf(state: HouseState, participant: string): Record<string, Decimal> {
  const earlier = [...state.defaults.cases.values()];
  const first = earlier.find(isAwaited);
  const collateral = collateralValueOf(state, houseAccountOf(participant), 'special-charge');
  const unpaid = unpaidSharesOf(state, participant).charges;
  const secured = earlier.map(({ defaulter, charges }) => {
    const its = [...charges.values()].filter(({ service }) => WATERFALLS[WATERFALL_OF[service]].holdsFund);
    const paid = larger(big(securedIn(state, its).get(participant) ?? 0).minus(unpaid), 0);
    return [defaulter, decimal(paid.plus(defaulter === first?.defaulter ? collateral : 0))] as const;
  });
  return Object.fromEntries(secured.filter(([, amount]) => amount !== '0'));
}
