import {
  fields,
  Filing,
  FinancialFlag,
  FinancialsReported,
  ReportedFinancials,
  ReportFiled,
} from '@seisan/clearing';
import { Field, is, type IsoDate } from '@seisan/kernel';
import { defineView, sortable } from '../../view';

class FinancialReportItem {
  @Field(is.count, 'Of the event that recorded it.') position!: number;
  @Field(fields.participantId) participant!: string;
  @Field(is.date, 'The day that the figures are as at.') date!: IsoDate;
  @Field(is.objectOf(ReportedFinancials)) financials!: ReportedFinancials;
  @Field(is.listOf(is.objectOf(FinancialFlag), 0, 20)) flags!: FinancialFlag[];
  @Field(is.oneOf(['sound', 'flagged'])) finding!: 'sound' | 'flagged';
}

export const financialReports = defineView({
  name: 'financial-reports',
  summary: "Participants' reported finances and the flags that they raised, oldest first",
  item: FinancialReportItem,
  audience: 'owners',
  keyOf: ({ position }) => sortable(position),
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'finding'],
  project: (on) => [
    on(FinancialsReported, (rows, report, { position }) =>
      rows.put({ position, ...report, finding: report.flags.length > 0 ? 'flagged' : 'sound' }),
    ),
  ],
});

class FilingItem extends Filing {
  @Field(is.count, 'Of the event that recorded it.') position!: number;
  @Field(is.date) filedOn!: IsoDate;
  @Field(is.text(32)) rule!: string;
  @Field(is.flag, 'A plan filed after its day.') late!: boolean;
}

export const filings = defineView({
  name: 'filings',
  summary: 'The plans and occurrences that participants have reported, oldest first',
  item: FilingItem,
  audience: 'owners',
  keyOf: ({ position }) => sortable(position),
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'matter'],
  project: (on) => [
    on(ReportFiled, (rows, { ceasing, ...filing }, { position, header }) =>
      rows.put({ position, filedOn: header.businessDate, ...filing }),
    ),
  ],
});
