import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  is,
  larger,
  type StagePlan,
  sumOf,
} from '@seisan/kernel';
import { collateralValueOf } from '../collateral/deposits';
import { deadlineOn } from '../day/late-close';
import type { Routine } from '../day/routine';
import { defineEvent, inOneUnit, planFor, type Stage } from '../define';
import { contributionTo, requireOf } from '../funds/call-funds';
import type { Contributions } from '../funds/state';
import { callForMore, meetCalls, requireDeposit, requirementOf } from '../margin/margin-calls';
import { houseAccountOf, participantNamed } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import { WATERFALL_NAMES, type WaterfallName, WATERFALLS } from '../services';
import type { HouseState } from '../state';
import { caseOf, type Defaulter } from './case';
import { baseOf, heldThroughPeriod } from './held-funds';
import { DefaultPeriodSet } from './open-case';
import { partyOf } from './payers';
import { refill, RESERVES } from './reserves';
import type { DefaultPeriod } from './state';

const fundTopUpDeadline = defineParameter({
  name: 'fund-top-up-deadline',
  summary: "The time on a default period's last day by which the OTC funds must be made whole",
  rule: 'JGB-22-2',
  source: 'rulebook',
  type: is.timeOfDay,
  initial: '16:30',
});

interface PeriodMargin {
  readonly participant: string;
  /** By fund: the highest that its figure has been in the period. */
  readonly peaks: Partial<Record<WaterfallName, Decimal>>;
  readonly requirement: Decimal;
}

export const DefaultPeriodMarginSet = defineEvent<PeriodMargin>({
  type: 'DefaultPeriodMarginSet',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve({ defaults }, { participant, peaks }) {
    defaults.fundPeaks.set(participant, peaks);
  },
});

export const DefaultPeriodEnded = defineEvent<DefaultPeriod>({
  type: 'DefaultPeriodEnded',
  audience: 'public',
  subjects: ({ from }) => [`default-period:${from}`],
  evolve({ defaults }) {
    defaults.period = undefined;
    defaults.fundPeaks.clear();
  },
});

function planBySurvivor(state: HouseState, run: (participant: string) => DomainEvent[]): StagePlan {
  const all = state.defaults.period ? [...state.membership.participants.values()] : [];
  return { units: all.filter(({ status }) => status === 'active').map(({ id }) => id), run };
}

function fundsOf({ funds }: HouseState, participant: string): Contributions {
  return funds.contributions.get(participant)?.at(-1)?.funds ?? {};
}

/** JGB-33: a fund figure that rises in the period is called as margin, which no other's loss can take. */
const callPeriodMargin: Stage = {
  name: 'call-default-period-margin',
  plan: (state) =>
    planBySurvivor(state, (participant) => {
      const funds = Array.from(baseOf(state, participant), ([name, base]) => {
        const { fund } = WATERFALLS[name];
        const highest = state.defaults.fundPeaks.get(participant)?.[name] ?? base;
        return { fund: name, base, peak: decimal(larger(highest, contributionTo(state, fund, participant))) };
      });
      if (funds.length === 0) return [];
      const account = houseAccountOf(participant);
      const requirement = decimal(sumOf(funds.map(({ base, peak }) => big(peak).minus(base))));
      if (requirement === requirementOf(state, account, 'default-period')) {
        return callForMore(state, account, 'default-period', requirement);
      }
      const peaks = Object.fromEntries(funds.map(({ fund, peak }) => [fund, peak]));
      return [
        DefaultPeriodMarginSet({ participant, peaks, requirement }),
        ...requireDeposit(state, account, 'default-period', requirement),
      ];
    }),
};

/** After an allocation: a commodity fund is called back up at once, and an OTC one asks for that much less. */
export const callDrawnFunds: Stage<Defaulter> = {
  name: 'call-drawn-funds',
  plan: (state, _context, { participant: defaulter }) =>
    planFor(
      [...caseOf(state, defaulter).charges.values()]
        .filter(({ tier }) => tier === 'fund')
        .map(({ payer }) => partyOf(state, payer))
        .filter((participant) => participantNamed(state, participant).status === 'active'),
      String,
      (participant) => {
        const account = houseAccountOf(participant);
        const events = requireOf(
          state,
          participant,
          heldThroughPeriod(state, participant, fundsOf(state, participant)),
        );
        // A true-up that puts money back may have met the call.
        return events.length > 0
          ? events
          : meetCalls(state, account, 'clearing-fund', collateralValueOf(state, account, 'clearing-fund'));
      },
    ),
};

/** COM-25(3): the commodity reserve waits for the end of the period. */
export function refillReserves(state: HouseState, periodIsOver = !state.defaults.period): DomainEvent[] {
  return WATERFALL_NAMES.filter((name) => periodIsOver || name !== 'commodity')
    .flatMap((name) => Object.values(RESERVES[name]))
    .flatMap((reserve) => refill(state, reserve));
}

function isLastDayReached({ day, defaults: { period } }: HouseState): boolean {
  return period !== undefined && day.businessDate >= period.until;
}

function isOver({ day, defaults: { period } }: HouseState): boolean {
  return period !== undefined && day.businessDate > period.until;
}

const topUpFunds: Stage = {
  name: 'top-up-funds',
  plan: (state) =>
    planBySurvivor(state, (participant) => {
      const funds = fundsOf(state, participant);
      const bases = Array.from(
        baseOf(state, participant),
        ([name, base]) => [WATERFALLS[name].fund, base] as const,
      ).filter(([fund]) => funds[fund] !== undefined);
      if (!isLastDayReached(state) || bases.length === 0) return [];
      const deadline = deadlineOn(state, state.day.businessDate, fundTopUpDeadline.in(state));
      return requireOf(state, participant, { ...funds, ...Object.fromEntries(bases) }, { deadline });
    }),
};

const releasePeriodMargin: Stage = {
  name: 'release-default-period-margin',
  plan: (state) => ({
    units: isOver(state) ? [...state.margin.requirements['default-period'].keys()] : [],
    run: (account) => requireDeposit(state, account, 'default-period', '0'),
  }),
};

const endPeriod: Stage = {
  name: 'end-default-period',
  plan: (state) =>
    inOneUnit(() => {
      const { period } = state.defaults;
      if (!period || !isLastDayReached(state)) return [];
      return isOver(state)
        ? [DefaultPeriodEnded(period), ...refillReserves(state, true)]
        : [DefaultPeriodSet({ ...period, toppedUp: true })];
    }),
};

/** It follows the funds, whose figures it reads. */
export const defaultsRoutine: Routine = {
  closing: [callPeriodMargin],
  opening: [topUpFunds, releasePeriodMargin, endPeriod],
};
