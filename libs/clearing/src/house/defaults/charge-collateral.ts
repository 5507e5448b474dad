import { big, decimal, Field, hasPassed, is, isRejection, larger, reject, tokyoTime } from '@seisan/kernel';
import { defineCommand, planFor, type Stage } from '../define';
import { requireDeposit, requirementOf } from '../margin/margin-calls';
import { houseAccountOf } from '../membership/members';
import type { Tier } from '../services';
import type { HouseState } from '../state';
import { caseOf, type Defaulter, findOpenCase } from './case';
import { ExpectedLosses, refuseUnlessExpectable } from './expected-losses';
import { forecastCharges, totalsByParticipant } from './forecast';
import type { Charge } from './state';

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
  summary: 'Have each survivor deposit the charges that a loss is expected to bring it (JGB-30, 31)',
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

/** JGB-32: what is left can be withdrawn. While another loss awaits allocation, only what was charged is freed. */
export const releaseChargeCollateral: Stage<Defaulter> = {
  name: 'release-charge-collateral',
  plan(state, _context, { participant: defaulter }) {
    const awaited = [...state.defaults.cases.values()].some(
      ({ status }) => status === 'open' || status === 'determined',
    );
    const charged = new Map(
      Array.from(securedIn(state, caseOf(state, defaulter).charges.values()), ([id, total]) => [
        houseAccountOf(id),
        total,
      ]),
    );
    return planFor(
      state.margin.requirements['special-charge'],
      ([account]) => account,
      ([account, required]) => {
        const left = awaited ? decimal(larger(big(required).minus(charged.get(account) ?? 0), 0)) : '0';
        return left === required ? [] : requireDeposit(state, account, 'special-charge', left);
      },
    );
  },
};
