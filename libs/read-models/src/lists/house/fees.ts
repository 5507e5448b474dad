import {
  ACTIVITIES,
  FeesAccrued,
  FeesInvoiced,
  fields,
  InterestAccrued,
  Invoice,
  type Service,
  SERVICES,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate } from '@seisan/kernel';
import { defineView } from '../../view';

class FeeItem {
  @Field(is.date, 'The close at which it accrued.') date!: IsoDate;
  @Field(fields.participantId) participant!: string;
  @Field(fields.accountId) account!: string;
  @Field(is.text(64), 'The line of `fee-schedule`.') name!: string;
  @Field(is.oneOf(ACTIVITIES)) activity!: (typeof ACTIVITIES)[number];
  @Field(is.oneOf(SERVICES)) service!: Service;
  @Field(is.integer(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER), 'Less those given up or cancelled.')
  trades!: number;
  @Field(is.integer(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)) lots!: number;
  @Field(is.signedDecimal, 'Yen of business.') value!: Decimal;
  @Field(is.signedDecimal, 'Yen to pay, exact and before tax.') amount!: Decimal;
}

export const fees = defineView({
  name: 'fees',
  summary: "Each day's clearing fees, by account and line of the schedule (SEC-15)",
  item: FeeItem,
  audience: 'owners',
  keyOf: ({ date, account, service, name }) => `${date} ${account} ${service} ${name}`,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['date', 'participant', 'account'],
  project: (on) => [
    on(FeesAccrued, (rows, { fees, ...accrual }) => {
      for (const fee of fees) rows.put({ ...accrual, ...fee });
    }),
  ],
});

class InterestItem {
  @Field(is.date, 'The business day at whose end the yen were held.') date!: IsoDate;
  @Field(fields.participantId) participant!: string;
  @Field(fields.accountId) account!: string;
  @Field(is.count, 'Until the next business day.') nights!: number;
  @Field(is.unsignedDecimal, 'Yen, for every purpose.') deposited!: Decimal;
  @Field(is.signedDecimal, 'Yen to receive, or if negative to pay.') amount!: Decimal;
}

export const collateralInterest = defineView({
  name: 'collateral-interest',
  summary: "Each day's interest on yen deposited as collateral",
  item: InterestItem,
  audience: 'owners',
  keyOf: ({ date, account }) => `${date} ${account}`,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['date', 'participant', 'account'],
  project: (on) => [on(InterestAccrued, (rows, interest) => rows.put(interest))],
});

export const invoices = defineView({
  name: 'invoices',
  summary: "Each month's fees, tax and interest, which an instruction of the same id collects",
  item: Invoice,
  audience: 'owners',
  keyOf: ({ month, invoice }) => `${month} ${invoice}`,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['month', 'participant', 'invoice'],
  project: (on) => [on(FeesInvoiced, (rows, invoice) => rows.put(invoice))],
});
