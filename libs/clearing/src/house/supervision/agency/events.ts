import { type IsoDate, known, type Subject } from '@seisan/kernel';
import { defineEvent } from '../../define';
import { nonClearingNamed } from '../../membership/members';
import type { Qualification } from '../../services';

export interface ContractParties {
  readonly agent: string;
  readonly nonClearing: string;
}

function subjects({ agent, nonClearing }: ContractParties): Subject[] {
  return [`participant:${agent}`, `participant:${nonClearing}`];
}

/** A participant that gives up its qualifications keeps the name that it had, so there is none here. */
export const NonClearingParticipantRegistered = defineEvent<ContractParties & { readonly name?: string }>({
  type: 'NonClearingParticipantRegistered',
  summary: 'A firm that clears through an agent was registered.',
  subjects,
  evolve({ membership }, { nonClearing: id, agent }) {
    membership.nonClearing.set(id, { id, agent, accounts: [], contracts: new Map() });
  },
});

export const NonClearingParticipantQualified = defineEvent<{ participant: string }>({
  type: 'NonClearingParticipantQualified',
  summary: 'A firm that cleared through an agent now clears for itself.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve({ membership }, { participant }) {
    membership.nonClearing.delete(participant);
  },
});

/** It replaces any contract between the two. `endsOn` comes with one that a merger passes on under notice. */
export const AgencyContractFiled = defineEvent<
  ContractParties & { readonly qualifications: readonly Qualification[]; readonly endsOn?: IsoDate }
>({
  type: 'AgencyContractFiled',
  summary: 'A contract to clear for another firm was filed.',
  subjects,
  evolve(state, { agent, nonClearing, qualifications, endsOn }) {
    nonClearingNamed(state, nonClearing).contracts.set(agent, { qualifications, endsOn });
  },
});

export const AgencyTerminationFiled = defineEvent<ContractParties & { ground: string; endsOn: IsoDate }>({
  type: 'AgencyTerminationFiled',
  summary: 'Notice was given to end an agency contract.',
  subjects,
  evolve(state, { agent, nonClearing, endsOn }) {
    known(nonClearingNamed(state, nonClearing).contracts.get(agent), 'a contract').endsOn = endsOn;
  },
});

export const AgencyContractEnded = defineEvent<ContractParties>({
  type: 'AgencyContractEnded',
  summary: 'An agency contract ended.',
  subjects,
  evolve(state, { agent, nonClearing }) {
    nonClearingNamed(state, nonClearing).contracts.delete(agent);
  },
});
