import {
  AccountsMoved,
  AgencyContractEnded,
  AgencyContractFiled,
  AgencyTerminationFiled,
  type ContractParties,
  fields,
  NonClearingParticipantQualified,
  NonClearingParticipantRegistered,
  type Qualification,
  QUALIFICATIONS,
} from '@seisan/clearing';
import { Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

class NonClearingItem {
  @Field(fields.participantId) nonClearing!: string;
  @Optional(fields.name, 'A former clearing participant has its name in /v1/participants.') name?: string;
  @Field(fields.participantId, 'Its designated participant.') agent!: string;
}

export const nonClearingParticipants = defineView({
  name: 'non-clearing-participants',
  summary: 'Firms that clear through an agent',
  item: NonClearingItem,
  audience: 'owners',
  keyOf: ({ nonClearing }) => nonClearing,
  ownersOf: ({ nonClearing, agent }) => [nonClearing, agent],
  filterBy: ['nonClearing', 'agent'],
  project: (on) => [
    on(NonClearingParticipantRegistered, (rows, firm) => rows.put(firm)),
    on(AccountsMoved, (rows, { nonClearing, participant }) => {
      if (nonClearing !== undefined) rows.patch(nonClearing, { agent: participant });
    }),
    on(NonClearingParticipantQualified, (rows, { participant }) => rows.remove(participant)),
  ],
});

const STATUSES = ['in-force', 'ending', 'ended'] as const;

class ContractItem {
  @Field(fields.participantId) agent!: string;
  @Field(fields.participantId) nonClearing!: string;
  @Field(is.listOf(is.oneOf(QUALIFICATIONS), 1, QUALIFICATIONS.length))
  qualifications!: readonly Qualification[];
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Optional(is.date, 'The first day without it.') endsOn?: IsoDate;
  @Optional(is.text(32), 'Of its termination.') ground?: string;
}

const keyOfContract = ({ agent, nonClearing }: ContractParties): string => `${nonClearing} ${agent}`;

export const agencyContracts = defineView({
  name: 'agency-contracts',
  summary: 'Contracts between agency participants and non-clearing participants',
  item: ContractItem,
  audience: 'owners',
  keyOf: keyOfContract,
  ownersOf: ({ agent, nonClearing }) => [agent, nonClearing],
  filterBy: ['agent', 'nonClearing', 'status'],
  project: (on) => [
    on(AgencyContractFiled, (rows, contract) =>
      rows.put({ ...contract, status: contract.endsOn === undefined ? 'in-force' : 'ending' }),
    ),
    on(AgencyTerminationFiled, (rows, filed) =>
      rows.patch(keyOfContract(filed), { ...filed, status: 'ending' }),
    ),
    on(AgencyContractEnded, (rows, parties, { header }) =>
      rows.patch(keyOfContract(parties), { status: 'ended', endsOn: header.businessDate }),
    ),
  ],
});
