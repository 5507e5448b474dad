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
import { houseAccountOf, participantNamed, participantOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import { WATERFALL_NAMES, type WaterfallName, WATERFALLS } from '../services';
import type { HouseState } from '../state';
import { caseOf, type Defaulter } from './case';
import { heldFundsOf, heldThroughPeriod } from './held-funds';
import { COUNTING_LAST_GAINS } from './last-gains';
import { holdEstates } from './late-claims';
import { DefaultPeriodSet } from './open-case';
import { partyOf } from './payers';
import { forgetPortedDebts } from './ported-debts';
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
  summary: "A survivor's margin for the default period was set.",
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve({ defaults }, { participant, peaks }) {
    defaults.fundPeaks.set(participant, peaks);
  },
});

export const DefaultPeriodEnded = defineEvent<DefaultPeriod>({
  type: 'DefaultPeriodEnded',
  summary: 'A default period ended.',
  audience: 'public',
  subjects: ({ from }) => [`default-period:${from}`],
  evolve({ defaults }, { waterfalls }) {
    for (const name of waterfalls) defaults.periods.delete(name);
    for (const [participant, peaks] of defaults.fundPeaks) {
      const left = Object.entries(peaks).filter(([name]) => defaults.periods.has(name as WaterfallName));
      if (left.length > 0) defaults.fundPeaks.set(participant, Object.fromEntries(left));
      else defaults.fundPeaks.delete(participant);
    }
  },
});

function planBySurvivor(state: HouseState, run: (participant: string) => DomainEvent[]): StagePlan {
  const all = state.defaults.periods.size > 0 ? [...state.membership.participants.values()] : [];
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
      const funds = heldFundsOf(state, participant).map(({ name, period, base }) => {
        const { fund } = WATERFALLS[name];
        const highest = state.defaults.fundPeaks.get(participant)?.[name] ?? base;
        const today = period.toppedUp ? 0 : contributionTo(state, fund, participant);
        return { fund: name, base, peak: decimal(larger(highest, today)) };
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

/** After an allocation: a listed or commodity fund is called back up at once, and an OTC one asks for that much less. */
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

/** JGB-3(2), 4(2): a reserve is refilled at each draw. COM-25(3): the commodity one waits for the end of its period. */
export function refillReserves(state: HouseState, ending: readonly WaterfallName[] = []): DomainEvent[] {
  const waits = (name: WaterfallName): boolean | undefined =>
    WATERFALLS[name].refillsAfterPeriod && state.defaults.periods.has(name) && !ending.includes(name);
  return WATERFALL_NAMES.filter((name) => !waits(name))
    .flatMap((name) => Object.values(RESERVES[name]))
    .flatMap((reserve) => refill(state, reserve));
}

const isDueToTopUp = ({ day }: HouseState, { until, toppedUp }: DefaultPeriod): boolean =>
  !toppedUp && day.businessDate >= until;

const isOver = ({ day }: HouseState, { until }: DefaultPeriod): boolean => day.businessDate > until;

const topUpFunds: Stage = {
  name: 'top-up-funds',
  plan: (state) =>
    planBySurvivor(state, (participant) => {
      const funds = fundsOf(state, participant);
      const bases = heldFundsOf(state, participant)
        .filter(({ period }) => isDueToTopUp(state, period))
        .map(({ name, base }) => [WATERFALLS[name].fund, base] as const)
        .filter(([fund]) => funds[fund] !== undefined);
      if (bases.length === 0) return [];
      const deadline = deadlineOn(state, state.day.businessDate, fundTopUpDeadline.in(state));
      return requireOf(state, participant, { ...funds, ...Object.fromEntries(bases) }, { deadline });
    }),
};

/** What is left is that of any other business whose period is still running. */
export function periodMarginLeft(state: HouseState, account: string): DomainEvent[] {
  const participant = participantOf(state, account).id;
  const rises = heldFundsOf(state, participant)
    .filter(({ period }) => !isOver(state, period))
    .map(({ name, base }) => big(state.defaults.fundPeaks.get(participant)?.[name] ?? base).minus(base));
  const requirement = decimal(sumOf(rises));
  return requirement === requirementOf(state, account, 'default-period')
    ? []
    : requireDeposit(state, account, 'default-period', requirement);
}

const releasePeriodMargin: Stage = {
  name: 'release-default-period-margin',
  plan: (state) => ({
    units: [...state.defaults.periods.values()].some((period) => isOver(state, period))
      ? [...state.margin.requirements['default-period'].keys()]
      : [],
    run: (account) => periodMarginLeft(state, account),
  }),
};

const endPeriods: Stage = {
  name: 'end-default-period',
  plan: (state) =>
    inOneUnit(() => {
      const periods = [...state.defaults.periods.values()];
      const over = periods.filter((period) => isOver(state, period));
      const onLastDay = periods.filter((period) => !over.includes(period) && isDueToTopUp(state, period));
      return [
        ...onLastDay.map((period) => DefaultPeriodSet({ ...period, toppedUp: true })),
        ...over.map((period) => DefaultPeriodEnded(period)),
        ...(over.length > 0
          ? refillReserves(
              state,
              over.flatMap(({ waterfalls }) => waterfalls),
            )
          : []),
      ];
    }),
};

/** It follows the funds, whose figures it reads. */
export const defaultsRoutine: Routine = {
  closing: [callPeriodMargin, forgetPortedDebts],
  opening: [topUpFunds, releasePeriodMargin, endPeriods, ...COUNTING_LAST_GAINS, holdEstates],
};
