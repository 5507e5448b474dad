import { YEN } from '@seisan/clearing';
import { type Decimal, decimal, Field, is, type IsoDate } from '@seisan/kernel';
import type { List } from '../../list';
import { sortable } from '../../view';
import { ledger } from '../house/ledger';
import { Moment } from '../house/moment';
import { Coverage, coverageOver } from './coverage';
import { DefaultResources, defaultResourcesAt } from './default-resources';
import { figuresAt, UNITS } from './disclosure/summary';
import { quarter } from './quarter';

export const marginCoverage: List<Coverage> = {
  name: 'margin-coverage',
  summary: "Each day's losses, account by account, against the margin required at the close before",
  item: Coverage,
  audience: 'confidential',
  filters: { from: is.date, to: is.date },
  *select(tables, { filters: { from = '', to = '9999' }, asOf, after }) {
    const isWanted = (date: IsoDate): boolean => date > after && date >= from && date <= to;
    for (const day of coverageOver(new Moment(tables, asOf).closes(), isWanted)) yield [day.date, day];
  },
};

export const defaultResources: List<DefaultResources> = {
  name: 'default-resources',
  summary: 'The reserves, contributions and special charges that can meet a loss, for each clearing fund',
  item: DefaultResources,
  audience: 'confidential',
  filters: {},
  *select(tables, { asOf, after }) {
    const moment = new Moment(tables, asOf);
    for (const { businessDate } of moment.all(ledger)) {
      for (const each of defaultResourcesAt(moment, businessDate))
        if (each.fund > after) yield [each.fund, each];
    }
  },
};

class DisclosureItem {
  @Field(quarter) quarter!: string;
  @Field(is.date, "The quarter's last close so far.") date!: IsoDate;
  @Field(is.text(8), "The standard's number.") item!: string;
  @Field(is.text(100)) measure!: string;
  @Field(is.text(100), 'A fund, a kind of account or of asset, or `all`.') of!: string;
  @Field(is.unsignedDecimal) value!: Decimal;
  @Field(is.oneOf(UNITS)) unit!: (typeof UNITS)[number];
}

/** Confidential until the clearing house publishes it: with few participants a total gives the others away. */
export const disclosures: List<DisclosureItem> = {
  name: 'disclosures',
  summary:
    "The main figures of CPMI-IOSCO's quantitative disclosure, by heading. The default is the latest quarter",
  item: DisclosureItem,
  audience: 'confidential',
  filters: { quarter, item: is.text(8) },
  *select(tables, { filters, asOf, after }) {
    const closes = new Moment(tables, asOf).closes();
    const close = closes.findLast((each) => (filters.quarter ?? each.quarter) === each.quarter);
    if (!close) return;
    const figures = figuresAt(close, closes.slice(0, closes.indexOf(close) + 1));
    for (const [place, [item, measure, of, value, unit = YEN]] of figures.entries()) {
      if (sortable(place) <= after || (filters.item ?? item) !== item) continue;
      yield [
        sortable(place),
        { quarter: close.quarter, date: close.date, item, measure, of, value: decimal(value), unit },
      ];
    }
  },
};
