import { fields, MarginCalled, YEN } from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { add, type Decimal, is, isEvent, type IsoDate, negate } from '@seisan/kernel';
import { rangeIn } from '../../browsing/date-range';
import type { List } from '../../list';
import type { Filters } from '../../tables/rows';
import { Tables } from '../../tables/tables';
import { sortable } from '../../view';
import { collateral } from '../house/collateral';
import { accounts, participants } from '../house/membership';
import { Close, Moment } from '../house/moment';
import { type Entry, isOnStatement, movementsIn, StatementLine } from './statement-lines';

const hasMerged = (moment: Moment, participant: string): boolean =>
  moment.get(participants, participant)?.successor !== undefined;

/** The firm's own id, its accounts' and those of firms that have merged into it. No balance is on two statements. */
function ownersAt(moment: Moment, participant: string): Set<string> {
  if (hasMerged(moment, participant)) return new Set();
  const own = new Set([participant]);
  return new Set([
    participant,
    ...moment.all(accounts, {}, own).map(({ account }) => account),
    ...moment.all(participants, {}, own).map((each) => each.participant),
  ]);
}

function balanceAt(tables: Tables, position: number, owners: Iterable<string>): Decimal {
  const held = [...owners].flatMap((owner) => [...tables.balances.of(owner, '', position, YEN)]);
  return held.reduce(
    (total, { book, asset, amount }) => (isOnStatement(book, asset) ? add(total, amount) : total),
    '0',
  );
}

function forInformation(
  close: Moment,
  events: readonly RecordedEvent[],
  owners: ReadonlySet<string>,
): Entry[] {
  const calls = events.flatMap((event): Entry[] => {
    if (!isEvent(event, MarginCalled) || !owners.has(event.data.account)) return [];
    const { account, id: about, amount } = event.data;
    return [{ section: 'calls', account, about, amount: negate(amount) }];
  });
  const held = close
    .all(collateral, {}, owners)
    .filter(({ asset }) => asset !== YEN)
    .map(({ account, asset: about, quantity, value: amount }): Entry => ({
      section: 'securities-held',
      account,
      about,
      quantity,
      amount,
    }));
  return [...calls, ...held];
}

/** The closing balance is read from the books, and not summed from the lines, so the two check each other. */
function statementOf(tables: Tables, start: number, close: Close, participant: string): StatementLine[] {
  const [before, owners] = [ownersAt(new Moment(tables, start), participant), ownersAt(close, participant)];
  const streams = [...owners].flatMap((id) => [`account:${id}`, `participant:${id}`]);
  const calls: RecordedEvent[] = [];
  function* events(): Generator<RecordedEvent> {
    for (const event of tables.streams.events([streams], start + 1, close.position)) {
      if (isEvent(event, MarginCalled)) calls.push(event);
      yield event;
    }
  }
  const opening = balanceAt(tables, start, before);
  const moved = add(balanceAt(tables, start, owners), negate(opening));
  const entries: Entry[] = [
    { section: 'opening', amount: opening },
    ...(moved === '0' ? [] : [{ section: 'accounts-moved', amount: moved } as const]),
    ...movementsIn(events(), owners),
  ];
  const heading = { date: close.date, participant };
  const closing = balanceAt(tables, close.position, owners);
  let balance = '0';
  return [
    ...entries.map((entry) => ({ ...heading, ...entry, balance: (balance = add(balance, entry.amount)) })),
    { ...heading, section: 'closing', amount: closing, balance: closing },
    ...forInformation(close, calls, owners).map((entry) => ({ ...heading, ...entry })),
  ];
}

function daysWanted(filters: Filters, closes: readonly Close[]): (day: IsoDate) => boolean {
  const { date, from, to } = filters;
  const isInRange = rangeIn(filters);
  const only = date ?? ((from ?? to) === undefined ? closes.at(-1)?.date : undefined);
  return (day) => (only ?? day) === day && isInRange(day);
}

export const statements: List<StatementLine> = {
  name: 'statements',
  summary:
    "Each participant's yen from one close to the next, a line at a time; unless a date is named, the latest day's",
  item: StatementLine,
  audience: 'owners',
  heavy: true,
  filters: { date: is.date, from: is.date, to: is.date, participant: fields.participantId },
  *select(tables, { filters, asOf, after, participant: reader }) {
    const closes = new Moment(tables, asOf).closes();
    const isWanted = daysWanted(filters, closes);
    for (const [place, close] of closes.entries()) {
      if (!isWanted(close.date) || `${close.date} ~` < after) continue;
      const start = new Moment(tables, closes[place - 1]?.position ?? 0);
      const firms =
        reader === undefined ? close.all(participants).map(({ participant }) => participant) : [reader];
      for (const firm of firms) {
        const heading = `${close.date} ${firm}`;
        if ((filters.participant ?? firm) !== firm || `${heading} ~` < after || hasMerged(start, firm))
          continue;
        for (const [index, line] of statementOf(tables, start.position, close, firm).entries()) {
          const key = `${heading} ${sortable(index)}`;
          if (key > after) yield [key, line];
        }
      }
    }
  },
};
