import { type ComponentChildren, Fragment, type JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Answer } from '../shell/answers';
import { label, t } from '../wording/language';
import { useFolding } from './folding';
import { Awaiting } from './states';

export interface Column<Row> {
  readonly name: string;
  /** In place of the name in words. */
  readonly heading?: ComponentChildren;
  readonly isFigure?: boolean;
  /** Beneath a row, such a cell is left out. */
  readonly isBlank?: (row: Row) => boolean;
  readonly cell: (row: Row) => ComponentChildren;
}

export interface Sorting {
  /** A field, with `-` before it for the greatest first. */
  readonly order: string | undefined;
  /** The orders that can be had. */
  readonly orders: readonly string[];
  readonly sortBy: (order: string | undefined) => void;
}

interface HeadingProps<Row> {
  readonly column: Column<Row>;
  readonly sorting?: Sorting;
}

function directionOf<Row>({ column, sorting }: HeadingProps<Row>): 'ascending' | 'descending' | undefined {
  if (sorting?.order === column.name) return 'ascending';
  return sorting?.order === `-${column.name}` ? 'descending' : undefined;
}

/** Pressing a heading sorts up, then down, then not at all. */
function Heading<Row>(props: HeadingProps<Row>): JSX.Element {
  const { column, sorting } = props;
  const { name, heading = label(name) } = column;
  if (!sorting?.orders.includes(name)) return <>{heading}</>;
  const direction = directionOf(props);
  const next = direction === 'ascending' ? `-${name}` : direction ? undefined : name;
  return (
    <button type="button" class={direction} onClick={() => sorting.sortBy(next)}>
      {heading}
    </button>
  );
}

interface TableProps<Row> {
  readonly sorting?: Sorting;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
}

/** The cells that had no room in their row, each with its heading. */
function Folded<Row>({
  row,
  columns,
}: {
  readonly row: Row;
  readonly columns: readonly Column<Row>[];
}): JSX.Element {
  return (
    <dl class="facts">
      {columns.map(({ name, heading = label(name), cell }) => (
        <div key={name}>
          <dt>{heading}</dt>
          <dd>{cell(row)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Table<Row>({ rows, columns, sorting }: TableProps<Row>): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const names = columns.map(({ name }) => name);
  const pinned = names.at(-1) === 'actions' ? 1 : 0;
  const end = columns.length - pinned;
  const folded = columns.slice(end - useFolding(frame, names, pinned), end);
  const inRow = columns.filter((column) => !folded.includes(column));
  const sortable = folded.filter(({ name }) => sorting?.orders.includes(name));
  const classOf = ({ isFigure }: Column<Row>): string | undefined => (isFigure ? 'figure' : undefined);
  const beneath = (content: ComponentChildren): JSX.Element => (
    <tr class="folded">
      <td colSpan={inRow.length}>{content}</td>
    </tr>
  );
  return (
    <div class="scroll" tabIndex={0} ref={frame}>
      <table>
        <thead>
          <tr>
            {inRow.map((column) => (
              <th
                key={column.name}
                scope="col"
                class={classOf(column)}
                aria-sort={directionOf({ column, sorting })}
              >
                <Heading column={column} sorting={sorting} />
              </th>
            ))}
          </tr>
          {sortable.length > 0 &&
            beneath(
              <div class="values">
                {t('Sort by:')}
                {sortable.map((column) => (
                  <Heading key={column.name} column={column} sorting={sorting} />
                ))}
              </div>,
            )}
        </thead>
        <tbody>
          {rows.map((row, index) => {
            const rest = folded.filter(({ isBlank }) => !isBlank?.(row));
            return (
              <Fragment key={index}>
                <tr>
                  {inRow.map((column) => (
                    <td key={column.name} class={classOf(column)}>
                      {column.cell(row)}
                    </td>
                  ))}
                </tr>
                {rest.length > 0 && beneath(<Folded row={row} columns={rest} />)}
              </Fragment>
            );
          })}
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
