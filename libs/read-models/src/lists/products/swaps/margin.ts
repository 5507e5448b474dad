import {
  BufferApplied,
  BufferFreed,
  BufferReleased,
  CustomerBufferSet,
  fields,
  SWAP_OCCASIONS,
  SwapAccountReported,
  SwapAllowanceAllotted,
  type SwapCurrency,
  swapCurrency,
  SwapMarginAssessed,
  SwapRequirement,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate } from '@seisan/kernel';
import type { Rows } from '../../../tables/rows';
import { defineView } from '../../../view';

class SwapMarginItem extends SwapRequirement {
  @Field(fields.accountId) account!: string;
  @Field(is.date) date!: IsoDate;
  @Field(is.oneOf(SWAP_OCCASIONS)) occasion!: (typeof SWAP_OCCASIONS)[number];
  @Field(is.unsignedDecimal) bufferApplied!: Decimal;
}

export const swapMargins = defineView({
  name: 'swap-margins',
  summary: "Each account's swap margin as last assessed, in yen",
  item: SwapMarginItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ account }) => [account],
  filterBy: ['account'],
  project: (on) => [
    on(SwapMarginAssessed, (rows, { accountRequirement, ...assessment }) => rows.put(assessment)),
  ],
});

class BufferItem {
  @Field(fields.accountId) account!: string;
  @Field(is.unsignedDecimal) cap!: Decimal;
  @Field(is.flag, 'Whether it covers intraday margin too.') intraday!: boolean;
  @Field(is.unsignedDecimal) applied!: Decimal;
  @Field(is.unsignedDecimal, 'Released, but kept from the broker until the client makes it good.')
  heldBack!: Decimal;
}

function changeBuffer(rows: Rows<BufferItem>, account: string, change: Partial<BufferItem>): void {
  rows.put({
    account,
    cap: '0',
    intraday: false,
    applied: '0',
    heldBack: '0',
    ...rows.get(account),
    ...change,
  });
}

export const customerBuffers = defineView({
  name: 'customer-buffers',
  summary: "How many yen of its broker's customer buffer each client may use, and is using",
  item: BufferItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ account }) => [account],
  filterBy: ['account'],
  project: (on) => [
    on(CustomerBufferSet, (rows, terms) => changeBuffer(rows, terms.account, terms)),
    on(BufferApplied, (rows, { account, applied }) => changeBuffer(rows, account, { applied })),
    on(BufferReleased, (rows, { account, applied, heldBack }) =>
      changeBuffer(rows, account, { applied, ...(heldBack && { heldBack }) }),
    ),
    on(BufferFreed, (rows, { account }) => changeBuffer(rows, account, { heldBack: '0' })),
  ],
});

class AllotmentItem {
  @Field(fields.accountId) account!: string;
  @Field(is.unsignedDecimal, 'Yen.') amount!: Decimal;
  @Field(is.date) from!: IsoDate;
  @Field(is.unsignedDecimal, 'Yen, until that day.') before!: Decimal;
}

export const swapAllowances = defineView({
  name: 'swap-allowances',
  summary: "The parts of their brokers' shortfall allowances that clients have been allotted",
  item: AllotmentItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ account }) => [account],
  filterBy: ['account'],
  project: (on) => [on(SwapAllowanceAllotted, (rows, allotment) => rows.put(allotment))],
});

class CurrencyReportItem {
  @Field(swapCurrency) currency!: SwapCurrency;
  @Field(is.count) swaps!: number;
  @Field(is.unsignedDecimal, 'Gross.') notional!: Decimal;
  @Field(is.signedDecimal, 'Negative if it has been paid.') variationHeld!: Decimal;
  @Field(is.signedDecimal, 'To receive, or if negative to pay.') settlement!: Decimal;
}

class SwapReportItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(['daily', 'quarterly']), "A quarter's last daily report is its quarterly one.") period!:
    'daily' | 'quarterly';
  @Field(is.unsignedDecimal, 'Yen.') marginRequired!: Decimal;
  @Field(is.unsignedDecimal, 'Yen.') marginDeposited!: Decimal;
  @Field(is.listOf(is.objectOf(CurrencyReportItem), 0, 4)) currencies!: readonly CurrencyReportItem[];
}

export const swapReports = defineView({
  name: 'swap-reports',
  summary: "Each close's report of a swap account, for foreign regulators (IRS-H-47-4)",
  item: SwapReportItem,
  audience: 'owners',
  keyOf: ({ date, account }) => `${date} ${account}`,
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account', 'period'],
  project: (on) => [on(SwapAccountReported, (rows, report) => rows.put(report))],
});
