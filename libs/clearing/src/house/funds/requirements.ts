import { addMonths, type Decimal, type IsoDate } from '@seisan/kernel';
import { defineEvent } from '../define';
import { keepRequirement } from '../margin/margin-calls';
import type { Fund } from '../services';
import type { HouseState } from '../state';
import type { Contributions } from './state';
import { MONTHS_KEPT } from './terms';

export interface FundRequirement {
  readonly date: IsoDate;
  readonly participant: string;
  /** Its house account, which holds the deposit for all the funds. */
  readonly account: string;
  readonly funds: Contributions;
  /** Yen, from measures (SEC-29-2). */
  readonly addOn: Decimal;
  /** Yen: the funds and the add-on. */
  readonly requirement: Decimal;
}

export const FundRequirementSet = defineEvent<FundRequirement>({
  type: 'FundRequirementSet',
  summary: 'What a participant must keep in the clearing funds changed.',
  subjects: ({ account }) => [`account:${account}`],
  evolve(state, { date, participant, account, funds, requirement }) {
    keepRequirement(state, account, 'clearing-fund', requirement);
    const changes = state.funds.contributions.get(participant) ?? [];
    const oldest = addMonths(date, -MONTHS_KEPT);
    const standingThen = changes.findLastIndex((change) => change.date <= oldest);
    state.funds.contributions.set(participant, [
      ...changes.slice(Math.max(standingThen, 0)),
      { date, funds },
    ]);
  },
});

/**
 * Yen, without add-ons: what a participant had to keep in one fund once a day within the last year had closed, or
 * by default now. It is 0 before the first close that set it.
 */
export function fundRequirementOf(
  state: HouseState,
  participant: string,
  fund: Fund,
  date = state.day.businessDate,
): Decimal {
  return (
    state.funds.contributions.get(participant)?.findLast((change) => change.date <= date)?.funds[fund] ?? '0'
  );
}
