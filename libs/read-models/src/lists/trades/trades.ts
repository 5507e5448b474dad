import { AccountsMoved, type Block, fields, type Side, SIDES } from '@seisan/clearing';
import { type Decimal, Field, is, isEvent, type IsoDate, Optional } from '@seisan/kernel';
import { type List, mayHold, type Selection } from '../../list';
import { streamOfType } from '../../subjects';
import type { Tables } from '../../tables/tables';
import { sortable } from '../../view';
import { type Arrival, arrivalsIn, eventsToSearch, isNovation } from './arrivals';
import { changesTo, SideChange } from './changes';

const STATUSES = ['novated', 'corrected', 'given-up', 'moved', 'averaged', 'cancelled'] as const;
type Status = (typeof STATUSES)[number];

class TradeItem {
  @Field(fields.tradeId) tradeId!: string;
  @Field(fields.marketId, 'An average has one of its own, such as `AVG-812`.') market!: string;
  @Field(is.date) tradeDate!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(SIDES)) side!: Side;
  @Field(fields.instrumentId) instrument!: string;
  @Field(is.count, 'What the account holds of the side. If that is nothing, what it last held.')
  quantity!: number;
  @Field(is.signedDecimal) price!: Decimal;
  @Field(is.oneOf(STATUSES), 'The account holds the side while it is `novated` or `corrected`.')
  status!: Status;
  @Field(is.count, 'Of the event by which it came to the account.') position!: number;
  @Optional(is.flag) offBook?: boolean;
  @Optional(is.date, "A cash trade's, as it was novated.") settlementDate?: IsoDate;
  @Optional(is.unsignedDecimal, "A cash trade's, in yen, as it was novated.") amount?: Decimal;
  @Optional(is.listOf(is.objectOf(SideChange), 1, 10_000), 'Where it came from, and what has become of it.')
  changes?: SideChange[];
}

function statusAfter({ change }: SideChange, held: number, before: Status): Status {
  if (change === 'cancelled') return 'cancelled';
  if (held > 0) return change === 'corrected' || before === 'corrected' ? 'corrected' : 'novated';
  if (change === 'given-up' || change === 'moved' || change === 'averaged') return change;
  return before === 'averaged' ? before : 'cancelled';
}

function itemFor(arrived: Arrival, position: number, changes: readonly SideChange[]): TradeItem {
  const item: TradeItem = { ...arrived, status: 'novated', position };
  let held = arrived.quantity;
  for (const change of changes.filter((each) => each.position > position)) {
    held += change.lots;
    item.status = statusAfter(change, held, item.status);
    item.price = change.price ?? item.price;
    if (held > 0) item.quantity = held;
  }
  return changes.length > 0 ? { ...item, changes: [...changes] } : item;
}

/** A trade is in the stream of the firm that held the account then, so one that has come from another firm needs its own. */
function accountsTakenOver({ streams }: Tables, { owned, asOf }: Selection): string[] {
  const moved = [...streams.events([[streamOfType(AccountsMoved.type)]], 1, asOf)].flatMap((event) =>
    isEvent(event, AccountsMoved) ? event.data.accounts : [],
  );
  return [...new Set(moved)].filter((account) => owned?.has(account));
}

function narrowestStreams(tables: Tables, selection: Selection): string[] | undefined {
  const {
    filters: { tradeId, account, instrument },
    participant,
  } = selection;
  if (tradeId !== undefined) return [`trade:${tradeId}`];
  if (account !== undefined) return [`account:${account}`];
  if (participant !== undefined)
    return [
      `participant:${participant}`,
      ...accountsTakenOver(tables, selection).map((each) => `account:${each}`),
    ];
  return instrument === undefined ? undefined : [`instrument:${instrument}`];
}

const MATCHED = ['tradeId', 'market', 'tradeDate', 'account', 'side', 'instrument'] as const;

export const trades: List<TradeItem> = {
  name: 'trades',
  summary:
    'Listed and cash trades in the order in which they came: an item for each side, and each account that has held it',
  item: TradeItem,
  audience: 'owners',
  filters: {
    tradeId: fields.tradeId,
    market: fields.marketId,
    tradeDate: is.date,
    from: is.date,
    to: is.date,
    account: fields.accountId,
    side: is.oneOf(SIDES),
    instrument: fields.instrumentId,
    status: is.oneOf(STATUSES),
  },
  *select(tables, selection) {
    const { filters, asOf, after, owned } = selection;
    if (filters.account !== undefined && owned?.has(String(filters.account)) === false) return;
    const { tradeDate, from = tradeDate, to = tradeDate } = filters as Record<string, IsoDate | undefined>;
    const isWanted = (side: Arrival): boolean =>
      (owned?.has(side.account) ?? true) &&
      MATCHED.every(
        (name) => (filters[name] ?? side[name]) === side[name] && mayHold(selection, name, side[name]),
      ) &&
      side.tradeDate >= (from ?? side.tradeDate) &&
      side.tradeDate <= (to ?? side.tradeDate);

    const isReadersAccount = (account: string): boolean =>
      (filters.account ?? account) === account && (owned?.has(account) ?? true);
    const mayBeWanted = ([tradeId, , buyer, seller]: Block['trades'][number]): boolean =>
      (filters.tradeId ?? tradeId) === tradeId &&
      mayHold(selection, 'tradeId', tradeId) &&
      (isReadersAccount(buyer) || isReadersAccount(seller));

    const start = Number(after.split(' ')[0]) || 1;
    for (const event of eventsToSearch(tables, {
      streams: narrowestStreams(tables, selection),
      from,
      to,
      start,
      asOf,
    })) {
      // Only the reader's own sides are counted, so that a cursor says nothing of others' trades in a block.
      for (const [place, arrived] of arrivalsIn(tables, event, mayBeWanted).filter(isWanted).entries()) {
        const key = `${sortable(event.position)} ${sortable(place)}`;
        if (key <= after) continue;
        const changes = changesTo(tables, arrived, asOf);
        // An account that has held the side before has its item already.
        if (!isNovation(event) && changes[0]?.position !== event.position) continue;
        const item = itemFor(arrived, event.position, changes);
        if ((filters.status ?? item.status) === item.status) yield [key, item];
      }
    }
  },
};
