import { reject, type Rejection } from '@seisan/kernel';
import type { Qualification } from '../services';
import type { HouseState } from '../state';
import type { Reach } from './measures';
import type { Account, Participant } from './state';

export function reaches(reach: Reach, account: Account, qualification: Qualification): boolean {
  return (
    (reach.qualifications?.includes(qualification) ?? true) &&
    (reach.account ?? account.id) === account.id &&
    (!reach.agencyOnly || account.heldFor !== undefined)
  );
}

function refuseIfUnderMeasure(
  { id: participant, measures }: Participant,
  account: Account,
  qualification: Qualification,
): Rejection | undefined {
  for (const { terms, rule, matured } of measures) {
    if (terms.kind === 'suspension' && reaches(terms, account, qualification)) {
      const detail = `Novation is suspended for ${account.id} under the ${qualification} qualification.`;
      // The paragraph would tell a firm that offers a give-up why the other is suspended.
      return reject('novation-suspended', 'SEC-29', detail, { participant, qualification });
    }
    if (terms.kind === 'emergency-stop' && matured && reaches(terms, account, qualification)) {
      const detail = `Novation is stopped for ${account.id} until ${terms.to}.`;
      return reject('emergency-stop', rule, detail, { participant, qualification, until: terms.to });
    }
  }
  return undefined;
}

/** SEC-25: from the day after it applies to leave, unless another is to take its contracts over. */
function refuseIfLeaving(
  { day }: HouseState,
  { id: participant, departure }: Participant,
  qualification: Qualification,
): Rejection | undefined {
  if (!departure?.qualifications.includes(qualification) || day.businessDate <= departure.appliedOn) {
    return undefined;
  }
  if (departure.successor !== undefined || departure.agent !== undefined) return undefined;
  const detail = `${participant} has applied to give up the ${qualification} qualification.`;
  return reject('participant-leaving', 'SEC-25', detail, { participant, qualification });
}

/** SEC-5(4), 39: a non-clearing participant's business needs the agency scope, and a contract for it. */
function refuseWithoutContract(
  { membership }: HouseState,
  agent: Participant,
  { heldFor }: Account,
  qualification: Qualification,
): Rejection | undefined {
  if (!heldFor) return undefined;
  const contract = membership.nonClearing.get(heldFor.firm)?.contracts.get(agent.id);
  if (
    agent.qualifications.get(qualification) === 'agency' &&
    contract?.qualifications.includes(qualification)
  ) {
    return undefined;
  }
  const detail = `${heldFor.firm} has no agency contract in force for the ${qualification} qualification.`;
  return reject('no-agency-contract', 'SEC-39', detail, { firm: heldFor.firm, qualification });
}

/** What can stop the new business of a participant that is qualified and not in default. Every trade asks. */
export function refuseIfRestricted(
  state: HouseState,
  participant: Participant,
  account: Account,
  qualification: Qualification,
): Rejection | undefined {
  return (
    refuseWithoutContract(state, participant, account, qualification) ??
    refuseIfUnderMeasure(participant, account, qualification) ??
    refuseIfLeaving(state, participant, qualification)
  );
}
