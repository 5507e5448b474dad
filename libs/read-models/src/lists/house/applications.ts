import {
  APPLICATION_OUTCOMES,
  ApplicationApproved,
  ApplicationEnded,
  DEPARTURE_OUTCOMES,
  DepartureAppliedFor,
  DepartureApproved,
  DepartureEnded,
  fields,
  type Qualification,
  QualificationAppliedFor,
  QUALIFICATIONS,
  type Scope,
  SCOPES,
} from '@seisan/clearing';
import { add, type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView, inOrderOfIssue } from '../../view';

const STATUSES = [
  ...new Set(['applied', 'approved', ...APPLICATION_OUTCOMES, ...DEPARTURE_OUTCOMES] as const),
];

class ApplicationItem {
  @Field(fields.recordId) id!: string;
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(['acquire', 'leave'])) kind!: 'acquire' | 'leave';
  @Field(is.listOf(is.oneOf(QUALIFICATIONS), 1, QUALIFICATIONS.length))
  qualifications!: readonly Qualification[];
  @Optional(is.oneOf(SCOPES)) scope?: Scope;
  @Optional(fields.participantId, 'The participant that it merges into.') successor?: string;
  @Optional(fields.participantId, 'The agent through which it goes on.') agent?: string;
  @Field(is.date) appliedOn!: IsoDate;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Optional(is.date, 'The day appointed for the grant or the loss.') date?: IsoDate;
  @Optional(is.unsignedDecimal, 'Yen due in the clearing fund by the day before.') fundDeposit?: Decimal;
  @Optional(is.unsignedDecimal, 'Yen, with tax.') fee?: Decimal;
  @Optional(is.text(1000), 'Why it was refused or deemed withdrawn.') reason?: string;
}

export const applications = defineView({
  name: 'applications',
  summary: 'Applications to acquire qualifications and to give them up',
  item: ApplicationItem,
  audience: 'owners',
  keyOf: ({ id }) => inOrderOfIssue(id),
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'kind', 'status'],
  project: (on) => [
    on(QualificationAppliedFor, (rows, { financials, ...application }, { header }) =>
      rows.put({ ...application, kind: 'acquire', appliedOn: header.businessDate, status: 'applied' }),
    ),
    on(ApplicationApproved, (rows, { id, date, fundDeposit, fee }) =>
      rows.patch(inOrderOfIssue(id), {
        status: 'approved',
        date,
        fundDeposit,
        fee: fee && add(fee.amount, fee.tax),
      }),
    ),
    on(ApplicationEnded, (rows, { id, outcome, reason }) =>
      rows.patch(inOrderOfIssue(id), { status: outcome, reason }),
    ),
    on(DepartureAppliedFor, (rows, departure) =>
      rows.put({ ...departure, kind: 'leave', status: 'applied' }),
    ),
    on(DepartureApproved, (rows, { id, date }) =>
      rows.patch(inOrderOfIssue(id), { status: 'approved', date }),
    ),
    on(DepartureEnded, (rows, { id, outcome, reason }) =>
      rows.patch(inOrderOfIssue(id), { status: outcome, reason }),
    ),
  ],
});
