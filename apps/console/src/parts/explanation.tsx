import type { ItemOf, ListName, Page, QueryOf } from '@seisan/typed-client';
import type { ComponentChildren, JSX } from 'preact';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped } from '../wording/figures';
import { bookName, label, listName, t } from '../wording/language';
import { EventLine, Events } from './events';
import { PAGE_ROWS, Pages, Table, usePaging } from './table';

export type Row = Readonly<Record<string, unknown>>;

type Sum = { readonly instruction: string } | QueryOf<'explain-balance'>;
type Source = { readonly sum: Sum } | { readonly events: QueryOf<'events'> };

/** The events that set a list's figures, where one type does. */
const SET_BY: Partial<Record<ListName, QueryOf<'events'>['type']>> = {
  'margin-explanations': 'MarginAssessed',
  'margin-calls': 'MarginCalled',
  'clearing-funds': 'ClearingFundSized',
  'fund-requirements': 'FundRequirementSet',
  'default-charges': 'LossCharged',
  defaults: 'LossDetermined',
};

const SUBJECT_FIELDS = ['tradeId', 'account', 'participant', 'instrument', 'underlying', 'asset'];

/** A figure that is a sum of postings leads to exactly those. Any other leads to the stream that it came from. */
function sourceOf(list: ListName, row: Row, field: string): Source | undefined {
  const { id, account, owner, asset, book, instrument, purpose } = row as Partial<Record<string, string>>;
  if (list === 'settlement-instructions' && id && field === 'amount') return { sum: { instruction: id } };
  if (list === 'balances' || list === 'trial-balance') return { sum: { owner, asset, book } };
  if (list === 'position-groups' || (list === 'valued-positions' && field !== 'long' && field !== 'short'))
    return undefined;
  if (list === 'positions' || list === 'valued-positions')
    return { sum: { owner: account, asset: instrument, book: field } };
  if (list === 'collateral' && field === 'quantity')
    return { sum: { owner: account, asset, book: `collateral:${purpose ?? ''}` } };
  if (typeof row.position === 'number') return { events: { from: row.position, limit: 1 } };
  // A drill's figures are made up, and no event is behind them.
  if (list === 'drills' || list.endsWith('stress-tests')) return undefined;
  const type = field === 'recovered' ? 'RecoveryRecorded' : SET_BY[list];
  const subject = SUBJECT_FIELDS.map((name) => row[name]).find(
    (value): value is string => typeof value === 'string' && value !== 'CCP',
  );
  return (type ?? subject) ? { events: { type, subject } } : undefined;
}

function RunningTotal({ sum }: { readonly sum: Sum }): JSX.Element {
  const { client, asOf } = useSession();
  const paging = usePaging([sum, asOf]);
  const page = useView(
    (moment): Promise<Page<ItemOf<'explain-balance'>>> => {
      const query = { ...sum, ...moment, cursor: paging.cursor, limit: PAGE_ROWS };
      return client.page('instruction' in sum ? 'explain-instruction' : 'explain-balance', query);
    },
    [sum, paging.cursor],
  );
  return (
    <Pages answer={page} paging={paging} empty="No events.">
      {(rows) => (
        <Table
          rows={rows}
          columns={[
            {
              name: 'event',
              cell: ({ event, position }) => (event ? <EventLine event={event} /> : <code>#{position}</code>),
            },
            { name: 'book', cell: ({ owner, book }) => `${owner} ${bookName(book)}` },
            { name: 'amount', isFigure: true, cell: ({ amount }) => grouped(amount) },
            { name: 'runningTotal', isFigure: true, cell: ({ total }) => <b>{grouped(total)}</b> },
          ]}
        />
      )}
    </Pages>
  );
}

interface AmountProps {
  readonly list: ListName;
  readonly row: Row;
  readonly field: string;
  readonly children: ComponentChildren;
}

/** An amount that opens on the events behind it. */
export function Amount({ list, row, field, children }: AmountProps): JSX.Element {
  const { show, description } = useSession();
  const source = description.find('lists', 'events') && sourceOf(list, row, field);
  // A short position's value is negative, and is no loss.
  const isNegative = field !== 'value' && typeof row[field] === 'string' && row[field].startsWith('-');
  if (!source) return <span class={isNegative ? 'negative' : undefined}>{children}</span>;
  const explain = (): void =>
    show(
      t('The events behind this amount'),
      <>
        <div class="lead">
          <span class="note">
            {listName(list)} · {label(field)}
          </span>
          {children}
        </div>
        {'sum' in source ? <RunningTotal sum={source.sum} /> : <Events query={source.events} />}
      </>,
    );
  return (
    <button
      type="button"
      class={isNegative ? 'amount negative' : 'amount'}
      title={t('The events behind this amount')}
      aria-haspopup="dialog"
      onClick={explain}
    >
      {children}
    </button>
  );
}
