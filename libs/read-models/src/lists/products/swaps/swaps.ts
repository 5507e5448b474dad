import {
  applicationKey,
  CURVE_SNAPSHOTS,
  fields,
  GivenSwap,
  parQuotes,
  SWAP_APPLICATION_OUTCOMES,
  SWAP_TRANSFER_OUTCOMES,
  SwapApplicationEnded,
  SwapAppliedFor,
  SwapCouponFixed,
  type SwapCurrency,
  swapCurrency,
  SwapCurveRecorded,
  SwapMatured,
  SwapsCompressed,
  SwapsMarked,
  SwapsMoved,
  SwapsNovated,
  SwapsRestated,
  SwapTransferEnded,
  SwapTransferOffered,
  VariationInterestAccrued,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../../view';

class CurveItem {
  @Field(is.date) date!: IsoDate;
  @Field(swapCurrency) currency!: SwapCurrency;
  @Field(is.oneOf(CURVE_SNAPSHOTS)) snapshot!: (typeof CURVE_SNAPSHOTS)[number];
  @Field(parQuotes, 'Percent.') quotes!: Readonly<Record<string, Decimal>>;
}

export const swapCurves = defineView({
  name: 'swap-curves',
  summary: 'The par rates that swaps are valued on',
  item: CurveItem,
  audience: 'public',
  keyOf: ({ date, currency, snapshot }) => `${date} ${currency} ${snapshot}`,
  filterBy: ['date', 'currency'],
  project: (on) => [on(SwapCurveRecorded, (rows, curve) => rows.put(curve))],
});

const APPLICATION_STATUSES = ['waiting', ...SWAP_APPLICATION_OUTCOMES] as const;

class ApplicationItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.tradeId) applicationId!: string;
  @Field(fields.accountId, 'The side that applied first.') account!: string;
  @Field(fields.accountId) counterparty!: string;
  @Field(is.listOf(is.objectOf(GivenSwap), 1, 1000), 'As `account` sees them.') swaps!: readonly GivenSwap[];
  @Field(is.oneOf(APPLICATION_STATUSES)) status!: (typeof APPLICATION_STATUSES)[number];
}

const keyOfApplication = (item: Omit<ApplicationItem, 'swaps' | 'status'>): string =>
  `${item.date} ${applicationKey(item)}`;

export const swapApplications = defineView({
  name: 'swap-applications',
  summary: 'Applications to clear swaps, which both their sides can see',
  item: ApplicationItem,
  audience: 'owners',
  keyOf: keyOfApplication,
  ownersOf: ({ account, counterparty }) => [account, counterparty],
  filterBy: ['date', 'applicationId', 'status'],
  project: (on) => [
    on(SwapAppliedFor, (rows, application) => rows.put({ ...application, status: 'waiting' })),
    on(SwapApplicationEnded, (rows, ended) => rows.patch(keyOfApplication(ended), { status: ended.outcome })),
  ],
});

class Contract extends GivenSwap {
  @Field(fields.recordId) swapId!: string;
}

const SWAP_STATUSES = ['open', 'matured', 'compressed', 'transferred', 'corrected', 'cancelled'] as const;

class SwapItem extends Contract {
  @Field(fields.accountId) account!: string;
  @Optional(fields.tradeId, 'Absent if it came from a compression or a transfer.') applicationId?: string;
  @Field(is.oneOf(SWAP_STATUSES)) status!: (typeof SWAP_STATUSES)[number];
}

const keyOfSwap = (account: string, swapId: string): string => `${account} ${swapId}`;

export const swaps = defineView({
  name: 'swaps',
  summary: "Each account's swaps with the clearing house",
  item: SwapItem,
  audience: 'owners',
  keyOf: ({ account, swapId }) => keyOfSwap(account, swapId),
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'swapId', 'applicationId', 'currency', 'status'],
  project: (on) => [
    on(SwapsNovated, (rows, { account, applicationId, swaps: opened }) => {
      for (const swap of opened) rows.put({ ...swap, account, applicationId, status: 'open' });
    }),
    on(SwapsRestated, (rows, { account, applicationId, ended, swaps: opened }) => {
      const status = opened.length > 0 ? 'corrected' : 'cancelled';
      for (const { swapId } of ended) rows.patch(keyOfSwap(account, swapId), { status });
      for (const swap of opened) rows.put({ ...swap, account, applicationId, status: 'open' });
    }),
    on(SwapMatured, (rows, { account, swapId }) =>
      rows.patch(keyOfSwap(account, swapId), { status: 'matured' }),
    ),
    on(SwapsCompressed, (rows, { account, ended, opened }) => {
      for (const swapId of ended) rows.patch(keyOfSwap(account, swapId), { status: 'compressed' });
      for (const swap of opened) rows.put({ ...swap, account, status: 'open' });
    }),
    on(SwapsMoved, (rows, { from, to, swaps: moved }) => {
      for (const swap of moved) {
        rows.patch(keyOfSwap(from, swap.swapId), { status: 'transferred' });
        rows.put({ ...swap, account: to, status: 'open' });
      }
    }),
  ],
});

