import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Answer } from '../shell/answers';
import { label, t } from '../wording/language';
import { Awaiting } from './states';

export interface Column<Row> {
  readonly name: string;
  /** In place of the name in words. */
  readonly heading?: ComponentChildren;
  readonly isFigure?: boolean;
  readonly cell: (row: Row) => ComponentChildren;
}

export interface Sorting {
  /** A field, with `-` before it for the greatest first. */
  readonly order: string | undefined;
  /** The orders that can be had. */
  readonly orders: readonly string[];
  readonly sortBy: (order: string | undefined) => void;
}

/** Pressing a heading sorts up, then down, then not at all. */
function Heading<Row>({
  column,
  sorting,
}: {
  readonly column: Column<Row>;
  readonly sorting?: Sorting;
}): JSX.Element {
  const { name, isFigure, heading = label(name) } = column;
  const [isUp, isDown] = [sorting?.order === name, sorting?.order === `-${name}`];
  return (
    <th
      scope="col"
      class={isFigure ? 'figure' : undefined}
      aria-sort={isUp ? 'ascending' : isDown ? 'descending' : undefined}
    >
      {sorting?.orders.includes(name) ? (
        <button type="button" onClick={() => sorting.sortBy(isUp ? `-${name}` : isDown ? undefined : name)}>
          {heading}
        </button>
      ) : (
        heading
      )}
    </th>
  );
}

interface TableProps<Row> {
  readonly sorting?: Sorting;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
}

export function Table<Row>({ rows, columns, sorting }: TableProps<Row>): JSX.Element {
  const classOf = ({ isFigure }: Column<Row>): string | undefined => (isFigure ? 'figure' : undefined);
  return (
    <div class="scroll" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading key={column.name} column={column} sorting={sorting} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {columns.map((column) => (
                <td key={column.name} class={classOf(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export const PAGE_ROWS = 50;
/** For a table that would otherwise push the others on its page out of sight. */
export const SHORT_PAGE_ROWS = 10;

interface Paging {
  readonly cursor?: string;
  readonly cursors: readonly string[];
  readonly turnTo: (cursors: readonly string[]) => void;
}

/** A cursor pins its moment, so a new `question` goes back to the first page. */
export function usePaging(question: unknown): Paging {
  const asked = JSON.stringify(question);
  const [turned, setTurned] = useState({ asked, cursors: [] as readonly string[] });
  const cursors = turned.asked === asked ? turned.cursors : [];
  return { cursors, cursor: cursors.at(-1), turnTo: (to) => setTurned({ asked, cursors: to }) };
}

type Page<Row> = Answer<{ readonly items: Row[]; readonly next: string | null }>;

/** A page of rows that are all at hand. */
export function pageOf<Row>(rows: readonly Row[], { cursor }: Paging, pageRows: number): Page<Row> {
  const first = Number(cursor ?? 0);
  const end = first + pageRows;
  return {
    value: { items: rows.slice(first, end), next: end < rows.length ? String(end) : null },
    retry: () => undefined,
  };
}

interface PagesProps<Row> {
  readonly answer: Page<Row>;
  readonly paging: Paging;
  readonly empty?: string;
  readonly children: (rows: Row[]) => ComponentChildren;
}

export function Pages<Row>({
  answer,
  paging: { cursors, turnTo },
  empty,
  children,
}: PagesProps<Row>): JSX.Element {
  const next = answer.value?.next;
  return (
    <>
      <Awaiting answer={{ ...answer, value: answer.value?.items }} empty={empty}>
        {children}
      </Awaiting>
      {(!!next || cursors.length > 0) && (
        <div class="actions">
          <button
            type="button"
            aria-disabled={cursors.length === 0}
            onClick={() => turnTo(cursors.slice(0, -1))}
          >
            {t('Previous')}
          </button>
          <span class="note">{t('Page {page}', { page: cursors.length + 1 })}</span>
          <button type="button" aria-disabled={!next} onClick={() => next && turnTo([...cursors, next])}>
            {t('Next')}
          </button>
        </div>
      )}
    </>
  );
}
