import { Field, isRejection, OWN_RULE, reject } from '@seisan/kernel';
import { name, participantId } from '../../../fields';
import { defineCommand } from '../../define';
import { refuseUnlessRoomForAccounts } from '../../membership/accounts';
import { refuseIfNamesTaken } from '../../membership/firms';
import { findNonClearing, findParticipant } from '../../membership/members';
import { openFirstAccounts } from '../../membership/open-account';
import { qualificationList } from '../../membership/qualifications';
import { notify } from '../../notices';
import type { Qualification } from '../../services';
import { refuseUnlessAbleToActAsAgent } from './contracts';
import { AgencyContractFiled, NonClearingParticipantRegistered } from './events';

/** A grant ends all of a firm's contracts in one commit. */
const MAX_CONTRACTS_PER_FIRM = 20;

export class Contract {
  @Field(participantId, 'The agency participant.')
  participant!: string;

  @Field(participantId, 'The non-clearing participant.')
  nonClearing!: string;
}

class FileAgencyContract extends Contract {
  @Field(qualificationList, 'The business that the contract is for.')
  qualifications!: Qualification[];
}

class RegisterNonClearingParticipant extends FileAgencyContract {
  @Field(name)
  name!: string;
}

export const registerNonClearingParticipant = defineCommand({
  name: 'register-non-clearing-participant',
  summary:
    'Register a firm that clears through an agent, with its contract and its two accounts (SEC-39, 42)',
  body: RegisterNonClearingParticipant,
  decide(state, { participant: agent, nonClearing, name, qualifications }) {
    const member = findParticipant(state, agent);
    if (isRejection(member)) return member;
    return (
      refuseIfNamesTaken(state, nonClearing) ??
      refuseUnlessAbleToActAsAgent(state, member, [nonClearing], qualifications) ??
      refuseUnlessRoomForAccounts(member, 2) ?? [
        NonClearingParticipantRegistered({ nonClearing, agent, name }),
        AgencyContractFiled({ agent, nonClearing, qualifications }),
        ...openFirstAccounts(nonClearing, agent),
      ]
    );
  },
});

export const fileAgencyContract = defineCommand({
  name: 'file-agency-contract',
  summary: 'File a contract with a non-clearing participant, or add business to one (SEC-39, 40)',
  body: FileAgencyContract,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, { participant: agent, nonClearing, qualifications: added }) {
    const member = findParticipant(state, agent);
    if (isRejection(member)) return member;
    const refusal = refuseUnlessAbleToActAsAgent(state, member, [nonClearing], added);
    if (refusal) return refusal;
    const firm = findNonClearing(state, nonClearing);
    if (isRejection(firm)) return firm;
    const standing = firm.contracts.get(agent);
    if (!standing && firm.contracts.size >= MAX_CONTRACTS_PER_FIRM) {
      const detail = `A non-clearing participant has at most ${MAX_CONTRACTS_PER_FIRM} contracts.`;
      return reject('too-many-contracts', OWN_RULE, detail, { limit: MAX_CONTRACTS_PER_FIRM });
    }
    const qualifications = [...new Set([...(standing?.qualifications ?? []), ...added])];
    return [
      AgencyContractFiled({ agent, nonClearing, qualifications, endsOn: standing?.endsOn }),
      ...notify([nonClearing], {
        kind: 'agency-contract-filed',
        rule: 'SEC-40',
        text: `${agent} has filed a contract for ${qualifications.join(', ')}.`,
        figures: { agent, qualifications },
      }),
    ];
  },
});