const TRANSFER_STATUSES = ['waiting', ...SWAP_TRANSFER_OUTCOMES] as const;

class SwapTransferItem {
  @Field(fields.recordId) transferId!: string;
  @Field(fields.accountId) from!: string;
  @Field(fields.accountId) to!: string;
  @Field(is.listOf(is.objectOf(Contract), 1, 1000)) swaps!: readonly Contract[];
  @Field(is.oneOf(TRANSFER_STATUSES)) status!: (typeof TRANSFER_STATUSES)[number];
}

export const swapTransfers = defineView({
  name: 'swap-transfers',
  summary: 'Swaps offered from one account to another',
  item: SwapTransferItem,
  audience: 'owners',
  keyOf: ({ transferId }) => transferId,
  ownersOf: ({ from, to }) => [from, to],
  filterBy: ['status'],
  project: (on) => [
    on(SwapTransferOffered, (rows, offer) => rows.put({ ...offer, status: 'waiting' })),
    on(SwapTransferEnded, (rows, { transferId, outcome }) => rows.patch(transferId, { status: outcome })),
  ],
});

class CouponItem {
  @Field(fields.accountId) account!: string;
  @Field(swapCurrency) currency!: SwapCurrency;
  @Field(is.date) periodStart!: IsoDate;
  @Field(is.date) periodEnd!: IsoDate;
  @Field(is.date) paymentDate!: IsoDate;
  @Field(is.signedDecimal, 'Net; positive where the overnight rate is received.') notional!: Decimal;
  @Field(is.signedDecimal, 'The compounded overnight rate, in percent a year.') floatingRate!: Decimal;
  @Field(is.signedDecimal, 'With any spread.') floating!: Decimal;
  @Field(is.signedDecimal) fixed!: Decimal;
  @Optional(is.signedDecimal, 'Upfront fees. Their row starts and ends on the day that they are paid.')
  fee?: Decimal;
  @Field(is.signedDecimal, 'To receive, or if negative to pay.') amount!: Decimal;
}

export const swapCoupons = defineView({
  name: 'swap-coupons',
  summary: "Each account's net swap coupon for each period",
  item: CouponItem,
  audience: 'owners',
  keyOf: (each) =>
    [each.paymentDate, each.account, each.currency, each.periodStart, each.periodEnd].join(' '),
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'currency', 'paymentDate'],
  project: (on) => [on(SwapCouponFixed, (rows, coupon) => rows.put(coupon))],
});

class MarkItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(swapCurrency) currency!: SwapCurrency;
  @Field(is.signedDecimal, "Of all the account's swaps in the currency.") value!: Decimal;
  @Field(is.signedDecimal, 'To receive, or if negative to pay.') variation!: Decimal;
  @Optional(is.signedDecimal, 'A foreign variation in yen, once there has been a default.') inYen?: Decimal;
  @Field(is.signedDecimal, 'On the variation margin held until this close; likewise.') interest!: Decimal;
}

const keyOfMark = ({ date, account, currency }: Pick<MarkItem, 'date' | 'account' | 'currency'>): string =>
  `${date} ${account} ${currency}`;

export const swapMarks = defineView({
  name: 'swap-marks',
  summary: "Each close's value of an account's swaps, its variation margin and the interest on that",
  item: MarkItem,
  audience: 'owners',
  keyOf: keyOfMark,
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account', 'currency'],
  project: (on) => [
    on(VariationInterestAccrued, (rows, { date, account, currency, held, interest }) =>
      rows.put({ date, account, currency, value: held, variation: '0', interest }),
    ),
    on(SwapsMarked, (rows, mark) =>
      rows.put({ ...mark, interest: rows.get(keyOfMark(mark))?.interest ?? '0' }),
    ),
  ],
});
