import {
  type DomainEvent,
  Field,
  isRejection,
  known,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { Judgement, participantId } from '../../fields';
import { UNRECORDED_ISSUER } from '../access/state';
import { ApprovalDeclined, ApprovalGranted, refuseUnlessSecondUser, waitingFor } from '../approvals/requests';
import type { ApprovalRequest } from '../approvals/state';
import { recallWithdrawals } from '../collateral/withdrawal-instructions';
import { defineCommand, defineEvent, inOneUnit, planFor, type Stage } from '../define';
import { productLines } from '../lines';
import { findParticipant, namesOf, participantNamed, refuseIfDefaulted } from '../membership/members';
import { withhold } from '../settlement/events';
import { isReceipt } from '../settlement/state';
import type { HouseState } from '../state';
import { caseSubjects, Defaulter } from './case';
import { openCase } from './open-case';
import type { ProposedDefault } from './state';

class DeclareDefault extends Judgement {
  @Field(participantId)
  participant!: string;
}

type Declaration = DeclareDefault & { readonly proposedBy?: string };

export const DefaultProposed = defineEvent<ProposedDefault>({
  type: 'DefaultProposed',
  summary: 'An operator proposed a default, which awaits a second operator.',
  audience: 'confidential',
  subjects: ({ participant }) => caseSubjects({ defaulter: participant }),
  evolve({ defaults }, proposal) {
    defaults.proposals.set(proposal.participant, proposal);
  },
});

export const DefaultProposalWithdrawn = defineEvent<DeclareDefault>({
  type: 'DefaultProposalWithdrawn',
  summary: 'A proposed default was dropped.',
  audience: 'confidential',
  subjects: ({ participant }) => caseSubjects({ defaulter: participant }),
  evolve({ defaults }, { participant }) {
    defaults.proposals.delete(participant);
  },
});

/** SEC-77: the other participants are told who has defaulted. The grounds are not theirs to read. */
export const DefaultDeclared = defineEvent<Declaration>({
  type: 'DefaultDeclared',
  summary: 'A participant was declared in default.',
  audience: 'public',
  subjects: ({ participant }) => [`participant:${participant}`],
  redact: ({ participant, reason, reference }, owns) =>
    owns(participant) ? { participant, reason, reference } : { participant },
  evolve({ membership, defaults }, { participant }) {
    known(membership.participants.get(participant), participant).status = 'defaulted';
    defaults.proposals.delete(participant);
  },
});

const withholdReceipts: Stage<Defaulter> = {
  name: 'withhold-receipts',
  plan: (state, _context, { participant }) => {
    const names = namesOf(state, participant);
    return planFor(
      [...state.settlement.instructions.values()]
        .map(({ instruction }) => instruction)
        .filter((instruction) => names.includes(instruction.participant) && isReceipt(instruction)),
      ({ id }) => id,
      (receipt) => [withhold(receipt)],
    );
  },
};

/** A declaration that is only proposed has none of these consequences. */
function onDefault(): Stage<Defaulter>[] {
  const closeOuts = productLines().map(({ closeOut }) => closeOut);
  const stages: Stage<Defaulter>[] = [
    recallWithdrawals,
    ...closeOuts.flatMap(({ freezing }) => freezing),
    withholdReceipts,
    ...closeOuts.flatMap((closeOut) => closeOut.onDefault),
  ];
  return stages.map((stage) => ({
    name: stage.name,
    plan: (state, context, body) =>
      participantNamed(state, body.participant).status === 'defaulted'
        ? stage.plan(state, context, body)
        : inOneUnit(() => []),
  }));
}

function declare(state: HouseState, declaration: Declaration): DomainEvent[] {
  return [DefaultDeclared(declaration), ...openCase(state, declaration.participant)];
}

export const declareDefault = defineCommand({
  name: 'declare-default',
  summary:
    "Stop novating a participant's trades, and withhold its receipts and withdrawals (SEC-76). " +
    'On a live ledger it takes effect with `approve-default`',
  body: DeclareDefault,
  secondApproval: {
    isNeeded: ({ day }, _declaration, _caller, isOn) => isOn || day.simulatedTime === undefined,
    requested({ defaults }, declaration, caller) {
      const { participant } = declaration;
      if (!defaults.proposals.has(participant))
        return [DefaultProposed({ ...declaration, proposedBy: caller.id })];
      const detail = `The default of ${participant} is proposed already, and awaits approve-default.`;
      return reject('default-already-proposed', OWN_RULE, detail, { participant });
    },
    declined: ({ participant }, grounds) => [DefaultProposalWithdrawn({ participant, ...grounds })],
  },
  decide(state, declaration, { caller, approvedBy }) {
    const participant = findParticipant(state, declaration.participant);
    if (isRejection(participant)) return participant;
    return (
      refuseIfDefaulted(participant) ??
      declare(state, { ...declaration, ...(approvedBy && { proposedBy: caller.id }) })
    );
  },
  stages: onDefault,
});

function findProposal({ defaults }: HouseState, participant: string): ProposedDefault | Rejection {
  const detail = `Nobody has proposed the default of ${participant}.`;
  return (
    defaults.proposals.get(participant) ?? reject('no-default-proposed', OWN_RULE, detail, { participant })
  );
}

/** A proposal from a journal older than the list of approvals has no request. */
function requestFor(
  state: HouseState,
  { participant, reason, reference }: ProposedDefault,
): ApprovalRequest | undefined {
  return waitingFor(state, declareDefault.name, { reason, reference, participant });
}

export const approveDefault = defineCommand({
  name: 'approve-default',
  summary: 'As a second operator, give effect to a declaration of default, as `approve-request` would',
  body: Defaulter,
  decide(state, { participant }, { caller }) {
    const proposal = findProposal(state, participant);
    if (isRejection(proposal)) return proposal;
    const request = requestFor(state, proposal);
    const requester = request ?? {
      requestedBy: { id: proposal.proposedBy, role: 'operator' },
      answersTo: UNRECORDED_ISSUER,
    };
    return (
      refuseUnlessSecondUser(state, requester, caller) ??
      refuseIfDefaulted(participantNamed(state, participant)) ?? [
        ...declare(state, proposal),
        ...(request ? [ApprovalGranted({ id: request.id, approvedBy: caller })] : []),
      ]
    );
  },
  stages: onDefault,
});

export const withdrawDefault = defineCommand({
  name: 'withdraw-default',
  summary: 'Drop a declaration of default that has not been approved',
  body: DeclareDefault,
  decide(state, body) {
    const proposal = findProposal(state, body.participant);
    if (isRejection(proposal)) return proposal;
    const request = requestFor(state, proposal);
    const { reason, reference } = body;
    return [
      DefaultProposalWithdrawn(body),
      ...(request ? [ApprovalDeclined({ id: request.id, reason, reference })] : []),
    ];
  },
});
