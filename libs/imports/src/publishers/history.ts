import { type CalendarDifference, Close, fields, MAX_CLOSES_PER_COMMAND } from '@seisan/clearing';
import {
  type DailyCloses,
  readDailyCloses,
  readDailySeries,
  seriesHeadings,
  Unreadable,
} from '@seisan/formats';
import {
  big,
  chunksOf,
  entryOf,
  is,
  isBusinessDay,
  type IsoDate,
  known,
  Optional,
  SATURDAY,
  SUNDAY,
  weekdayOf,
} from '@seisan/kernel';
import { type LedgerAccess, openBusinessDay } from '../ledger';
import { FileOptions, scale } from '../options';
import { inSharesOfLastDay, warningsOfSplits } from './adjusted-closes';
import { checkedRow } from '../checked-row';
import { canSplit, isForeign, seriesHeaded, seriesInFile } from './series-names';
import { reviewSeries, type SeriesCalendar } from './series-review';

const CALENDARS = ['tokyo', 'foreign'] as const;

export class HistoryOptions extends FileOptions {
  @Optional(fields.underlyingId, "The series, such as NK225, unless the file's name or a heading says.")
  underlying?: string;

  @Optional(is.text(200), 'The heading of the column to read, if it is not a close, a value or a price.')
  column?: string;

  @Optional(is.date, 'The last date to read. The open business day unless given.')
  date?: IsoDate;

  @Optional(is.oneOf(CALENDARS), 'Whose business days to expect: tokyo or foreign.')
  calendar?: (typeof CALENDARS)[number];

  @Optional(scale, 'What the closes are in, if the file states a unit: 1000 for thousands, or 1.')
  unit?: number;

  @Optional(is.text(4096), "The file's name, which may say what series it holds.")
  file?: string;
}

interface Contents {
  /** By underlying. */
  readonly series: ReadonlyMap<string, DailyCloses>;
  readonly unreadColumns: readonly string[];
}

const quoted = (headings: readonly string[]): string => headings.map((heading) => `"${heading}"`).join(', ');

function oneSeries(bytes: Buffer, { underlying, column, file, unit }: HistoryOptions): Contents {
  const closes = readDailyCloses(bytes, column, unit);
  // A file's name speaks for its close, and not for whichever other column is picked.
  const ofClose = (): string | undefined => seriesHeaded(closes.ticker ?? '') ?? seriesInFile(file ?? '');
  const name = underlying ?? (column === undefined ? ofClose() : seriesHeaded(column));
  if (name === undefined)
    throw new Unreadable('Nothing says which series this is. Name it with --underlying.');
  return { series: new Map([[name, closes]]), unreadColumns: [] };
}

function contentsOf(bytes: Buffer, options: HistoryOptions): Contents {
  const headings = options.column === undefined ? seriesHeadings(bytes) : undefined;
  if (!headings) return oneSeries(bytes, options);

  const { underlying } = options;
  const byName = new Map<string, string>();
  for (const heading of headings) {
    const name = heading === underlying ? heading : seriesHeaded(heading);
    if (name === undefined || name !== (underlying ?? name)) continue;
    const rival = byName.get(name);
    if (rival !== undefined)
      throw new Unreadable(`${quoted([rival, heading])} both hold ${name}. Pick one with --column.`);
    byName.set(name, heading);
  }
  const [only, another] = headings;
  const isUnnamed = only !== undefined && another === undefined && seriesHeaded(only) === undefined;
  if (isUnnamed && underlying !== undefined) byName.set(underlying, only);
  if (byName.size === 0) {
    throw new Unreadable(`No column is headed as a close. Pick one of ${quoted(headings)} with --column.`);
  }
  const read = [...byName.values()];
  const series = readDailySeries(bytes, read, options.unit);
  return {
    series: new Map([...byName.keys()].map((name, place) => [name, known(series[place], name)])),
    unreadColumns: underlying === undefined ? headings.filter((heading) => !read.includes(heading)) : [],
  };
}

/** Easter and Christmas close a market for two weekdays together. */
const ABROAD: SeriesCalendar = {
  isOpen: (date) => weekdayOf(date) !== SATURDAY && weekdayOf(date) !== SUNDAY,
  unknownHolidays: 2,
};

async function tokyoCalendar(ledger: LedgerAccess): Promise<SeriesCalendar> {
  const days = new Map<IsoDate, boolean>();
  for (const { date, open } of await ledger.all<CalendarDifference>('calendar-changes')) days.set(date, open);
  for (const { date } of await ledger.all<{ date: IsoDate }>('closures')) days.set(date, false);
  return { isOpen: (date) => entryOf(days, date, () => isBusinessDay(date)), unknownHolidays: 0 };
}

/** Returns its report, a line at a time. */
export async function importHistory(
  ledger: LedgerAccess,
  bytes: Buffer,
  options: HistoryOptions,
): Promise<string[]> {
  const { series, unreadColumns } = contentsOf(bytes, options);
  const businessDate = await openBusinessDay(ledger);
  const through = options.date !== undefined && options.date < businessDate ? options.date : businessDate;
  const calendars = { tokyo: await tokyoCalendar(ledger), foreign: ABROAD };

  const type = is.objectOf(Close);
  const report: string[] = [];
  const bodies = [...series].flatMap(([underlying, daily]) => {
    const calendar = calendars[options.calendar ?? (isForeign(underlying) ? 'foreign' : 'tokyo')];
    const { closes: due, remarks } = reviewSeries(daily, through, calendar);
    const closes = inSharesOfLastDay(due);
    if (canSplit(underlying)) remarks.push(...warningsOfSplits(closes));
    const [first, last] = [closes[0], closes.at(-1)];
    const span = first && last ? `, from ${first.date} to ${last.date}` : '';
    report.push(
      `${options.dryRun ? 'Read' : 'Recorded'} ${closes.length} closes of ${underlying}${span}.`,
      ...remarks.map((line) => `  ${line}`),
    );
    const checked = closes.map(({ line, date, price }) => checkedRow(type, line, { date, price }));
    return chunksOf(checked, MAX_CLOSES_PER_COMMAND).map((chunk) => ({ underlying, closes: chunk }));
  });
  if (bodies.length === 0) throw new Unreadable(`The file has no close on or before ${through}.`);

  // Only the ledger knows whether a series may go below zero, so it is asked before anything is recorded.
  for (const { underlying, closes } of bodies) {
    const doubtful = closes.find(({ price }) => big(price).lte(0));
    if (doubtful) await ledger.send('record-history', { underlying, closes: [doubtful] }, { dryRun: true });
  }
  for (const body of bodies) await ledger.send('record-history', body, { dryRun: options.dryRun });
  if (unreadColumns.length > 0)
    report.push(`Passed over ${quoted(unreadColumns)}: name each with --column and --underlying.`);
  return report;
}
