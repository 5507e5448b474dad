import { type Decimal, decimal, type DomainEvent, larger, sumOf } from '@seisan/kernel';
import { heldThroughPeriod } from '../defaults/held-funds';
import { planFor, type Stage } from '../define';
import { callForMore, type CallTerms, renewCall, requirementOf } from '../margin/margin-calls';
import { fundAddOnOf } from '../membership/measures-in-force';
import { houseAccountOf } from '../membership/members';
import { ALL_FUNDS, type Fund } from '../services';
import type { HouseState } from '../state';
import { contributorsTo, isOpen } from './members';
import { FundRequirementSet } from './requirements';
import type { Contributions } from './state';
import { FUND_TERMS, fundsInForce } from './terms';

/** Yen: as sized at today's close, or the minimum. */
export function contributionTo(state: HouseState, fund: Fund, participant: string): Decimal {
  const sized = state.funds.shares.get(fund);
  const share =
    sized?.date === state.day.businessDate && Object.hasOwn(sized.shares, participant)
      ? sized.shares[participant]
      : 0;
  return decimal(larger(share ?? 0, FUND_TERMS[fund].in(state).minimum));
}

/** While the requirement stays the same an open call stands, with the deadline that it had. */
export function requireOf(
  state: HouseState,
  participant: string,
  funds: Contributions,
  terms?: CallTerms,
): DomainEvent[] {
  const account = houseAccountOf(participant);
  const total = sumOf(Object.values(funds));
  const addOn = fundAddOnOf(state, participant, total);
  const requirement = decimal(total.plus(addOn));
  const before = state.funds.contributions.get(participant)?.at(-1)?.funds ?? {};
  const sameTotal = requirement === requirementOf(state, account, 'clearing-fund');
  const unchanged = sameTotal && ALL_FUNDS.every((fund) => funds[fund] === before[fund]);
  const date = state.day.businessDate;
  return [
    ...(unchanged ? [] : [FundRequirementSet({ date, participant, account, funds, addOn, requirement })]),
    ...(sameTotal ? callForMore : renewCall)(state, account, 'clearing-fund', requirement, terms),
  ];
}

/** SEC-16. A merged firm's requirement ends. A leaver's stands until its fund is returned (SEC-27). */
export const callClearingFunds: Stage = {
  name: 'call-clearing-funds',
  plan(state) {
    const open = fundsInForce(state)
      .filter((fund) => isOpen(state, fund))
      .map((fund) => ({
        fund,
        contributors: new Set(contributorsTo(state, fund)),
      }));
    return planFor(
      [...state.membership.participants.values()].filter(
        ({ status }) => status === 'active' || status === 'merged',
      ),
      ({ id }) => id,
      (participant) => {
        const own = open.filter(({ contributors }) => contributors.has(participant));
        const funds = own.map(({ fund }) => [fund, contributionTo(state, fund, participant.id)] as const);
        return requireOf(
          state,
          participant.id,
          heldThroughPeriod(state, participant.id, Object.fromEntries(funds)),
        );
      },
    );
  },
};
