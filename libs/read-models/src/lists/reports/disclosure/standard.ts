import { CURRENCIES, type Currency } from '@seisan/clearing';
import { type Decimal, decimal, entryOf, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import type { List } from '../../../list';
import { sortable } from '../../../view';
import { Moment } from '../../house/moment';
import { quarter } from '../quarter';
import { assetsHeld } from './assets-held';
import {
  actualExposures,
  defaultsInQuarter,
  largestPayments,
  prefundedResources,
  stressLosses,
} from './credit-risk';
import { type Entry, type Period, periodTo } from './entry';
import { STANDARD_ITEMS } from './items';
import { backtest, dailyFlows, marginModels, marginRequired } from './margin';
import { DISCLOSURE_TABLES, type DisclosureTable, type StandardItem } from './numbering';
import { clientPositions, concentration, membership } from './participation';
import { volumes } from './volumes';

const STATUSES = ['given', 'not-held', 'not-applicable'] as const;

export class StandardDisclosure {
  @Field(quarter) quarter!: string;
  @Field(is.date, "The quarter's last close so far.") date!: IsoDate;
  @Field(is.text(12), "The standard's number, such as 4.1.1.") item!: string;
  @Field(is.text(100)) title!: string;
  @Field(is.oneOf(DISCLOSURE_TABLES), 'The file that it is published in.') table!: DisclosureTable;
  @Optional(is.text(32), 'A clearing fund, or `cash`. Without it, the whole clearing house.')
  service?: string;
  @Optional(is.text(64), "Which of the item's rows it is.") description?: string;
  @Optional(is.oneOf(CURRENCIES), "Of its row's business.") currency?: Currency;
  @Field(is.oneOf(STATUSES), '`not-applicable`: there was nothing of the kind to report.')
  status!: (typeof STATUSES)[number];
  @Optional(is.unsignedDecimal) value?: Decimal;
  @Optional(is.oneOf([...CURRENCIES, 'count', 'percent'])) unit?: Entry['unit'];
  @Optional(is.text(2000), 'An answer in words, or why the item is not held.') text?: string;
}

/** Each with the starts of the numbers that it gives, so that a filter spares the work of the others. */
const SECTIONS: readonly (readonly [(period: Period) => Iterable<Entry>, ...starts: string[]])[] = [
  [prefundedResources, '4.1.', '4.4.'],
  [assetsHeld, '4.3.', '5.', '6.2.', '16.1.'],
  [stressLosses, '4.4.'],
  [actualExposures, '4.4.'],
  [marginRequired, '6.1.'],
  [marginModels, '6.4.'],
  [backtest, '6.5.'],
  [dailyFlows, '6.6.', '6.7.', '6.8.'],
  [largestPayments, '7.3.4'],
  [defaultsInQuarter, '13.'],
  [clientPositions, '14.', '19.1.2'],
  [membership, '18.1.'],
  [concentration, '18.2.', '18.3.', '18.4.'],
  [volumes, '12.', '19.1.3', '19.1.4', '23.'],
];

/** The ledger has these only if they have been given with `record-clearing-house`. */
const UNTIL_RECORDED = ['4.1.6', '4.1.10'];

function withoutFigure({ item, notHeld }: StandardItem): Pick<StandardDisclosure, 'status' | 'text'> {
  if (UNTIL_RECORDED.includes(item))
    return { status: 'not-held', text: 'Give it with record-clearing-house.' };
  return notHeld === undefined ? { status: 'not-applicable' } : { status: 'not-held', text: notHeld };
}

function disclose(period: Period, wanted: readonly StandardItem[]): StandardDisclosure[] {
  const entries = new Map<string, Entry[]>();
  for (const [section, ...starts] of SECTIONS) {
    if (!wanted.some(({ item }) => starts.some((start) => item.startsWith(start)))) continue;
    for (const entry of section(period)) entryOf(entries, entry.item, () => []).push(entry);
  }
  const { quarter, date } = period.close;
  return wanted.flatMap((standard): StandardDisclosure[] => {
    const heading = { quarter, date, item: standard.item, title: standard.title, table: standard.table };
    const given = entries.get(standard.item);
    if (!given) return [{ ...heading, ...withoutFigure(standard) }];
    return given.map(({ value, ...entry }) => ({
      ...heading,
      ...entry,
      status: 'given',
      value: value === undefined ? undefined : decimal(value),
    }));
  });
}

export const disclosureItems: List<StandardDisclosure> = {
  name: 'disclosure-items',
  summary:
    "The 205 items of CPMI-IOSCO's quantitative disclosure, each with its figure or status. The default is the latest quarter",
  item: StandardDisclosure,
  audience: 'confidential',
  heavy: true,
  filters: { quarter, item: is.text(12), table: is.oneOf(DISCLOSURE_TABLES) },
  *select(tables, { filters, asOf, after }) {
    const closes = new Moment(tables, asOf).closes();
    const close = closes.findLast((each) => (filters.quarter ?? each.quarter) === each.quarter);
    if (!close) return;
    // `4.1` asks for all the items under it, and published files write `4_1_1`.
    const start = filters.item === undefined ? '' : `${String(filters.item).replaceAll('_', '.')}.`;
    const wanted = STANDARD_ITEMS.filter(
      ({ item, table }) => `${item}.`.startsWith(start) && (filters.table ?? table) === table,
    );
    for (const [place, row] of disclose(periodTo(close, closes), wanted).entries())
      if (sortable(place) > after) yield [sortable(place), row];
  },
};
