import { big, type Decimal, decimal, type DomainEvent, isRejection, larger, Rejection } from '@seisan/kernel';
import { defineEvent, planFor, type Stage } from '../define';
import { clearAlert, raiseAlert } from '../notices/alerts';
import { TIERS } from '../services';
import { withhold } from '../settlement/events';
import type { OpenPayment } from '../settlement/open-instructions';
import type { HouseState } from '../state';
import { caseOf, caseSubjects, findCase, findOpenCase, isLossFinal } from './case';
import { changesIn } from './collect';
import { type Debt, openPaymentsOf, paymentsToSetOff, unsettledBy } from './debts';
import { forecastCharges, totalsByParticipant } from './forecast';
import { accountsOf } from './own-resources';
import { shareLosses } from './sharing';
import type { DefaultCase } from './state';

/**
 * A firm whose own loss is final can still be met by a true-up, a refund or a recovery from another default, or by
 * the debt of a customer that it took over. Setting that off reopens its loss, and until then its estate is held.
 */

export const LossReopened = defineEvent<{ defaulter: string }>({
  type: 'LossReopened',
  summary: 'A final loss is open again, because more has fallen due to or from the defaulter.',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter }) {
    const found = caseOf(state, defaulter);
    found.status = 'open';
    found.usedBefore = found.ownResources;
  },
});

export const ShareAnticipated = defineEvent<{ defaulter: string; amount: Decimal }>({
  type: 'ShareAnticipated',
  summary: "A defaulter's assets are held back for its expected share of an earlier default's loss.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter, amount }) {
    caseOf(state, defaulter).shareToCome = amount;
  },
});

/** A surplus on its way back is the one receipt of a defaulter's that is not withheld. */
function isBeingReturned({ instruction, status }: OpenPayment): boolean {
  return instruction.direction === 'receive' && status !== 'withheld';
}

function lateClaimsOn(state: HouseState, found: DefaultCase): Debt[] {
  return unsettledBy(
    state,
    found,
    paymentsToSetOff(state, found.defaulter).filter((open) => !isBeingReturned(open)),
  );
}

/** A case that is open, or that has something to reopen it for, with the event that does. */
export function findOrReopen(
  state: HouseState,
  participant: string,
): [DefaultCase, DomainEvent[]] | Rejection {
  const found = findCase(state, participant);
  if (isRejection(found)) return found;
  if (isLossFinal(found) && lateClaimsOn(state, found).length > 0)
    return [found, [LossReopened({ defaulter: participant })]];
  const open = findOpenCase(state, participant);
  return isRejection(open) ? open : [open, []];
}

/** By participant: what the losses that are not yet finally allocated would add to its charges, as they now stand. */
function sharesToCome(state: HouseState): Map<string, Big> {
  const shares = new Map<string, Big>();
  for (const found of state.defaults.cases.values()) {
    if (isLossFinal(found) && found.status !== 'determined') continue;
    const { charges } =
      found.status === 'determined' ? shareLosses(state, found, found.losses) : forecastCharges(state, found);
    const changes = changesIn(found, charges).map((each) => ({ ...each, amount: each.change }));
    for (const [party, change] of totalsByParticipant(state, { charges: changes }, TIERS))
      shares.set(party, larger(change, 0).plus(shares.get(party) ?? 0));
  }
  return shares;
}

function hold(state: HouseState, found: DefaultCase, shareToCome: Decimal): DomainEvent[] {
  const { defaulter } = found;
  const about = `default-${defaulter}`;
  if (!isLossFinal(found)) return clearAlert(state, about);
  const claims = lateClaimsOn(state, found);
  const debtors = claims.filter(({ amount }) => big(amount).lt(0)).map(({ account }) => account);
  const customers = accountsOf(state, defaulter, 'customer');
  const owes = (account = ''): boolean =>
    customers.includes(account) ? debtors.includes(account) : debtors.length > 0 || shareToCome !== '0';
  const held = openPaymentsOf(state, defaulter).filter(
    (open) => isBeingReturned(open) && owes(open.instruction.account),
  );
  const text = `Money has fallen due to or from ${defaulter} since its loss was made final. Send set-off-default to reopen it.`;
  return [
    ...(shareToCome === found.shareToCome ? [] : [ShareAnticipated({ defaulter, amount: shareToCome })]),
    ...held.map(({ instruction }) => withhold(instruction)),
    ...(claims.length + held.length > 0
      ? raiseAlert(state, { about, kind: 'claim-after-final-loss', text })
      : clearAlert(state, about)),
  ];
}

/** SEC-76(5), 79(4): nothing goes back to a defaulter that owes, or that is about to be charged for an earlier default. */
export const holdEstates: Stage = {
  name: 'hold-estates',
  plan(state) {
    const cases = [...state.defaults.cases.values()];
    const shares = cases.some(isLossFinal) ? sharesToCome(state) : undefined;
    return planFor(
      cases,
      ({ defaulter }) => defaulter,
      (found) => hold(state, found, decimal(shares?.get(found.defaulter) ?? 0)),
    );
  },
};
