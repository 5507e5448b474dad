import { fields, isOption, Series } from '@seisan/clearing';
import {
  add,
  big,
  compareText,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  known,
  Optional,
} from '@seisan/kernel';
import { type List, mayHold, type Selection } from '../../list';
import { Tables } from '../../tables/tables';
import { positions } from '../house/books';
import { accounts } from '../house/membership';
import { Moment } from '../house/moment';
import { instruments } from '../products/listed/series';
import { type ClosedDay, gainsOf, lastClosedDay, standingPrice } from './day-gains';

const TYPES = ['future', 'option'] as const;
const month = is.matching(/^\d{4}-\d{2}$/, 'a month such as "2025-06"', '2025-06');

class HoldingItem {
  @Field(fields.accountId) account!: string;
  @Field(fields.underlyingId) underlying!: string;
  @Field(is.oneOf(TYPES)) type!: (typeof TYPES)[number];
  @Field(month, 'That of the last trading day.') month!: string;
  @Field(is.count) long!: number;
  @Field(is.count) short!: number;
  @Optional(
    is.signedDecimal,
    "Yen: long less short, at the last close's price. For futures this is their contract value. Absent for want of a price.",
  )
  value?: Decimal;
  @Optional(
    is.signedDecimal,
    "Yen gained on the last day that closed: a future's mark, or an option's premium, exercise money and change in value.",
  )
  gain?: Decimal;
}

class ValuedPositionItem extends HoldingItem {
  @Field(fields.instrumentId) instrument!: string;
  @Optional(is.oneOf(['call', 'put'])) right?: Series['right'];
  @Optional(is.positiveDecimal) strike?: Decimal;
  @Field(is.date) lastTradingDay!: IsoDate;
  @Optional(is.signedDecimal, 'The settlement price at the last close, after any correction or split.')
  price?: Decimal;
}

class PositionGroupItem extends HoldingItem {
  @Field(is.count, 'How many series it adds up.') series!: number;
}

const GROUP_FILTERS = {
  account: fields.accountId,
  underlying: fields.underlyingId,
  participant: fields.participantId,
  type: is.oneOf(TYPES),
  month,
};

const MATCHED = ['underlying', 'type', 'month', 'instrument'] as const;

function valuedIn(
  tables: Tables,
  now: Moment,
  day: ClosedDay | undefined,
  account: string,
): ValuedPositionItem[] {
  const held = new Map(now.all(positions, { account }).map((each) => [each.instrument, each]));
  const gains = day ? gainsOf(tables, day, account) : new Map<string, Decimal>();
  const gone = [...gains].filter(([instrument, gain]) => gain !== '0' && !held.has(instrument));
  return [...held.keys(), ...gone.map(([instrument]) => instrument)].map((instrument) => {
    const series = known(now.get(instruments, instrument), instrument);
    const { underlying, right, strike, lastTradingDay, multiplier } = series;
    const { long = 0, short = 0 } = held.get(instrument) ?? {};
    const price = day && standingPrice(tables, day, instrument);
    const lot = price === undefined ? undefined : big(price).times(multiplier);
    return {
      account,
      underlying,
      type: isOption(series) ? 'option' : 'future',
      month: lastTradingDay.slice(0, 7),
      instrument,
      right,
      strike,
      lastTradingDay,
      long,
      short,
      price,
      value: long === short ? '0' : lot && decimal(lot.times(long - short)),
      gain: gains.get(instrument),
    };
  });
}

/** The positions that were asked for, an account at a time from where the page starts. */
function* byAccount(tables: Tables, selection: Selection): Generator<ValuedPositionItem[]> {
  const { filters, asOf, after, owned } = selection;
  const now = new Moment(tables, asOf);
  const day = lastClosedDay(tables, asOf);
  const { account: wanted, participant } = filters;
  for (const { account } of now.all(accounts, { participant }, owned)) {
    if ((wanted ?? account) !== account || `${account} ~` < after || !mayHold(selection, 'account', account))
      continue;
    yield valuedIn(tables, now, day, account).filter(
      (item) =>
        MATCHED.every((name) => (filters[name] ?? item[name]) === item[name]) &&
        (filters.side === undefined || item[filters.side as 'long' | 'short'] > 0),
    );
  }
}

const groupKeyOf = ({ account, underlying, type, month }: HoldingItem): string =>
  `${account} ${underlying} ${type} ${month}`;

function inKeyOrder<Item>(items: Iterable<[string, Item]>, after: string): [string, Item][] {
  return [...items].filter(([key]) => key > after).sort(([a], [b]) => compareText(a, b));
}

export const valuedPositions: List<ValuedPositionItem> = {
  name: 'valued-positions',
  summary:
    "Open positions with their price, value and the last day's gain, and those that ended on or since that day",
  item: ValuedPositionItem,
  audience: 'owners',
  filters: { instrument: fields.instrumentId, ...GROUP_FILTERS, side: is.oneOf(['long', 'short']) },
  *select(tables, selection) {
    const keyOf = (item: ValuedPositionItem): string =>
      `${groupKeyOf(item)} ${item.right ?? ''} ${big(item.strike ?? 0)
        .toFixed(4)
        .padStart(24, '0')} ${item.instrument}`;
    for (const items of byAccount(tables, selection))
      yield* inKeyOrder(
        items.map((item): [string, ValuedPositionItem] => [keyOf(item), item]),
        selection.after,
      );
  },
};

/** A group has no value while any of its series has none, since a part would pass for the whole. */
function joined(group: PositionGroupItem | undefined, item: ValuedPositionItem): PositionGroupItem {
  const { account, underlying, type, month, long, short, value, gain } = item;
  if (!group) return { account, underlying, type, month, series: 1, long, short, value, gain };
  return {
    ...group,
    series: group.series + 1,
    long: group.long + long,
    short: group.short + short,
    value: group.value === undefined || value === undefined ? undefined : add(group.value, value),
    gain: gain === undefined ? group.gain : add(group.gain ?? '0', gain),
  };
}

export const positionGroups: List<PositionGroupItem> = {
  name: 'position-groups',
  summary:
    "The valued positions of each account's futures, and of its options, added up by underlying and month",
  item: PositionGroupItem,
  audience: 'owners',
  filters: GROUP_FILTERS,
  *select(tables, selection) {
    for (const items of byAccount(tables, selection)) {
      const groups = new Map<string, PositionGroupItem>();
      for (const item of items) groups.set(groupKeyOf(item), joined(groups.get(groupKeyOf(item)), item));
      yield* inKeyOrder(groups, selection.after);
    }
  },
};
