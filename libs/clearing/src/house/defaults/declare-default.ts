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
  audience: 'confidential',
  subjects: ({ participant }) => caseSubjects({ defaulter: participant }),
  evolve({ defaults }, proposal) {
    defaults.proposals.set(proposal.participant, proposal);
  },
});

export const DefaultProposalWithdrawn = defineEvent<DeclareDefault>({
  type: 'DefaultProposalWithdrawn',
  audience: 'confidential',
  subjects: ({ participant }) => caseSubjects({ defaulter: participant }),
  evolve({ defaults }, { participant }) {
    defaults.proposals.delete(participant);
  },
});

/** SEC-77: the other participants are told who has defaulted. The grounds are not theirs to read. */
export const DefaultDeclared = defineEvent<Declaration>({
  type: 'DefaultDeclared',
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
  decide(state, declaration, { caller }) {
    const participant = findParticipant(state, declaration.participant);
    if (isRejection(participant)) return participant;
    const refusal = refuseIfDefaulted(participant);
    if (refusal) return refusal;
    if (state.day.simulatedTime !== undefined) return declare(state, declaration);
    if (!state.defaults.proposals.has(participant.id)) {
      return [DefaultProposed({ ...declaration, proposedBy: caller.id })];
    }
    const detail = `The default of ${participant.id} is proposed already, and awaits approve-default.`;
    return reject('default-already-proposed', OWN_RULE, detail, { participant: participant.id });
  },
  stages: onDefault,
});

function findProposal({ defaults }: HouseState, participant: string): ProposedDefault | Rejection {
  const detail = `Nobody has proposed the default of ${participant}.`;
  return (
    defaults.proposals.get(participant) ?? reject('no-default-proposed', OWN_RULE, detail, { participant })
  );
}

export const approveDefault = defineCommand({
  name: 'approve-default',
  summary: 'As a second operator, give effect to a declaration of default on a live ledger',
  body: Defaulter,
  decide(state, { participant }, { caller }) {
    const proposal = findProposal(state, participant);
    if (isRejection(proposal)) return proposal;
    if (proposal.proposedBy !== caller.id) return declare(state, proposal);
    const detail = 'A default must be approved with another token than the one that proposed it.';
    return reject('second-operator-required', OWN_RULE, detail, { participant });
  },
  stages: onDefault,
});

export const withdrawDefault = defineCommand({
  name: 'withdraw-default',
  summary: 'Drop a declaration of default that has not been approved',
  body: DeclareDefault,
  decide(state, body) {
    const proposal = findProposal(state, body.participant);
    return isRejection(proposal) ? proposal : [DefaultProposalWithdrawn(body)];
  },
});
