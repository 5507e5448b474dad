import {
  big,
  decimal,
  type DomainEvent,
  is,
  larger,
  smaller,
  type StagePlan,
  type TokyoTime,
} from '@seisan/kernel';
import type Big from 'big.js';
import { deadlineOn } from '../../../house/day/late-close';
import { inOneUnit, planFor } from '../../../house/define';
import { callForMore, requirementOf } from '../../../house/margin/margin-calls';
import { participantOf } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import {
  accountsWithBuffer,
  applyBuffer,
  bufferAppliedTo,
  bufferStanding,
  releaseBuffer,
} from '../buffer/buffer';
import { intradayBuffer } from '../buffer/set-customer-buffer';
import { defineEvent, type Stage, type WithSwaps } from '../define';
import { bufferAvailable } from '../novation/acceptance';
import { type SwapTime, timeOf } from '../timetable';
import { accountRequirementOf, assessment, swapCollateralOf } from './assessment';
import { intradayRequirementOf, type SwapRequirement } from './requirement';
import { swapAccounts } from './service';
import { SwapRisk } from './swap-risk';

const swapIntradayDeadline = defineParameter({
  name: 'swap-intraday-call-deadline',
  summary: "The time on the same day by which the intraday run's call for swap margin must be met",
  rule: 'IRS-69',
  source: 'seisan',
  type: is.timeOfDay,
  initial: '15:30',
});

type Checkpoint = Exclude<SwapTime, 'crossMargin'>;

export const SwapCheckpointPassed = defineEvent<{ checkpoint: Checkpoint; at: TokyoTime }>({
  type: 'SwapCheckpointPassed',
  summary: "The margin run or buffer release that is due at one of the swap day's fixed times was done.",
  audience: 'public',
  evolve({ swaps }, passed) {
    swaps.checkedUntil = passed.at;
  },
});

type Plan = (state: WithSwaps, risk: SwapRisk) => StagePlan;

/** Stages that run once a day, in order, when the clock reaches a time or has jumped over it. */
function checkpoint(name: Checkpoint, plans: Readonly<Record<string, Plan>>): Stage[] {
  const pass: Plan = (state) =>
    inOneUnit(() => [SwapCheckpointPassed({ checkpoint: name, at: timeOf(state, name) })]);
  return Object.entries({ ...plans, [`pass-swap-${name}`]: pass }).map(([stage, plan]) => ({
    name: stage,
    plan(state, { now }) {
      const { standing, checkedUntil } = state.swaps;
      const isDue = standing.size > 0 && checkedUntil < timeOf(state, name) && timeOf(state, name) <= now;
      return isDue ? plan(state, new SwapRisk(state)) : inOneUnit(() => []);
    },
  }));
}

/** Negative if there is margin to spare. */
function shortfallOf(state: WithSwaps, account: string, { required }: SwapRequirement): Big {
  return big(required)
    .minus(swapCollateralOf(state, account))
    .minus(bufferStanding(state, account).bufferApplied);
}

/** IRS-84-7(3). */
function releaseExcess(
  state: WithSwaps,
  account: string,
  risk: SwapRisk,
  occasion: 'intraday' | 'evening',
): DomainEvent[] {
  const requirement = intradayRequirementOf(state, account, { risk });
  const spare = intradayBuffer.in(state) ? larger(0, shortfallOf(state, account, requirement).neg()) : 0;
  const excess = smaller(spare, bufferStanding(state, account).bufferApplied);
  return [
    ...releaseBuffer(state, account, excess, occasion),
    ...assessment(state, account, occasion, requirement, excess.neg()),
  ];
}

/** IRS-84-7(2), IRS-H-42-11(2): in full or not at all, and the smallest shortfall first. */
const coverIntradayShortfalls: Plan = (state, risk) => {
  const optedIn = [...swapAccounts(state)].filter(
    (account) =>
      state.swaps.bufferTerms.get(account)?.intraday && participantOf(state, account).status === 'active',
  );
  const short = (intradayBuffer.in(state) ? optedIn : [])
    .map((account) => ({ account, requirement: intradayRequirementOf(state, account, { risk }) }))
    .map((each) => ({ ...each, shortfall: shortfallOf(state, each.account, each.requirement) }))
    .filter(({ shortfall }) => shortfall.gt(0));
  return planFor(
    short,
    ({ account, shortfall }) => `${decimal(shortfall).padStart(64, '0')} ${account}`,
    ({ account, requirement, shortfall }) =>
      shortfall.gt(bufferAvailable(bufferStanding(state, account)))
        ? []
        : [
            ...applyBuffer(state, account, shortfall, 'intraday'),
            ...assessment(state, account, 'intraday', requirement, shortfall),
          ],
  );
};

const callIntradayShortfalls: Plan = (state) => {
  const deadline = deadlineOn(state, state.day.businessDate, swapIntradayDeadline.in(state));
  return {
    units: swapAccounts(state),
    run: (account) => callForMore(state, account, 'margin', requirementOf(state, account), { deadline }),
  };
};

/** IRS-84-7(4), and IRS-H table 2, 1(1-2) for those that dealt in the evening. What is short is due next day. */
const endSwapDay: Plan = (state, risk) => ({
  units: new Set([...accountsWithBuffer(state), ...state.swaps.changedLate]),
  run(account) {
    const buffer = big(bufferStanding(state, account).bufferApplied);
    const requirement = intradayRequirementOf(state, account, { risk });
    return [
      ...releaseBuffer(state, account, buffer, 'end-of-day'),
      ...assessment(state, account, 'end-of-day', requirement, buffer.neg()),
      ...callForMore(state, account, 'margin', accountRequirementOf(state, account, requirement.required, 0)),
    ];
  },
});

export const SWAP_CHECKPOINTS: readonly Stage[] = [
  ...checkpoint('intraday', {
    'assess-swaps-intraday': (state, risk) => ({
      units: swapAccounts(state),
      run: (account) => releaseExcess(state, account, risk, 'intraday'),
    }),
    'cover-intraday-shortfalls': coverIntradayShortfalls,
    'call-intraday-shortfalls': callIntradayShortfalls,
  }),
  ...checkpoint('evening', {
    'release-excess-buffer': (state, risk) => ({
      units: accountsWithBuffer(state),
      run: (account) => releaseExcess(state, account, risk, 'evening'),
    }),
  }),
  ...checkpoint('end', { 'end-swap-day': endSwapDay }),
];

/** For a close that comes before the day's last checkpoint. Its own margin run takes the place of the others. */
export const releaseAllBuffer: Stage = {
  name: 'release-all-buffer',
  plan: (state) => ({
    units: accountsWithBuffer(state),
    run: (account) => releaseBuffer(state, account, bufferAppliedTo(state, account), 'end-of-day'),
  }),
};
