import {
  addMonths,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  type IsoDate,
  larger,
  proRata,
  roundUp,
  sumOf,
} from '@seisan/kernel';
import { afterPreparing } from '../day/plans';
import { defineEvent, inOneUnit, planFor, type Stage } from '../define';
import { MarginRun } from '../margin/margin-run';
import { groupOf } from '../membership/measures-in-force';
import type { Participant } from '../membership/state';
import { type Fund } from '../services';
import type { HouseState } from '../state';
import { type Cover, coverOf, type StressedParticipant } from './cover';
import { type Exposures, exposuresUnder } from './exposures';
import { contributorsTo, isOpen } from './members';
import { FUND_TERMS, fundsInForce, MONTHS_KEPT } from './terms';

export interface Sizing extends Cover {
  readonly fund: Fund;
  readonly date: IsoDate;
  /** Yen: the same figure for one group and for two, which the quantitative disclosure asks for. */
  readonly largest?: readonly Decimal[];
  /** Yen: of the cover figures in the fund's months, today's among them. */
  readonly meanCover: Decimal;
  /** Yen: the larger of the two. */
  readonly size: Decimal;
  /** By participant, pro rata to margin and before the minimum. */
  readonly shares: Readonly<Record<string, Decimal>>;
}

export const ClearingFundSized = defineEvent<Sizing>({
  type: 'ClearingFundSized',
  summary: 'A clearing fund was sized by the stress scenarios.',
  audience: 'confidential',
  subjects: ({ fund }) => [`fund:${fund}`],
  evolve({ funds }, { fund, date, cover, shares }) {
    const oldest = addMonths(date, -MONTHS_KEPT);
    const kept = funds.covers.get(fund)?.filter((earlier) => earlier.date > oldest) ?? [];
    funds.covers.set(fund, [...kept, { date, cover }]);
    funds.shares.set(fund, { date, shares });
  },
});

function stressed(
  state: HouseState,
  { id, accounts }: Participant,
  exposureOf: Exposures,
): StressedParticipant {
  return {
    participant: id,
    group: groupOf(state, id),
    accounts: accounts.map((account) => ({
      house: state.membership.accounts.get(account)?.kind === 'house',
      ...exposureOf(account),
    })),
  };
}

function size(state: HouseState, fund: Fund, participants: readonly StressedParticipant[]): DomainEvent[] {
  if (participants.length === 0) return [];
  const date = state.day.businessDate;
  const { groupsCovered, meanMonths } = FUND_TERMS[fund].in(state);
  const scenarios = state.margin.stressScenarios.map(({ scenario }) => scenario);
  const today = coverOf(participants, scenarios, groupsCovered);
  const largest = [1, 2].map(
    (groups) => (groups === groupsCovered ? today : coverOf(participants, scenarios, groups)).cover,
  );

  const since = addMonths(date, -meanMonths);
  const covers = [...(state.funds.covers.get(fund) ?? []).filter((earlier) => earlier.date > since), today];
  const meanCover = decimal(roundUp(sumOf(covers.map(({ cover }) => cover)).div(covers.length)));
  const size = decimal(larger(meanCover, today.cover));

  const margins = new Map(
    participants.map(({ participant, accounts }) => [
      participant,
      sumOf(accounts.map(({ margin }) => margin)),
    ]),
  );
  // With no margin anywhere there is nothing to share by, so all share alike.
  const weights = sumOf(margins.values()).gt(0) ? margins : new Map([...margins.keys()].map((id) => [id, 1]));
  const shares = Object.fromEntries(
    Array.from(proRata(size, weights), ([id, share]) => [id, decimal(share)]),
  );
  return [ClearingFundSized({ fund, date, ...today, largest, meanCover, size, shares })];
}

export const ClearingFundLeftAtMinimum = defineEvent<Pick<Sizing, 'fund' | 'date' | 'size'>>({
  type: 'ClearingFundLeftAtMinimum',
  summary: 'A clearing fund stands at its minimum, for want of a stress scenario.',
  audience: 'confidential',
  subjects: ({ fund }) => [`fund:${fund}`],
});

/** With no stress scenario there is no figure to cover, and each participant owes the minimum. */
function leaveAtMinimum(state: HouseState): DomainEvent[] {
  return fundsInForce(state)
    .filter((fund) => isOpen(state, fund))
    .flatMap((fund) => {
      const size = decimal(big(FUND_TERMS[fund].in(state).minimum).times(contributorsTo(state, fund).length));
      return size === '0' ? [] : ClearingFundLeftAtMinimum({ fund, date: state.day.businessDate, size });
    });
}

export const sizeClearingFunds: Stage = {
  name: 'size-clearing-funds',
  plan(state) {
    if (state.margin.stressScenarios.length === 0) return inOneUnit(() => leaveAtMinimum(state));
    const run = new MarginRun(state, 'close');
    const funds = fundsInForce(state).map((fund) => ({
      fund,
      contributors: contributorsTo(state, fund),
      exposureOf: exposuresUnder(state, run, fund),
    }));
    return afterPreparing(
      funds.flatMap(({ contributors, exposureOf }) =>
        contributors.flatMap(({ accounts }) => accounts.map((account) => () => exposureOf(account))),
      ),
      planFor(
        funds,
        ({ fund }) => fund,
        ({ fund, contributors, exposureOf }) =>
          size(
            state,
            fund,
            contributors.map((each) => stressed(state, each, exposureOf)),
          ),
      ),
    );
  },
};
