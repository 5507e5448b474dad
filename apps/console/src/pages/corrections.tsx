import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton, CommandButtons } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel } from '../parts/panel';
import { Table } from '../parts/table';
import { useSession } from '../shell/session';
import { grouped } from '../wording/figures';
import { t } from '../wording/language';

const CORRECTIONS = [
  'correct-price',
  'correct-final-price',
  'correct-trade',
  'cancel-trade',
  'amend-instrument',
  'amend-security',
  'reverse-confirmation',
  'lift-default',
] as const;

export function Corrections(): JSX.Element {
  const { description } = useSession();
  return (
    <>
      {description.find('commands', 'correct-price') && (
        <Panel
          title="Make a correction"
          note="History is never rewritten. A correction is a new event, and posts the difference."
        >
          <div class="actions wrapping">
            <CommandButtons commands={CORRECTIONS} />
          </div>
        </Panel>
      )}
      {description.find('lists', 'corrections') && (
        <ListPanel
          list="corrections"
          fields={['id', 'date', 'text', 'reason', 'reference']}
          start={{ sort: '-date' }}
          empty="Nothing has been corrected."
        />
      )}
      <ListPanel
        list="correction-differences"
        fields={['correction', 'date', 'account', 'instrument', 'amount', 'instruction']}
        start={{ sort: '-date' }}
      />
      <ListPanel
        list="trade-changes"
        fields={[
          'date',
          'tradeId',
          'account',
          'side',
          'instrument',
          'change',
          'lots',
          'price',
          'otherAccount',
        ]}
        start={{ sort: '-date' }}
      />
    </>
  );
}

type Comparison = ItemOf<'reconciliations'>;

function Unmatched({
  title,
  movements,
}: {
  readonly title: string;
  readonly movements: Comparison['onlyInLedger'];
}): JSX.Element | null {
  if (movements.length === 0) return null;
  return (
    <Panel title={title}>
      <Table
        rows={movements}
        columns={[
          { name: 'date', cell: ({ date }) => date },
          { name: 'instruction', cell: ({ instruction }) => instruction },
          { name: 'reference', cell: ({ reference }) => reference },
          { name: 'amount', isFigure: true, cell: ({ amount }) => grouped(amount) },
        ]}
      />
    </Panel>
  );
}

const COMPARED = ['date', 'book', 'asset', 'stated', 'inLedger', 'difference'] as const;

export function OpenBreaks({ isOptional }: { readonly isOptional?: boolean }): JSX.Element {
  const { show, description } = useSession();
  const open = ({ onlyInStatement, onlyInLedger }: Comparison): void =>
    show(
      t('Unmatched movements'),
      <>
        <Unmatched title="Only in the statement" movements={onlyInStatement} />
        <Unmatched title="Only in the ledger" movements={onlyInLedger} />
      </>,
    );
  return (
    <ListPanel
      list="reconciliations"
      title="Unexplained breaks"
      query={{ status: 'break' }}
      fields={COMPARED}
      empty="No break is open."
      isOptional={isOptional}
      tools={
        description.find('imports', 'statement') && <a href="#upload/statement">{t('Send a statement')}</a>
      }
      actions={(found) => (
        <>
          {found.onlyInStatement.length + found.onlyInLedger.length > 0 && (
            <button type="button" aria-haspopup="dialog" onClick={() => open(found)}>
              {t('Unmatched movements')}
            </button>
          )}
          <CommandButton command="explain-break" preset={{ id: found.id }} />
        </>
      )}
    />
  );
}

export function Breaks(): JSX.Element {
  return (
    <>
      <OpenBreaks />
      <ListPanel
        list="reconciliations"
        fields={[...COMPARED, 'status', 'reason']}
        start={{ sort: '-date' }}
        empty="No statement has been compared yet."
      />
    </>
  );
}
