import {
  ACCOUNT_KINDS,
  type AccountKind,
  AccountOpened,
  AccountPublished,
  AccountsMoved,
  AccountUnpublished,
  AgencyScopeRevoked,
  ApplicantRegistered,
  ApplicationEnded,
  DefaultDeclared,
  DefaultLifted,
  fields,
  FinancialFlag,
  FinancialsReported,
  FIRM_TYPES,
  type FirmType,
  PARTICIPANT_STATUSES,
  ParticipantAdmitted,
  ParticipantMerged,
  type ParticipantStatus,
  Profile,
  profileIn,
  ProfileRecorded,
  type Qualification,
  QualificationAppliedFor,
  type QualificationChange,
  QUALIFICATIONS,
  QualificationsGranted,
  type QualificationsHeld,
  QualificationsLost,
  ReportedFinancials,
  type Scope,
  SCOPES,
} from '@seisan/clearing';
import { Field, is, Optional } from '@seisan/kernel';
import type { Rows } from '../../tables/rows';
import { defineView } from '../../view';

class ParticipantItem extends Profile {
  @Field(fields.participantId) participant!: string;
  @Field(fields.name) name!: string;
  @Field(is.oneOf(FIRM_TYPES)) type!: FirmType;
  @Field(is.oneOf(SCOPES), '`agency` if it holds any qualification with that scope.') scope!: Scope;
  @Field(is.listOf(is.oneOf(QUALIFICATIONS), 0, QUALIFICATIONS.length)) qualifications!: Qualification[];
  @Field(is.dictionaryOf(is.oneOf(QUALIFICATIONS), is.oneOf(SCOPES), QUALIFICATIONS.length))
  scopes!: QualificationsHeld;
  @Optional(is.objectOf(ReportedFinancials), 'As last given.') financials?: ReportedFinancials;
  @Optional(is.listOf(is.objectOf(FinancialFlag), 0, 20), 'Raised by its latest financial report.')
  flags?: FinancialFlag[];
  @Field(is.oneOf(PARTICIPANT_STATUSES)) status!: ParticipantStatus;
  @Optional(fields.participantId, 'The participant that a merged one is now part of.') successor?: string;
}

function changeQualifications(
  rows: Rows<ParticipantItem>,
  { participant, holds, status }: QualificationChange,
): void {
  const scope = Object.values(holds).includes('agency') ? 'agency' : 'own';
  rows.patch(participant, {
    scope,
    qualifications: Object.keys(holds) as Qualification[],
    scopes: holds,
    status,
  });
}

export const participants = defineView({
  name: 'participants',
  summary: 'Clearing participants, with applicants and those that have left',
  item: ParticipantItem,
  audience: 'owners',
  keyOf: ({ participant }) => participant,
  ownersOf: ({ participant, successor }) => [participant, successor],
  filterBy: ['participant', 'status', 'successor'],
  project: (on) => [
    on(ParticipantAdmitted, (rows, admitted) => {
      const scopes = Object.fromEntries(admitted.qualifications.map((each) => [each, admitted.scope]));
      rows.put({ ...admitted, scopes, status: 'active' });
    }),
    on(ApplicantRegistered, (rows, firm) =>
      rows.put({ ...firm, scope: 'own', qualifications: [], scopes: {}, status: 'applicant' }),
    ),
    on(QualificationAppliedFor, (rows, { participant, financials }) =>
      rows.patch(participant, ({ status }) => ({
        financials,
        status: status === 'withdrawn' ? 'applicant' : status,
      })),
    ),
    on(ApplicationEnded, (rows, { participant }) =>
      rows.patch(participant, ({ status }) => ({ status: status === 'applicant' ? 'withdrawn' : status })),
    ),
    on(QualificationsGranted, changeQualifications),
    on(QualificationsLost, changeQualifications),
    on(AgencyScopeRevoked, changeQualifications),
    on(FinancialsReported, (rows, { participant, financials, flags }) =>
      rows.patch(participant, { financials, flags }),
    ),
    on(ProfileRecorded, (rows, { participant, profile }) => rows.patch(participant, profileIn(profile))),
    on(ParticipantMerged, (rows, { participant, successor }) => {
      for (const earlier of rows.where({ successor: participant }))
        rows.patch(earlier.participant, { successor });
      rows.patch(participant, { status: 'merged', successor });
    }),
    on(DefaultLifted, (rows, { participant, status }) => rows.patch(participant, { status })),
    on(DefaultDeclared, (rows, { participant }) => rows.patch(participant, { status: 'defaulted' })),
  ],
});

class AccountItem {
  @Field(fields.accountId) account!: string;
  @Field(fields.participantId, 'Who answers to the clearing house for it.') participant!: string;
  @Optional(fields.participantId, 'The non-clearing participant whose account it is.') nonClearing?: string;
  @Field(is.oneOf(ACCOUNT_KINDS), 'To the firm whose account it is.') kind!: AccountKind;
}

/** An account's owners here are the participants who may see its business in every other list. */
export const accounts = defineView({
  name: 'accounts',
  summary: 'House and customer accounts',
  item: AccountItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ participant, nonClearing }) => [participant, nonClearing],
  filterBy: ['participant', 'nonClearing'],
  project: (on) => [
    on(AccountOpened, (rows, account) => rows.put(account)),
    on(AccountsMoved, (rows, { accounts: moved, participant, nonClearing }) => {
      for (const account of moved) rows.patch(account, { participant, nonClearing });
    }),
  ],
});

class PublishedAccountItem {
  @Field(fields.accountId) account!: string;
  @Optional(is.text(100), "In its firm's own words.") label?: string;
}

export const publishedAccounts = defineView({
  name: 'published-accounts',
  summary:
    'Accounts that their firms have made known, so that others can pick them for give-ups and transfers',
  item: PublishedAccountItem,
  audience: 'public',
  keyOf: ({ account }) => account,
  filterBy: ['account'],
  project: (on) => [
    on(AccountPublished, (rows, { account, label }) => rows.put({ account, label })),
    on(AccountUnpublished, (rows, { account }) => rows.remove(account)),
    // Whether to publish an account is its new firm's choice.
    on(AccountsMoved, (rows, { accounts: moved }) => {
      for (const account of moved) rows.remove(account);
    }),
  ],
});
