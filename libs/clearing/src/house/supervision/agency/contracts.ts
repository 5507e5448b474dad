import { OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { refuseIfDefaulted } from '../../membership/members';
import type { AgencyContract, Participant } from '../../membership/state';
import type { Qualification } from '../../services';
import type { HouseState } from '../../state';

/** A merger passes all of an agent's firms and contracts on in one commit. */
const MAX_FIRMS_PER_AGENT = 100;

/** By non-clearing participant. */
export function contractsOf({ membership }: HouseState, agent: string): Map<string, AgencyContract> {
  const contracts = new Map<string, AgencyContract>();
  for (const firm of membership.nonClearing.values()) {
    const contract = firm.contracts.get(agent);
    if (contract) contracts.set(firm.id, contract);
  }
  return contracts;
}

/** The firms that have a contract with an agent for any of these qualifications. */
export function firmsContractedFor(
  state: HouseState,
  agent: string,
  qualifications: readonly Qualification[],
): string[] {
  return [...contractsOf(state, agent)]
    .filter(([, contract]) => contract.qualifications.some((each) => qualifications.includes(each)))
    .map(([firm]) => firm);
}

/** The firms that an agent answers for or has a contract with. */
export function firmsOf({ membership }: HouseState, agent: string): string[] {
  return [...membership.nonClearing.values()]
    .filter((firm) => firm.agent === agent || firm.contracts.has(agent))
    .map(({ id }) => id);
}

/** SEC-23(2). */
export function refuseIfContractsStand(
  state: HouseState,
  agent: string,
  qualifications: readonly Qualification[],
): Rejection | undefined {
  const firms = firmsContractedFor(state, agent, qualifications);
  if (firms.length === 0) return undefined;
  const detail = `${agent} must first end its agency contracts with ${firms.join(', ')}.`;
  return reject('agency-contracts-stand', 'SEC-23(2)', detail, { firms });
}

/** Whether a participant can take on these firms' business under these qualifications. */
export function refuseUnlessAbleToActAsAgent(
  state: HouseState,
  agent: Participant,
  firms: readonly string[],
  qualifications: readonly Qualification[],
): Rejection | undefined {
  const missing = qualifications.filter((each) => agent.qualifications.get(each) !== 'agency');
  if (missing.length > 0) {
    const detail = `${agent.id} does not hold ${missing.join(', ')} with the agency scope.`;
    return reject('not-an-agency-participant', 'SEC-5(4)', detail, { participant: agent.id, missing });
  }
  if (agent.departure?.qualifications.some((each) => qualifications.includes(each))) {
    const detail = `${agent.id} has applied to give up that qualification.`;
    return reject('participant-leaving', 'SEC-25', detail, { participant: agent.id });
  }
  if (new Set([...firmsOf(state, agent.id), ...firms]).size > MAX_FIRMS_PER_AGENT) {
    const detail = `An agent has at most ${MAX_FIRMS_PER_AGENT} non-clearing participants.`;
    return reject('too-many-non-clearing-participants', OWN_RULE, detail, { limit: MAX_FIRMS_PER_AGENT });
  }
  return refuseIfDefaulted(agent);
}
