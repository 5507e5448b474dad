import {
  CONSULTATION_OUTCOMES,
  fields,
  instructionId,
  PositionTornUp,
  ReplacementCostAllowed,
  ReplacementCostClaimed,
  ReplacementCostDecided,
  TearUpAnswered,
  TearUpConsultationEnded,
  TearUpConsultationExtended,
  TearUpProposed,
} from '@seisan/clearing';
import { type Decimal, Field, is, Optional } from '@seisan/kernel';
import { defineView, inOrderOfIssue } from '../../../view';

const CONSULTATION_STATUSES = ['open', ...CONSULTATION_OUTCOMES] as const;

class ConsultationItem {
  @Field(fields.recordId) consultation!: string;
  @Field(fields.participantId, 'The survivor consulted.') participant!: string;
  @Field(fields.participantId) defaulter!: string;
  @Field(is.text(32)) service!: string;
  @Field(is.dictionaryOf(fields.instrumentId, is.signedDecimal, 10_000), 'At which positions would end.')
  prices!: Readonly<Record<string, Decimal>>;
  @Field(is.instant) closesAt!: string;
  @Optional(is.flag, 'Absent until it answers.') agrees?: boolean;
  @Field(is.oneOf(CONSULTATION_STATUSES)) status!: (typeof CONSULTATION_STATUSES)[number];
}

const keyOfAnswer = ({
  consultation,
  participant,
}: Pick<ConsultationItem, 'consultation' | 'participant'>): string =>
  `${inOrderOfIssue(consultation)} ${participant}`;

export const tearUpConsultations = defineView({
  name: 'tear-up-consultations',
  summary: 'Plans to tear up commodity positions, with a row for each survivor and its answer',
  item: ConsultationItem,
  audience: 'owners',
  keyOf: keyOfAnswer,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['consultation', 'participant', 'defaulter', 'status'],
  project: (on) => [
    on(TearUpProposed, (rows, { survivors, reason, reference, ...plan }) => {
      for (const participant of survivors) rows.put({ ...plan, participant, status: 'open' });
    }),
    on(TearUpAnswered, (rows, answer) => rows.patch(keyOfAnswer(answer), { agrees: answer.agrees })),
    on(TearUpConsultationExtended, (rows, { consultation, closesAt }) => {
      for (const row of rows.where({ consultation })) rows.put({ ...row, closesAt });
    }),
    on(TearUpConsultationEnded, (rows, { consultation, outcome }) => {
      for (const row of rows.where({ consultation })) rows.put({ ...row, status: outcome });
    }),
  ],
});

class TearUpItem {
  @Field(fields.recordId) consultation!: string;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(fields.lots) quantity!: number;
  @Field(is.signedDecimal) price!: Decimal;
}

export const tearUps = defineView({
  name: 'tear-ups',
  summary: "Survivors' lots that were ended against a defaulter's",
  item: TearUpItem,
  audience: 'owners',
  keyOf: ({ consultation, account, instrument }) =>
    `${inOrderOfIssue(consultation)} ${instrument} ${account}`,
  ownersOf: ({ account }) => [account],
  filterBy: ['consultation', 'account', 'instrument'],
  project: (on) => [on(PositionTornUp, (rows, torn) => rows.put(torn))],
});

const CLAIM_STATUSES = ['claimable', 'claimed', 'decided'] as const;

class ReplacementCostItem {
  @Field(instructionId) claim!: string;
  @Field(fields.participantId) participant!: string;
  @Field(fields.participantId) defaulter!: string;
  @Field(is.unsignedDecimal, 'Yen.') cap!: Decimal;
  @Optional(is.unsignedDecimal) claimed?: Decimal;
  @Optional(is.text(1000)) evidence?: string;
  @Optional(is.unsignedDecimal) paid?: Decimal;
  @Field(is.oneOf(CLAIM_STATUSES)) status!: (typeof CLAIM_STATUSES)[number];
}

export const replacementCosts = defineView({
  name: 'replacement-costs',
  summary: 'What can be claimed, and has been paid, for commodity deliveries that a default ended',
  item: ReplacementCostItem,
  audience: 'owners',
  keyOf: ({ claim }) => claim,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'defaulter', 'status'],
  project: (on) => [
    on(ReplacementCostAllowed, (rows, { claim, participant, defaulter, cap }) =>
      rows.put({ claim, participant, defaulter, cap, status: 'claimable' }),
    ),
    on(ReplacementCostClaimed, (rows, { claim, amount, evidence }) =>
      rows.patch(claim, { claimed: amount, evidence, status: 'claimed' }),
    ),
    on(ReplacementCostDecided, (rows, { claim, paid }) => rows.patch(claim, { paid, status: 'decided' })),
  ],
});
