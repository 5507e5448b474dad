import { Field, isRejection, reject, Rejection } from '@seisan/kernel';
import { participantId } from '../../../fields';
import { defineCommand } from '../../define';
import { askLines } from '../../lines';
import { AccountsMoved, refuseUnlessRoomForAccounts } from '../../membership/accounts';
import { findNonClearing, owns, participantNamed, refuseIfDefaulted } from '../../membership/members';
import { refuseIfRestricted } from '../../membership/restrictions';
import { type Message, notify } from '../../notices';
import { followingAccounts } from '../../open-business/another-owner';
import { qualificationsInUse } from '../../open-business/open-items';
import { refuseUnlessAbleToActAsAgent } from './contracts';

class DesignateAgent {
  @Field(participantId, 'The non-clearing participant.')
  participant!: string;

  @Field(participantId, 'An agency participant that has filed a contract with it.')
  agent!: string;
}

const PRIVATE_GROUNDS = [
  'novation-suspended',
  'emergency-stop',
  'participant-leaving',
  'too-many-non-clearing-participants',
];

/** The accounts move at once, so the firm must be refused, but it is not told what has befallen the agent. */
function withoutGrounds(refusal: Rejection, agent: string): Rejection {
  if (!PRIVATE_GROUNDS.includes(refusal.data.code)) return refusal;
  return reject('agent-unavailable', 'SEC-43', `${agent} cannot take the accounts now. Ask it why.`, {
    agent,
  });
}

export const designateAgent = defineCommand({
  name: 'designate-agent',
  summary:
    "Change a non-clearing participant's agent. Its open contracts and collateral follow at once (SEC-43)",
  body: DesignateAgent,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, { participant, agent }, { caller }) {
    const firm = findNonClearing(state, participant);
    if (isRejection(firm)) return firm;
    if (firm.agent === agent) {
      return reject('already-designated', 'SEC-43', `${agent} is its agent already.`, { agent });
    }
    const contract = firm.contracts.get(agent);
    if (!contract) {
      const detail = `${agent} has no agency contract with ${participant}.`;
      return reject('no-agency-contract', 'SEC-39', detail, { firm: participant });
    }
    const inUse = qualificationsInUse(state, firm.accounts);
    const missing = inUse.filter((each) => !contract.qualifications.includes(each));
    if (missing.length > 0) {
      const detail = `${participant} has open business under ${missing.join(', ')}, which that contract leaves out.`;
      return reject('business-not-covered', 'SEC-43', detail, { missing });
    }
    const heldBack = askLines(({ porting }) =>
      porting?.refuseChangeOfAgent(state, participant, firm.accounts),
    );
    if (heldBack) return heldBack;
    const member = participantNamed(state, agent);
    const accounts = firm.accounts.flatMap((id) => state.membership.accounts.get(id) ?? []);
    const unable =
      refuseUnlessAbleToActAsAgent(state, member, [participant], contract.qualifications) ??
      accounts
        .flatMap((account) => inUse.map((each) => refuseIfRestricted(state, member, account, each)))
        .find(Boolean);
    const notice = (text: string): Message => ({
      kind: 'accounts-moved',
      rule: 'SEC-43',
      text,
      figures: { firm: participant },
    });
    return (
      // What a defaulter answers for is dealt with under the default rules.
      refuseIfDefaulted(participantNamed(state, firm.agent)) ??
      (unable && (owns(state, caller, agent) ? unable : withoutGrounds(unable, agent))) ??
      refuseUnlessRoomForAccounts(member, accounts.length) ?? [
        AccountsMoved({
          participant: agent,
          nonClearing: participant,
          accounts: [...firm.accounts],
          rule: 'SEC-43',
        }),
        ...notify(
          [firm.agent],
          notice(`${participant} has designated another agent, which has its open contracts.`),
        ),
        ...notify(
          [agent],
          notice(`${participant} has designated ${agent}, which now has its open contracts.`),
        ),
      ]
    );
  },
  stages: followingAccounts,
});
