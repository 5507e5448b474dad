import { type BlockReply, type Outcome, sendAsBlock } from './blocks';
import {
  BadRow,
  doubtAbout,
  isRemark,
  type Progress,
  refuseUnlessScaled,
  type Rewrites,
  type Row,
  scaled,
  type Scales,
  type TableOptions,
  type Source,
  streamTable,
  Unreadable,
  unreadHeadings,
} from '@seisan/formats';
import { type IsoDate, known, reject, OWN_RULE, type RejectionData } from '@seisan/kernel';
import type { ImportKind } from './kinds';
import type { ImportTotals, Reject, RejectedRow } from './report';
import { idsOf, type Renamed } from './series-names';

const MAX_UNREAD_COLUMNS = 50;

/** A row, with the body of its command or the reason that it has none. */
export type Entry = { readonly row: Row<string> } & ({ readonly body: object } | { readonly bad: BadRow });

/** `stated` is the day that the file is said to be for. */
export function checkDay(open: IsoDate, stated: IsoDate | undefined): IsoDate {
  if (stated === undefined || stated === open) return open;
  const detail = `The file is for ${stated}, and the open business day is ${open}.`;
  throw reject('not-the-open-day', OWN_RULE, detail, { date: stated, businessDate: open });
}

function rewritesFor({ measures, spellings }: ImportKind, scales: Scales): Rewrites {
  const rewrites = { ...spellings };
  for (const [key, measure] of Object.entries(measures)) {
    const scale = scales[measure] ?? 1;
    if (scale !== 1) rewrites[key] = (text, row) => scaled(text, scale, row.looksEuropean);
  }
  return rewrites;
}

export function* entriesIn(
  kind: ImportKind,
  source: Source,
  openDay: IsoDate,
  scales: Scales & { readonly date?: IsoDate } = {},
  renamed: readonly Renamed[] = [],
): Generator<Entry | Progress> {
  const rewrites = {
    ...rewritesFor(kind, scales),
    ...(renamed.length > 0 && { instrument: idsOf(renamed) }),
  };
  const onUnit: TableOptions['onUnit'] = (layout, unit) =>
    refuseUnlessScaled(layout, unit, kind.measures, scales);
  const compose = kind.composer(openDay, scales.date !== undefined);
  const entryOf = (row: Row<string>): Entry => {
    try {
      return { row, body: compose({ ...kind.reader.read(row, rewrites) }, row) };
    } catch (error) {
      if (error instanceof BadRow) return { row, bad: error };
      throw error;
    }
  };
  for (const row of streamTable(source, kind.reader.columns, { onUnit })) {
    if (typeof row === 'number') yield row;
    else if (!isRemark(row.cells)) yield entryOf(row);
  }
}

/** Where an import sends its commands and its rejected rows. */
interface Destination {
  readonly batchSize: number;
  send(bodies: readonly object[]): Promise<readonly Outcome[]>;
  /** Sends the body of a `novate-trades`, and throws the `Rejection` if it is refused whole. */
  sendBlock(body: object): Promise<BlockReply>;
  reject(row: Reject): void;
  /** Called between pieces of the file. */
  pause?(progress: Progress, totals: ImportTotals): void;
}

function rejectOf({ reader }: ImportKind, row: Row<string>, why: Omit<RejectedRow, 'line'>): Reject {
  // Values that may have slipped a column are kept out of the columns, or they would be read when sent again.
  const matched = doubtAbout(row) === undefined;
  return {
    rejection: { line: row.line, ...why },
    cells: Object.keys(reader.columns).map((key) => (matched ? row.asWritten(key) : '')),
    unmatched: matched ? undefined : row.cells.join(row.layout.grid.delimiter ?? ','),
  };
}

function reasonFor(
  row: Row<string>,
  { code, detail, rule, errors }: RejectionData,
): Omit<RejectedRow, 'line'> {
  const field = errors?.[0]?.field;
  return { column: field === undefined ? undefined : row.heading(field), code, detail, rule };
}

async function deliver(
  kind: ImportKind,
  bodies: readonly object[],
  destination: Destination,
): Promise<readonly Outcome[]> {
  if (kind.command.name !== 'novate-trade') return destination.send(bodies);
  return (await sendAsBlock(bodies, (block) => destination.sendBlock(block))) ?? destination.send(bodies);
}

/** The one importer. Rows go in the file's order, a batch at a time, and each stands or falls alone. */
export async function importEntries(
  kind: ImportKind,
  entries: Iterable<Entry | Progress>,
  destination: Destination,
): Promise<ImportTotals> {
  const totals: ImportTotals = {
    rows: 0,
    accepted: 0,
    repeated: 0,
    rejected: 0,
    hidden: 0,
    unreadColumns: [],
    position: 0,
  };
  const unread = new Set<string>();
  const waiting: Entry[] = [];

  async function flush(): Promise<void> {
    const batch = waiting.splice(0);
    const bodies = batch.flatMap((entry) => ('body' in entry ? [entry.body] : []));
    const outcomes = bodies.length > 0 ? await deliver(kind, bodies, destination) : [];
    let answered = 0;
    for (const entry of batch) {
      totals.rows++;
      if (entry.row.isHidden) totals.hidden++;
      let why: Omit<RejectedRow, 'line'> | undefined;
      if ('bad' in entry) {
        const { column, problem } = entry.bad;
        why = { column, code: 'unreadable', detail: `${column === undefined ? 'The row ' : ''}${problem}.` };
      } else {
        const { position, rejection } = known(outcomes[answered++], "a row's outcome");
        totals.position = Math.max(totals.position, position);
        if (!rejection) totals.accepted++;
        else if (kind.isRepeat(rejection)) totals.repeated++;
        else why = reasonFor(entry.row, rejection);
      }
      if (!why) continue;
      totals.rejected++;
      destination.reject(rejectOf(kind, entry.row, why));
    }
  }

  let layout: unknown;
  try {
    for (const entry of entries) {
      if (typeof entry === 'number') {
        destination.pause?.(entry, totals);
        continue;
      }
      if (entry.row.layout !== layout && unread.size < MAX_UNREAD_COLUMNS) {
        for (const heading of unreadHeadings(entry.row.layout)) unread.add(heading.slice(0, 200));
      }
      layout = entry.row.layout;
      if (waiting.push(entry) >= destination.batchSize) await flush();
    }
  } catch (error) {
    if (!(error instanceof Unreadable) || totals.rows === 0) throw error;
    throw new Unreadable(
      `${error.message} The first ${totals.rows} rows were dealt with: mend the file and import it again.`,
    );
  }
  await flush();
  return { ...totals, unreadColumns: [...unread].slice(0, MAX_UNREAD_COLUMNS) };
}
