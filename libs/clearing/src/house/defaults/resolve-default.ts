import { decimal, type DomainEvent, isRejection, move, reject, sumOf } from '@seisan/kernel';
import { BOOKS, YEN } from '../books/chart';
import { defineCommand, defineEvent, type Stage } from '../define';
import { FundRequirementSet } from '../funds/requirements';
import { openCallsOf, requireDeposit, requirementOf } from '../margin/margin-calls';
import { CALLED_PURPOSES } from '../margin/state';
import { houseAccountOf, participantNamed } from '../membership/members';
import { PaymentInstructed } from '../settlement/events';
import { tabulate } from '../settlement/origins';
import type { HouseState } from '../state';
import { caseOf, caseSubjects, Defaulter, resultOf } from './case';
import { paymentOf } from './instructions';
import { holdEstates } from './late-claims';
import { resultsOf } from './own-resources';
import { findAllocated } from './recoveries';

export const DefaultResolved = defineEvent<{ defaulter: string }>({
  type: 'DefaultResolved',
  summary: 'A default case was ended.',
  audience: 'public',
  subjects: caseSubjects,
  evolve(state, { defaulter }) {
    const found = caseOf(state, defaulter);
    found.status = 'resolved';

    found.round++;
  },
});

/** It is not withheld: there is nothing left to set it against. */
function returnSurplus(state: HouseState, participant: string, account: string): DomainEvent[] {
  const surpluses = [...resultsOf(state, account)].filter(([, result]) => result.gt(0));
  if (surpluses.length === 0) return [];
  const total = sumOf(surpluses.map(([, surplus]) => surplus));
  return [
    PaymentInstructed(
      {
        ...paymentOf(state, caseOf(state, participant), { participant, account }, total),
        origins: tabulate(
          surpluses.map(([service, surplus]) => ({ account, service, amount: decimal(surplus) })),
        ),
      },
      surpluses.flatMap(([service, surplus]) =>
        move(decimal(surplus), YEN, resultOf(account, service), [BOOKS.due, participant]),
      ),
    ),
  ];
}

function endRequirements(state: HouseState, participant: string, account: string): DomainEvent[] {
  const hasFund =
    account === houseAccountOf(participant) && requirementOf(state, account, 'clearing-fund') !== '0';
  const none = {
    date: state.day.businessDate,
    participant,
    account,
    funds: {},
    addOn: '0',
    requirement: '0',
  };
  return [
    ...(hasFund ? [FundRequirementSet(none)] : []),
    ...CALLED_PURPOSES.filter(
      (purpose) =>
        requirementOf(state, account, purpose) !== '0' || openCallsOf(state, account, purpose).length > 0,
    ).flatMap((purpose) => requireDeposit(state, account, purpose, '0')),
  ];
}

const releaseAccounts: Stage<Defaulter> = {
  name: 'release-defaulted-accounts',
  plan: (state, _context, { participant }) => ({
    units: participantNamed(state, participant).accounts,
    run: (account) => [
      ...returnSurplus(state, participant, account),
      ...endRequirements(state, participant, account),
    ],
  }),
};

export const resolveDefault = defineCommand({
  name: 'resolve-default',
  summary: 'End a default: pay each account its surplus, and free the collateral that was not needed',
  body: Defaulter,
  decide(state, { participant: defaulter }) {
    const found = findAllocated(state, defaulter);
    if (isRejection(found)) return found;
    if (found.status !== 'resolved') return [DefaultResolved({ defaulter })];
    return reject('default-already-resolved', 'SEC-78', `The default of ${defaulter} is resolved.`, {
      participant: defaulter,
    });
  },
  stages: [releaseAccounts, holdEstates],
});
