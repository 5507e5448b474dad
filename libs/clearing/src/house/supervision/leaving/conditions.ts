import { type IsoDate, isRejection, reject, type Rejection } from '@seisan/kernel';
import { refuseUnlessRoomForAccounts } from '../../membership/accounts';
import { findParticipant, refuseIfDefaulted } from '../../membership/members';
import { refuseUnlessAllHeld } from '../../membership/qualifications';
import type { Departure, Participant } from '../../membership/state';
import { refuseIfOpenUnder } from '../../open-business/open-items';
import type { HouseState } from '../../state';
import { firmsOf, refuseIfContractsStand, refuseUnlessAbleToActAsAgent } from '../agency/contracts';

type Plan = Pick<Departure, 'qualifications' | 'successor' | 'agent'>;

/** SEC-23, with SEC-24's exception for a merger and SEC-43(2)'s for a firm that goes on through an agent. */
export function refuseUnlessWoundDown(
  state: HouseState,
  member: Participant,
  { qualifications, successor, agent }: Plan,
): Rejection | undefined {
  if (successor !== undefined) return undefined;
  return (
    refuseIfContractsStand(state, member.id, qualifications) ??
    (agent === undefined ? refuseIfOpenUnder(state, member, qualifications) : undefined)
  );
}

/** SEC-24(1): a successor may acquire its qualifications on the very day. */
function asItWillBe(member: Participant, date: IsoDate): Participant {
  const { application } = member;
  if (!application?.approval || application.approval.date > date) return member;
  const granted = application.qualifications.map((each) => [each, application.scope] as const);
  return { ...member, qualifications: new Map([...member.qualifications, ...granted]) };
}

/** SEC-24, 43(2): whoever takes the accounts over must be able to carry on all the business in them. */
export function refuseUnlessAbleToTakeOver(
  state: HouseState,
  member: Participant,
  { successor, agent }: Plan,
  date: IsoDate,
): Rejection | undefined {
  const takerId = successor ?? agent;
  if (takerId === undefined) return undefined;
  const found = findParticipant(state, takerId);
  if (isRejection(found)) return found;
  const taker = asItWillBe(found, date);
  const held = [...member.qualifications.keys()];
  const firms = firmsOf(state, member.id);
  if (agent !== undefined && firms.length > 0) {
    const detail = `${member.id} still answers for ${firms.join(', ')}, which must designate another agent.`;
    return reject('agency-contracts-stand', 'SEC-23(2)', detail, { firms });
  }
  if (taker.departure) {
    const detail = `${taker.id} has itself applied to leave.`;
    return reject('participant-leaving', 'SEC-25', detail, { participant: taker.id });
  }
  const asAgent = held.filter((each) => firms.length > 0 && member.qualifications.get(each) === 'agency');
  return (
    refuseIfDefaulted(member) ??
    refuseUnlessAllHeld(taker, held) ??
    (agent === undefined
      ? refuseUnlessAbleToActAsAgent(state, taker, firms, asAgent)
      : refuseUnlessAbleToActAsAgent(state, taker, [member.id], held)) ??
    refuseUnlessRoomForAccounts(taker, member.accounts.length)
  );
}
