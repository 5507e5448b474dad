import { type DomainEvent, known } from '@seisan/kernel';
import { planFor, type Stage } from '../../define';
import { moveAllAccounts } from '../../membership/accounts';
import { refuseIfDefaulted } from '../../membership/members';
import {
  changeOf,
  QualificationsLost,
  refuseIfUnqualified,
  tellPeersAndMarkets,
} from '../../membership/qualifications';
import type { Participant } from '../../membership/state';
import { circulate, notify } from '../../notices';
import type { HouseState } from '../../state';
import { contractsOf, firmsOf } from '../agency/contracts';
import { AgencyContractEnded, AgencyContractFiled, NonClearingParticipantRegistered } from '../agency/events';
import { refuseUnlessAbleToTakeOver } from './conditions';
import { DepartureEnded, ParticipantMerged } from './events';

/** SEC-24(2). Where a firm has a contract with both, the successor's terms stand and cover both businesses. */
function passContractsOn(state: HouseState, agent: string, successor: string): DomainEvent[] {
  const successors = contractsOf(state, successor);
  return [...contractsOf(state, agent)].flatMap(([nonClearing, contract]) => {
    const standing = successors.get(nonClearing) ?? contract;
    const qualifications = [...new Set([...standing.qualifications, ...contract.qualifications])];
    return [
      AgencyContractEnded({ agent, nonClearing }),
      AgencyContractFiled({ agent: successor, nonClearing, qualifications, endsOn: standing.endsOn }),
    ];
  });
}

function mergeInto(state: HouseState, member: Participant, successor: string): DomainEvent[] {
  const participant = member.id;
  return [
    ParticipantMerged({ participant, successor }),
    ...passContractsOn(state, participant, successor),
    ...moveAllAccounts(state, member, { participant: successor }, 'SEC-24'),
    ...circulate([participant, successor, ...firmsOf(state, participant)], {
      kind: 'participant-merged',
      rule: 'SEC-24',
      text: `${participant} has merged into ${successor}, which has its open contracts and agency contracts.`,
      figures: { participant, successor },
    }),
  ];
}

function goOnThrough(state: HouseState, member: Participant, agent: string): DomainEvent[] {
  const nonClearing = member.id;
  return [
    NonClearingParticipantRegistered({ nonClearing, agent }),
    AgencyContractFiled({ agent, nonClearing, qualifications: [...member.qualifications.keys()] }),
    ...moveAllAccounts(state, member, { participant: agent, nonClearing }, 'SEC-43(2)'),
    ...notify([agent], {
      kind: 'accounts-moved',
      rule: 'SEC-43(2)',
      text: `${nonClearing} has designated ${agent}, which now has its open contracts.`,
      figures: { firm: nonClearing },
    }),
  ];
}

function depart(state: HouseState, member: Participant): DomainEvent[] {
  const participant = member.id;
  const departure = known(member.departure, 'a departure');
  const { id, successor, agent } = departure;
  const obstacle =
    refuseIfDefaulted(member) ??
    refuseIfUnqualified(member) ??
    refuseUnlessAbleToTakeOver(state, member, departure, state.day.businessDate);
  if (obstacle) {
    // The obstacle may be another's business, so the reason given is general.
    return [
      DepartureEnded({ id, participant, outcome: 'lapsed' }),
      ...tellPeersAndMarkets(state, participant, departure.qualifications, {
        kind: 'leaving-lapsed',
        rule: 'SEC-26',
        text: `The approved departure of ${participant} could not be carried out, and has lapsed.`,
      }),
    ];
  }
  return [
    QualificationsLost(changeOf(member, departure.qualifications, undefined, 'SEC-26')),
    DepartureEnded({ id, participant, outcome: 'completed' }),
    ...(successor === undefined ? [] : mergeInto(state, member, successor)),
    ...(agent === undefined ? [] : goOnThrough(state, member, agent)),
  ];
}

/** SEC-26(1): qualifications are lost as the appointed day opens. */
export const completeDepartures: Stage = {
  name: 'complete-departures',
  plan: (state) =>
    planFor(
      [...state.membership.participants.values()].filter(
        ({ departure }) => departure?.date !== undefined && departure.date <= state.day.businessDate,
      ),
      ({ id }) => id,
      (member) => depart(state, member),
    ),
};
