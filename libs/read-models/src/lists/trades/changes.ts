import {
  CashTradeRestated,
  fields,
  GiveUpTaken,
  type Movement,
  PositionRestated,
  type Side,
  SIDES,
  TradeAllocated,
  TradeMoved,
  TradesAveraged,
  type TradeSide,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { Rows } from '../../tables/rows';
import { Tables } from '../../tables/tables';
import { defineView, sortable } from '../../view';

/** The changes by which an account comes to hold a side that was not novated to it. */
export const ARRIVALS = ['taken-up', 'moved-in', 'average-made'] as const;
const CHANGES = [...ARRIVALS, 'given-up', 'moved', 'averaged', 'corrected', 'cancelled'] as const;

export class TradeLink {
  @Field(fields.tradeId) tradeId!: string;
  @Field(fields.marketId) market!: string;
}

export class SideChange {
  @Field(is.count, 'Of its event.') position!: number;
  @Field(is.date, 'The business day on which it was made.') date!: IsoDate;
  @Field(is.oneOf(CHANGES)) change!: (typeof CHANGES)[number];
  @Field(is.integer(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER), 'What it added to the quantity held.')
  lots!: number;
  @Optional(fields.accountId, 'The account that the lots came from or went to.') otherAccount?: string;
  @Optional(
    is.listOf(is.objectOf(TradeLink), 1, 1000),
    "An average's fills, or the average that a fill went into.",
  )
  trades?: TradeLink[];
  @Optional(is.signedDecimal, 'The price that a correction or an average gave.') price?: Decimal;
  @Optional(is.signedDecimal, "Yen that the rounding of an average's price owes the account.")
  residue?: Decimal;
}

export class TradeChangeItem extends SideChange {
  @Field(fields.tradeId) tradeId!: string;
  @Field(fields.marketId) market!: string;
  @Field(is.date) tradeDate!: IsoDate;
  @Field(is.oneOf(SIDES)) side!: Side;
  @Field(fields.accountId) account!: string;
  @Field(fields.instrumentId) instrument!: string;
}

export type HeldBy = TradeSide & { readonly account: string };

/** What the keys of all the changes to one account's part of a side begin with. */
export function prefixOf({ tradeDate, market, tradeId, side, account }: HeldBy): string {
  return `${tradeDate} ${market} ${tradeId} ${side} ${account} `;
}

type InSeries = TradeSide & { readonly instrument: string };

function aboutSide(
  { tradeId, market, tradeDate, side, instrument }: InSeries,
  { position, header }: RecordedEvent,
): InSeries & Pick<SideChange, 'position' | 'date'> {
  return { tradeId, market, tradeDate, side, instrument, position, date: header.businessDate };
}

const passes =
  (out: SideChange['change'], into: SideChange['change']) =>
  (rows: Rows<TradeChangeItem>, passed: TradeSide & Movement, event: RecordedEvent): void => {
    const { from, to, quantity } = passed;
    const about = aboutSide(passed, event);
    rows.put({ ...about, account: from, change: out, lots: -quantity, otherAccount: to });
    rows.put({ ...about, account: to, change: into, lots: quantity, otherAccount: from });
  };

export const tradeChanges = defineView({
  name: 'trade-changes',
  summary: 'What has been done to sides of trades since they were novated, an item for each account affected',
  item: TradeChangeItem,
  audience: 'owners',
  keyOf: (change) => prefixOf(change) + sortable(change.position),
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'tradeId', 'account'],
  project: (on) => [
    on(GiveUpTaken, passes('given-up', 'taken-up')),
    on(TradeMoved, passes('moved', 'moved-in')),
    on(TradeAllocated, passes('moved', 'moved-in')),
    on(PositionRestated, (rows, { account, changes, ...trade }, event) => {
      for (const { cancelled, lots, price, ...side } of changes) {
        const change = cancelled ? 'cancelled' : 'corrected';
        rows.put({ ...aboutSide({ ...trade, ...side }, event), account, change, lots, price });
      }
    }),
    on(CashTradeRestated, (rows, { buyer, seller, price, quantity, was, ...trade }, event) => {
      const restated = {
        change: quantity === 0 ? 'cancelled' : 'corrected',
        lots: quantity - was.quantity,
        price,
      } as const;
      rows.put({ ...aboutSide({ ...trade, side: 'buy' }, event), account: buyer, ...restated });
      rows.put({ ...aboutSide({ ...trade, side: 'sell' }, event), account: seller, ...restated });
    }),
    on(TradesAveraged, (rows, average, event) => {
      const { tradeId, market, account, quantity, price, residue, fills } = average;
      const about = { ...aboutSide(average, event), account };
      const trades = fills.map((fill) => ({ tradeId: fill.tradeId, market: fill.market }));
      rows.put({ ...about, change: 'average-made', lots: quantity, price, residue, trades });
      for (const [place, fill] of fills.entries()) {
        rows.put({
          ...about,
          ...trades[place],
          change: 'averaged',
          lots: -fill.quantity,
          trades: [{ tradeId, market }],
        });
      }
    }),
  ],
});

/** Oldest first. */
export function changesTo(tables: Tables, held: HeldBy, asOf: number): SideChange[] {
  return tables
    .rowsOf(tradeChanges)
    .startingWith(prefixOf(held), asOf)
    .map(({ tradeId, market, tradeDate, side, account, instrument, ...change }) => change);
}
