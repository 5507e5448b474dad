import {
  BasketAllocated,
  basketIn,
  fields,
  JGB_TRADE_KINDS,
  JgbBasket,
  JgbBasketRegistered,
  JgbOtcMarked,
  JgbOtcTradeNovated,
  JgbOtcTradeRestated,
  readLegBook,
  TrustAccountDesignated,
  YEN,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import type { List } from '../../../list';
import { defineView, sortable } from '../../../view';
import { balancesFor } from '../../../visible-balances';

export const jgbBaskets = defineView({
  name: 'jgb-baskets',
  summary: 'The issues that secure basket repos',
  item: JgbBasket,
  audience: 'public',
  keyOf: ({ basket }) => basket,
  filterBy: ['basket'],
  project: (on) => [on(JgbBasketRegistered, (rows, basket) => rows.put(basket))],
});

class TrustAccountItem {
  @Field(fields.accountId) account!: string;
}

export const trustAccounts = defineView({
  name: 'trust-accounts',
  summary: 'The netting accounts that are trust accounts',
  item: TrustAccountItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ account }) => [account],
  filterBy: ['account'],
  project: (on) => [
    on(TrustAccountDesignated, (rows, { account, trust }) =>
      trust ? rows.put({ account }) : rows.remove(account),
    ),
  ],
});

class JgbOtcTradeItem {
  @Field(is.count, 'Of its novation.') position!: number;
  @Field(fields.tradeId) tradeId!: string;
  @Field(is.date) tradeDate!: IsoDate;
  @Field(is.oneOf(JGB_TRADE_KINDS)) kind!: (typeof JGB_TRADE_KINDS)[number];
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(['buy', 'sell'])) side!: 'buy' | 'sell';
  @Optional(fields.underlyingId) instrument?: string;
  @Optional(fields.underlyingId) basket?: string;
  @Optional(is.count) face?: number;
  @Optional(is.unsignedDecimal) price?: Decimal;
  @Optional(is.signedDecimal, 'Percent a year.') rate?: Decimal;
  @Field(is.date, "A repo's start.") settlementDate!: IsoDate;
  @Field(is.unsignedDecimal, 'Yen that the buyer pays then.') amount!: Decimal;
  @Optional(is.date) endDate?: IsoDate;
  @Optional(is.unsignedDecimal, "Yen that a repo's seller pays then.") endAmount?: Decimal;
  @Optional(is.oneOf(['corrected', 'cancelled']), 'Absent if it stands as it was novated.') status?:
    'corrected' | 'cancelled';
}

export const jgbOtcTrades = defineView({
  name: 'jgb-otc-trades',
  summary: 'Each side of the OTC JGB trades and repos, on the terms that now stand',
  item: JgbOtcTradeItem,
  audience: 'owners',
  keyOf: ({ position, side }) => `${sortable(position)} ${side}`,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'tradeId', 'tradeDate'],
  project: (on) => [
    on(JgbOtcTradeNovated, (rows, { buyer, seller, ...trade }, { position }) => {
      rows.put({ position, ...trade, account: buyer, side: 'buy' });
      rows.put({ position, ...trade, account: seller, side: 'sell' });
    }),
    on(JgbOtcTradeRestated, (rows, { buyer, seller, was, cancelled, ...trade }) => {
      for (const side of rows.where({ tradeId: trade.tradeId, tradeDate: trade.tradeDate })) {
        rows.put({ ...side, ...trade, status: cancelled ? 'cancelled' : 'corrected' });
      }
    }),
  ],
});

class JgbOtcObligationItem {
  @Field(fields.accountId) account!: string;
  @Field(is.date) settlementDate!: IsoDate;
  @Field(is.oneOf(['issue', 'basket', 'cash', 'coupon'])) kind!: 'issue' | 'basket' | 'cash' | 'coupon';
  @Field(fields.instrumentId, 'An issue, a basket or `JPY`.') asset!: string;
  @Field(is.signedDecimal, 'Face value or yen, to collect or receive. Negative: to deliver or pay.')
  net!: Decimal;
}

export const jgbOtcObligations: List<JgbOtcObligationItem> = {
  name: 'jgb-otc-obligations',
  summary: 'OTC JGB business netted by account, issue and day, until the close before that day instructs it',
  item: JgbOtcObligationItem,
  audience: 'owners',
  filters: { account: fields.accountId, asset: fields.instrumentId, settlementDate: is.date },
  *select(tables, selection) {
    const { account, asset: wantedAsset, settlementDate } = selection.filters;
    for (const { key, owner, asset, book, amount } of balancesFor(tables, selection, account)) {
      const leg = readLegBook(book);
      const basket = basketIn({ asset });
      const named = basket ?? asset;
      if (!leg || (settlementDate ?? leg.date) !== leg.date || (wantedAsset ?? named) !== named) continue;
      const money = leg.coupon ? 'coupon' : 'cash';
      const kind = asset === YEN ? money : basket === undefined ? 'issue' : 'basket';
      yield [key, { account: owner, settlementDate: leg.date, kind, asset: named, net: amount }];
    }
  },
};

class BasketAllocationItem {
  @Field(fields.accountId) account!: string;
  @Field(fields.underlyingId) basket!: string;
  @Field(is.date) startDate!: IsoDate;
  @Field(is.date, 'When the issue comes back.') endDate!: IsoDate;
  @Field(is.signedDecimal, 'Yen lent for the night. Negative: borrowed.') amount!: Decimal;
  @Field(fields.underlyingId) instrument!: string;
  @Field(is.signedDecimal, 'To collect. Negative: to deliver.') face!: Decimal;
}

export const basketAllocations = defineView({
  name: 'basket-allocations',
  summary: 'The issue that was allocated to each basket repo, for each night',
  item: BasketAllocationItem,
  audience: 'owners',
  keyOf: ({ startDate, account, basket }) => `${startDate} ${account} ${basket}`,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'startDate'],
  project: (on) => [on(BasketAllocated, (rows, allocation) => rows.put(allocation))],
});

class JgbOtcMarkItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(is.signedDecimal, 'Yen: what its obligations beyond the next day are worth.') value!: Decimal;
  @Field(is.signedDecimal, 'Yen: the change in that, which is its variation margin.') variation!: Decimal;
  @Field(is.signedDecimal, "Yen: the variation, and the worth of the next day's obligations.") gain!: Decimal;
}

export const jgbOtcMarks = defineView({
  name: 'jgb-otc-marks',
  summary: "Each netting account's value at each close",
  item: JgbOtcMarkItem,
  audience: 'owners',
  keyOf: ({ date, account }) => `${date} ${account}`,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'date'],
  project: (on) => [on(JgbOtcMarked, (rows, mark) => rows.put(mark))],
});
