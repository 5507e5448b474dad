import {
  DvpPriceFixed,
  DvpPriceSplit,
  fields,
  type Netting,
  NETTINGS,
  NoFailDayDeclared,
  ObligationRescheduled,
  readObligationBook,
  RECORD_DATE_KINDS,
  RecordDateAnnounced,
  TradesNetted,
  WhenIssuedAmended,
  whenIssuedBook,
  WhenIssuedEnded,
  WhenIssuedMarked,
  WhenIssuedOpened,
  YEN,
} from '@seisan/clearing';
import { big, type Decimal, decimal, Field, is, type IsoDate, Optional, roundHalfUp } from '@seisan/kernel';
import type { List } from '../../../list';
import { defineView } from '../../../view';
import { balancesFor } from '../../../visible-balances';

const METHODS = [...NETTINGS, 'when-issued'] as const;

class ObligationItem {
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(METHODS)) method!: (typeof METHODS)[number];
  @Optional(is.date, "A when-issued trade's is in /v1/when-issued.") settlementDate?: IsoDate;
  @Optional(fields.instrumentId, 'The when-issued issue that it arises from.') whenIssued?: string;
  @Field(fields.instrumentId, 'An issue, or `JPY`.') asset!: string;
  @Field(is.signedDecimal, 'To collect or receive. Negative: to deliver or pay.') net!: Decimal;
}

function readBook(
  book: string,
): Pick<ObligationItem, 'method' | 'settlementDate' | 'whenIssued'> | undefined {
  const prefix = whenIssuedBook('');
  if (book.startsWith(prefix)) return { method: 'when-issued', whenIssued: book.slice(prefix.length) };
  const terms = readObligationBook(book);
  return terms && { method: terms.netting, settlementDate: terms.settlementDate };
}

export const obligations: List<ObligationItem> = {
  name: 'obligations',
  summary: 'The net quantity and amount of cash trades that have not yet been instructed for settlement',
  item: ObligationItem,
  audience: 'owners',
  filters: {
    account: fields.accountId,
    asset: fields.instrumentId,
    method: is.oneOf(METHODS),
    settlementDate: is.date,
  },
  *select(tables, selection) {
    const { filters } = selection;
    const wanted = (['method', 'settlementDate'] as const).filter((name) => filters[name] !== undefined);
    const balances = balancesFor(tables, selection, filters.account, filters.asset);
    for (const { key, owner, asset, book, amount } of balances) {
      const terms = readBook(book);
      const item = terms && { account: owner, ...terms, asset, net: amount };
      if (item && wanted.every((name) => item[name] === filters[name])) yield [key, item];
    }
  },
};

class NettingItem {
  @Field(is.date, 'The settlement day.') date!: IsoDate;
  @Field(is.oneOf(NETTINGS)) method!: Netting;
  @Optional(is.count, 'Same-day trades may be netted several times a day.') round?: number;
  @Field(fields.participantId) participant!: string;
  @Field(is.count, 'Its sides of trades and loans.') trades!: number;
  @Field(is.unsignedDecimal, 'Yen that they would have moved one by one.') grossAmount!: Decimal;
  @Field(is.unsignedDecimal, 'Yen first instructed instead, with any fails, charges and marks.')
  netAmount!: Decimal;
  @Field(is.signedDecimal, 'Yen: the difference.') saved!: Decimal;
  @Field(is.signedDecimal, 'Of the gross amount, to two places.') savedPercent!: Decimal;
}

export const nettingSavings = defineView({
  name: 'netting-savings',
  summary: "How much netting reduced each participant's settlement of cash trades",
  item: NettingItem,
  audience: 'owners',
  keyOf: ({ date, method, round = 0, participant }) => [date, method, round, participant].join(' '),
  ownersOf: ({ participant }) => [participant],
  filterBy: ['date', 'method', 'participant'],
  project: (on) => [
    on(TradesNetted, (rows, { netting: method, ...netted }) => {
      const saved = big(netted.grossAmount).minus(netted.netAmount);
      const percent =
        netted.grossAmount === '0' ? 0 : roundHalfUp(saved.times(100).div(netted.grossAmount), 2);
      rows.put({ ...netted, method, saved: decimal(saved), savedPercent: decimal(percent) });
    }),
  ],
});

class DvpPriceItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.unsignedDecimal) price!: Decimal;
  @Field(is.count) tradingUnit!: number;
  @Field(is.unsignedDecimal, "Yen for one trading unit, with a convertible's accrued interest.")
  unitValue!: Decimal;
}

export const dvpPrices = defineView({
  name: 'dvp-prices',
  summary: 'The price at which each issue is valued on its DVP settlement day',
  item: DvpPriceItem,
  audience: 'public',
  keyOf: ({ date, instrument }) => `${date} ${instrument}`,
  filterBy: ['date', 'instrument'],
  project: (on) => [
    on(DvpPriceFixed, (rows, price) => rows.put(price)),
    on(DvpPriceSplit, (rows, { sharesBefore, sharesAfter, ...price }) => rows.put(price)),
  ],
});

const DAY_KINDS = ['no-fail-day', ...RECORD_DATE_KINDS] as const;

class IssueDayItem {
  @Field(is.date) date!: IsoDate;
  @Field(is.oneOf(DAY_KINDS)) kind!: (typeof DAY_KINDS)[number];
  @Optional(fields.instrumentId, 'Every issue unless given.') instrument?: string;
}

export const issueCalendar = defineView({
  name: 'issue-calendar',
  summary: "Each issue's no-fail days, record dates and similar dates",
  item: IssueDayItem,
  audience: 'public',
  keyOf: ({ date, instrument = '', kind }) => `${date} ${instrument} ${kind}`,
  filterBy: ['date', 'kind', 'instrument'],
  project: (on) => [
    on(NoFailDayDeclared, (rows, { date, instrument }) =>
      rows.put({ date, kind: 'no-fail-day', instrument }),
    ),
    on(RecordDateAnnounced, (rows, day) => rows.put(day)),
  ],
});

const WHEN_ISSUED_STATUSES = ['open', 'delivered', 'cancelled'] as const;

class WhenIssuedItem {
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.date) lastTradingDay!: IsoDate;
  @Field(is.date) settlementDate!: IsoDate;
  @Field(is.unsignedDecimal, 'For margin.') basePrice!: Decimal;
  @Field(fields.instrumentId) deliverable!: string;
  @Field(is.oneOf(WHEN_ISSUED_STATUSES)) status!: (typeof WHEN_ISSUED_STATUSES)[number];
}

export const whenIssued = defineView({
  name: 'when-issued',
  summary: 'Issues that are traded before they are issued',
  item: WhenIssuedItem,
  audience: 'public',
  keyOf: ({ instrument }) => instrument,
  filterBy: ['instrument', 'status'],
  project: (on) => [
    on(WhenIssuedOpened, (rows, terms) => rows.put({ ...terms, status: 'open' })),
    on(WhenIssuedAmended, (rows, { reason, reference, ...terms }) => rows.patch(terms.instrument, terms)),
    on(WhenIssuedEnded, (rows, { instrument, outcome }) => rows.patch(instrument, { status: outcome })),
  ],
});

class MarkItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.integer(-1e15, 1e15), 'Net bought. Negative: sold.') quantity!: number;
  @Field(is.unsignedDecimal, "The day's clearing price.") price!: Decimal;
  @Field(is.signedDecimal, 'Yen to receive. Negative: to pay.') difference!: Decimal;
  @Field(is.date) valueDate!: IsoDate;
}

export const whenIssuedMarks = defineView({
  name: 'when-issued-marks',
  summary: 'Daily differences on when-issued trades',
  item: MarkItem,
  audience: 'owners',
  keyOf: ({ date, instrument, account }) => `${date} ${instrument} ${account}`,
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account', 'instrument', 'valueDate'],
  project: (on) => [
    on(WhenIssuedMarked, (rows, mark) => rows.put(mark)),
    on(ObligationRescheduled, (rows, { account, book, asset, from, to }) => {
      if (asset !== YEN || readObligationBook(book)?.netting !== 'non-dvp') return;
      for (const mark of rows.where({ account, valueDate: from })) rows.put({ ...mark, valueDate: to });
    }),
  ],
});
