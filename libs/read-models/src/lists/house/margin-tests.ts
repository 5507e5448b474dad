import {
  AccountsVerdict,
  confidence,
  DEFAULT_CONFIDENCE,
  judgeAccounts,
  MarginBreach,
  MarginBreached,
  MarginTested,
} from '@seisan/clearing';
import { add, type Decimal, Field, is, type IsoDate } from '@seisan/kernel';
import type { List } from '../../list';
import { defineView } from '../../view';

export const marginBreaches = defineView({
  name: 'margin-breaches',
  summary: 'Accounts whose positions at a close lost more in the next two days than their margin',
  item: MarginBreach,
  audience: 'owners',
  keyOf: ({ date, account }) => `${date} ${account}`,
  ownersOf: ({ account }) => [account],
  filterBy: ['date', 'account', 'participant'],
  project: (on) => [on(MarginBreached, (rows, breach) => rows.put(breach))],
});

class MarginTestItem {
  @Field(is.date, 'The close at which the losses were measured.') date!: IsoDate;
  @Field(is.date, 'The close at which the margin was set.') marginDate!: IsoDate;
  @Field(is.count, 'Those that had positions then.') accounts!: number;
  @Field(is.count) breaches!: number;
  @Field(is.unsignedDecimal, 'Yen, of the accounts that breached.') margin!: Decimal;
  @Field(is.unsignedDecimal, 'Likewise.') loss!: Decimal;
}

const NO_BREACH = { accounts: 0, breaches: 0, margin: '0', loss: '0' };

export const marginTests = defineView({
  name: 'margin-tests',
  summary: "Each close's test of the margin that was set two closes before",
  item: MarginTestItem,
  audience: 'confidential',
  keyOf: ({ date }) => date,
  filterBy: ['date'],
  project: (on) => [
    on(MarginBreached, (rows, { date, marginDate, margin, loss }) => {
      const day = rows.get(date) ?? { date, marginDate, ...NO_BREACH };
      rows.put({
        ...day,
        breaches: day.breaches + 1,
        margin: add(day.margin, margin),
        loss: add(day.loss, loss),
      });
    }),
    on(MarginTested, (rows, { date, tested }) => {
      if (tested) rows.put({ date, ...NO_BREACH, ...rows.get(date), ...tested });
    }),
  ],
});

class MarginVerdictItem extends AccountsVerdict {
  @Field(is.date, 'The first close that made a test.') from!: IsoDate;
  @Field(is.date, 'The last.') to!: IsoDate;
}

export const marginVerdict: List<MarginVerdictItem> = {
  name: 'margin-verdict',
  summary: 'Whether the tests of margin between two dates bear out the cover that is promised',
  item: MarginVerdictItem,
  audience: 'confidential',
  filters: { from: is.date, to: is.date, confidence },
  *select(tables, { filters, asOf, after }) {
    const {
      from = '',
      to = '9999',
      confidence: target = DEFAULT_CONFIDENCE,
    } = filters as Partial<Record<string, string>>;
    const days = Array.from(
      tables.rowsOf(marginTests).select({ filters: {}, asOf, after: '' }),
      ([, day]) => day,
    ).filter(({ date, accounts }) => from <= date && date <= to && accounts > 0);
    const [first, last] = [days[0], days.at(-1)];
    if (!first || !last || after !== '') return;
    const tested = days.map(({ accounts, breaches }) => ({ trials: accounts, breaches }));
    yield ['all', { from: first.date, to: last.date, ...judgeAccounts(tested, target) }];
  },
};
