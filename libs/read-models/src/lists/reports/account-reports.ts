import { fields } from '@seisan/clearing';
import { Field, is, type IsoDate } from '@seisan/kernel';
import { type List, mayHold, type Selection } from '../../list';
import { accounts } from '../house/membership';
import { type Close, Moment } from '../house/moment';
import { PositionValue } from '../house/position-value';
import { LINE_VIEWS } from '../product-lines';
import { AccountReport, reportsOf } from './account-report';
import { quarter } from './quarter';

const BY_HOLDER = { participant: fields.participantId, account: fields.accountId };

type Holder = Parameters<typeof reportsOf>[2];

/** Works out the items of one account at a time, from where the page starts. The reader sees those it held then. */
function* byAccount<Item>(
  close: Close,
  period: string,
  { filters, after, owned }: Selection,
  itemsOf: (holder: Holder) => (readonly [key: string, item: Item])[],
): Generator<readonly [string, Item]> {
  if (`${period} ~` < after) return;
  for (const holder of close.all(accounts, { participant: filters.participant }, owned)) {
    const prefix = `${period} ${holder.account} `;
    if ((filters.account ?? holder.account) !== holder.account || `${prefix}~` < after) continue;
    for (const [key, item] of itemsOf(holder)) if (prefix + key > after) yield [prefix + key, item];
  }
}

export const dailyReports: List<AccountReport> = {
  name: 'daily-reports',
  summary: "Each account's contracts, margin and settlement at each close (IRS-H-47-4)",
  item: AccountReport,
  audience: 'owners',
  filters: { date: is.date, ...BY_HOLDER },
  *select(tables, selection) {
    for (const close of new Moment(tables, selection.asOf).closes()) {
      if ((selection.filters.date ?? close.date) !== close.date || !mayHold(selection, 'date', close.date))
        continue;
      yield* byAccount(close, close.date, selection, (holder) =>
        reportsOf(close, [close.date], holder).map((report) => [report.currency, report] as const),
      );
    }
  },
};

class QuarterlyReport extends AccountReport {
  @Field(quarter) quarter!: string;
  @Field(is.date, 'The first close that it covers.') from!: IsoDate;
}

export const quarterlyReports: List<QuarterlyReport> = {
  name: 'quarterly-reports',
  summary:
    "Each account's contracts and margin at a quarter's last close so far, with the quarter's variation and settlement",
  item: QuarterlyReport,
  audience: 'owners',
  filters: { quarter, ...BY_HOLDER },
  *select(tables, selection) {
    const closes = new Moment(tables, selection.asOf).closes();
    for (const [name, last] of new Map(closes.map((close) => [close.quarter, close]))) {
      if ((selection.filters.quarter ?? name) !== name) continue;
      const days = closes.filter((close) => close.quarter === name).map(({ date }) => date);
      const period = { quarter: name, from: days[0] ?? last.date };
      yield* byAccount(last, name, selection, (holder) =>
        reportsOf(last, days, holder).map((report) => [report.currency, { ...period, ...report }] as const),
      );
    }
  },
};

export const positionValues: List<PositionValue> = {
  name: 'position-values',
  summary: 'The notional and market value of each position at the last close',
  item: PositionValue,
  audience: 'owners',
  filters: BY_HOLDER,
  *select(tables, selection) {
    const close = new Moment(tables, selection.asOf).closes().at(-1);
    if (!close) return;
    yield* byAccount(close, close.date, selection, ({ account }) =>
      LINE_VIEWS.flatMap((line) => line.positionValues(close, account)),
    );
  },
};
