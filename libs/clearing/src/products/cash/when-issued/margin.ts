import {
  big,
  compareText,
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  is,
  roundUp,
  sumOf,
} from '@seisan/kernel';
import type Big from 'big.js';
import { deadlineOn } from '../../../house/day/late-close';
import {
  callForMore,
  DepositRequired,
  openCallsOf,
  requireDeposit,
  requirementOf,
} from '../../../house/margin/margin-calls';
import { participantOf } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import type { Stage, WithCash } from '../define';
import { sharesOfRest } from '../netted-accounts';
import type { WhenIssuedTerms } from '../state';
import { fourthDay, holdingsIn } from './marks';

const PURPOSE = 'when-issued';

const whenIssuedMarginRate = defineParameter({
  name: 'when-issued-margin-rate',
  summary: "Percent of a when-issued issue's base price that is deposited for each share",
  rule: 'EXC-6',
  source: 'rulebook',
  type: is.decimalBetween('0', '100'),
  initial: '10',
});

const whenIssuedMarginDeadline = defineParameter({
  name: 'when-issued-margin-deadline',
  summary: 'The time on the 4th day by which when-issued margin is deposited',
  rule: 'SEC-70',
  source: 'rulebook',
  type: is.timeOfDay,
  initial: '14:00',
});

/** Each rise is called for its own 4th day. A fall leaves what is still short due when it was. */
function changeRequirement(state: WithCash, account: string, requirement: Decimal): DomainEvent[] {
  const before = requirementOf(state, account, PURPOSE);
  const dueDate = fourthDay(state);
  const deadline = deadlineOn(state, dueDate, whenIssuedMarginDeadline.in(state, dueDate));
  if (big(requirement).lt(before)) {
    const [earliest = deadline] = openCallsOf(state, account, PURPOSE)
      .map((call) => call.deadline)
      .sort(compareText);
    return requireDeposit(state, account, PURPOSE, requirement, { deadline: earliest });
  }
  return [
    ...(requirement === before ? [] : [DepositRequired({ account, purpose: PURPOSE, requirement })]),
    ...callForMore(state, account, PURPOSE, requirement, { deadline }),
  ];
}

/** SEC-70(1): a participant's sales less its purchases in an issue, which fall on the accounts that lie that way. */
function netQuantities(state: WithCash, terms: WhenIssuedTerms): [account: string, quantity: Big][] {
  const byParticipant = new Map<string, Map<string, number>>();
  for (const { account, quantity } of holdingsIn(state, terms))
    entryOf(byParticipant, participantOf(state, account).id, () => new Map<string, number>()).set(
      account,
      quantity,
    );
  return [...byParticipant.values()].flatMap((parts) => [...sharesOfRest(parts, sumOf(parts.values()))]);
}

/** SEC-70, EXC-6: a share of the base price, rounded up to the yen, for each share of that net. */
export const requireWhenIssuedMargin: Stage = {
  name: 'require-when-issued-margin',
  plan(state) {
    const requirements = new Map<string, Big>();
    for (const { terms } of state.cash.whenIssued.values()) {
      const perShare = roundUp(big(terms.basePrice).times(whenIssuedMarginRate.in(state)).times('0.01'));
      for (const [account, quantity] of netQuantities(state, terms))
        requirements.set(account, perShare.times(quantity.abs()).plus(requirements.get(account) ?? 0));
    }
    return {
      units: new Set([...requirements.keys(), ...state.margin.requirements[PURPOSE].keys()]),
      run: (account) => changeRequirement(state, account, decimal(requirements.get(account) ?? 0)),
    };
  },
};
