import { big, type DomainEvent, known } from '@seisan/kernel';
import { collateralValueOf } from '../../collateral/deposits';
import { businessDaysAfter } from '../../day/business-days';
import { planFor, type Stage } from '../../define';
import { AccountsMoved } from '../../membership/accounts';
import { houseAccountOf, participantOf, refuseIfDefaulted } from '../../membership/members';
import {
  changeOf,
  QualificationsGranted,
  refuseUnlessOpenToFirm,
  tellPeersAndMarkets,
} from '../../membership/qualifications';
import type { Application, Approval, Participant } from '../../membership/state';
import { notify } from '../../notices';
import { netPaymentId } from '../../settlement/netting';
import type { HouseState } from '../../state';
import { refuseIfContractsStand } from '../agency/contracts';
import { AgencyContractEnded, NonClearingParticipantQualified } from '../agency/events';
import { ApplicationEnded } from './events';
import { dropApplication } from './examine';

/** The fee is part of the net payment of whoever answers for the house account. */
function isFeeUnpaid(state: HouseState, participant: string, { fee }: Approval): boolean {
  if (!fee) return false;
  const dueOn = businessDaysAfter(state, fee.dueOn, 0);
  const payer = participantOf(state, houseAccountOf(participant)).id;
  return state.settlement.instructions.get(netPaymentId(payer, dueOn))?.instruction.direction === 'pay';
}

/** Why a firm cannot have its grant, if it cannot. Much may have happened since the approval. */
function obstacleTo(state: HouseState, member: Participant, application: Application): string | undefined {
  const { id, type, qualifications: held } = member;
  const { scope, qualifications } = application;
  const approval = known(application.approval, 'an approval');
  const deposited = collateralValueOf(state, houseAccountOf(id), 'clearing-fund');
  if (big(deposited).lt(approval.fundDeposit)) {
    return `The clearing fund deposit is worth ¥${deposited}, and ¥${approval.fundDeposit} was required.`;
  }
  if (isFeeUnpaid(state, id, approval)) return 'The fee has not been paid.';
  const refusal =
    refuseIfDefaulted(participantOf(state, houseAccountOf(id))) ??
    refuseIfDefaulted(member) ??
    refuseUnlessOpenToFirm(type, scope, qualifications, [...held.keys()]) ??
    (scope === 'own' ? refuseIfContractsStand(state, id, qualifications) : undefined);
  return refusal?.data.detail;
}

/** SEC-10: a non-clearing participant that qualifies takes its open contracts over from its agent. */
function takeOverFromAgent({ membership }: HouseState, participant: string): DomainEvent[] {
  const firm = membership.nonClearing.get(participant);
  if (!firm) return [];
  return [
    ...Array.from(firm.contracts.keys(), (agent) => AgencyContractEnded({ agent, nonClearing: participant })),
    NonClearingParticipantQualified({ participant }),
    AccountsMoved({ participant, accounts: [...firm.accounts], rule: 'SEC-10' }),
    ...notify([firm.agent], {
      kind: 'accounts-moved',
      rule: 'SEC-10',
      text: `${participant} now clears for itself, and has taken over its open contracts.`,
      figures: { firm: participant },
    }),
  ];
}

function grantOrDrop(state: HouseState, member: Participant): DomainEvent[] {
  const participant = member.id;
  const application = known(member.application, 'an application');
  const { id, scope, qualifications } = application;
  const obstacle = obstacleTo(state, member, application);
  if (obstacle !== undefined) {
    return [
      ...dropApplication(participant, application, 'deemed-withdrawn', { reason: obstacle }),
      ...notify([participant], {
        kind: 'application-deemed-withdrawn',
        rule: 'SEC-8(2)',
        text: `The application is deemed withdrawn. ${obstacle}`,
        figures: { application: id },
      }),
    ];
  }
  return [
    QualificationsGranted(changeOf(member, qualifications, scope, 'SEC-9')),
    ApplicationEnded({ id, participant, outcome: 'granted' }),
    ...takeOverFromAgent(state, participant),
    ...tellPeersAndMarkets(state, participant, qualifications, {
      kind: 'qualification-granted',
      rule: 'SEC-9(2)',
      text: `${participant} is granted ${qualifications.join(', ')}, with the ${scope} scope.`,
      figures: { scope },
    }),
  ];
}

/** SEC-8, 9. It runs as the appointed day opens, so what it finds was done by the day before. */
export const grantQualifications: Stage = {
  name: 'grant-qualifications',
  plan: (state) =>
    planFor(
      [...state.membership.participants.values()].filter(
        ({ application }) => application?.approval && application.approval.date <= state.day.businessDate,
      ),
      ({ id }) => id,
      (member) => grantOrDrop(state, member),
    ),
};
