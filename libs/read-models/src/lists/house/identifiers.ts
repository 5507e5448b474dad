import {
  ClearingHouse,
  ClearingHouseRecorded,
  fields,
  type Instruction,
  instructionId,
  ParticipantAdmitted,
  PaymentInstructed,
  QualificationsGranted,
  SecuritiesInstructed,
} from '@seisan/clearing';
import { Field, is, type IsoDate } from '@seisan/kernel';
import { abridge } from '../../abridge';
import type { Rows } from '../../tables/rows';
import { defineView } from '../../view';

export const clearingHouse = defineView({
  name: 'clearing-house',
  summary: "The clearing house's own particulars, once they have been recorded",
  item: ClearingHouse,
  audience: 'public',
  keyOf: () => 'clearing-house',
  project: (on) => [on(ClearingHouseRecorded, (rows, particulars) => rows.put(particulars))],
});

class AdmissionItem {
  @Field(fields.participantId) participant!: string;
  @Field(is.date) date!: IsoDate;
}

export const admissions = defineView({
  name: 'admissions',
  summary: 'The day on which each participant got its first qualification',
  item: AdmissionItem,
  audience: 'owners',
  keyOf: ({ participant }) => participant,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant'],
  project: (on) => [
    on(ParticipantAdmitted, (rows, { participant }, { header }) =>
      rows.put({ participant, date: header.businessDate }),
    ),
    on(QualificationsGranted, (rows, { participant }, { header }) => {
      if (!rows.get(participant)) rows.put({ participant, date: header.businessDate });
    }),
  ],
});

class AbridgedItem {
  @Field(is.text(35), 'As ISO 20022 messages give it.') abridged!: string;
  @Field(instructionId) instruction!: string;
  @Field(fields.participantId) participant!: string;
}

function keepIfLong(rows: Rows<AbridgedItem>, { id, participant }: Instruction): void {
  const abridged = abridge(id);
  if (abridged !== id) rows.put({ abridged, instruction: id, participant });
}

export const abridgedInstructions = defineView({
  name: 'abridged-instructions',
  summary: 'Instructions whose ids are too long for ISO 20022, each with its shortened id',
  item: AbridgedItem,
  audience: 'owners',
  keyOf: ({ abridged }) => abridged,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['abridged'],
  project: (on) => [on(PaymentInstructed, keepIfLong), on(SecuritiesInstructed, keepIfLong)],
});
