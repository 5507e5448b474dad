import { isRejection, reject } from '@seisan/kernel';
import { defineCommand, defineEvent, inOneUnit, type Stage } from '../define';
import { SERVICES, WATERFALL_OF, WATERFALLS } from '../services';
import { caseOf, caseSubjects, Defaulter, findCase } from './case';
import { releaseChargeCollateral } from './charge-collateral';
import { planCollection } from './collect';
import { holdEstates } from './late-claims';
import { callDrawnFunds, refillReserves } from './period';
import { type SharedLoss, shareLosses } from './sharing';
import type { ByService } from './state';

interface Allocated {
  readonly defaulter: string;
  readonly provisional: boolean;
  readonly uncovered: ByService;
  /** It has reached the charge on gains, and today's are not yet known. */
  readonly awaitsGains?: true;
}

export const LossAllocated = defineEvent<Allocated>({
  type: 'LossAllocated',
  summary: "A default's loss was shared among the tiers of its waterfalls.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter, awaitsGains }) {
    const found = caseOf(state, defaulter);
    found.status = 'allocated';
    found.awaitsGains = awaitsGains;
    found.round++;
  },
});

const chargePayers: Stage<Defaulter> = {
  name: 'charge-payers',
  plan(state, _context, { participant }) {
    const found = caseOf(state, participant);
    return planCollection(state, found, shareLosses(state, found, found.losses));
  },
};

const refillAfterLoss: Stage<Defaulter> = {
  name: 'refill-after-loss',
  plan: (state) => inOneUnit(() => refillReserves(state)),
};

function reachesGains({ charges, uncovered }: SharedLoss): boolean {
  return (
    charges.some(({ tier }) => tier === 'gainsCharge') ||
    SERVICES.some(
      (service) => service in uncovered && WATERFALLS[WATERFALL_OF[service]].tiers.includes('gainsCharge'),
    )
  );
}

export const allocateLoss = defineCommand({
  name: 'allocate-loss',
  summary: "Share a default's loss through the waterfalls, adjusting any earlier allocation",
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
    const shared = shareLosses(state, found, losses);
    const awaitsGains =
      (!provisional && found.finalOn === state.day.businessDate && reachesGains(shared)) || undefined;
    return [LossAllocated({ defaulter, provisional, uncovered: shared.uncovered, awaitsGains })];
  },
  stages: [chargePayers, releaseChargeCollateral, callDrawnFunds, refillAfterLoss, holdEstates],
});
