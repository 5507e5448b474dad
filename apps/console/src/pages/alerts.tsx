import type { CommandName, ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton, CommandButtons } from '../parts/forms';
import type { Layout } from '../parts/items';
import { ListPanel } from '../parts/list-panel';
import { Sentence } from '../parts/sentence';
import { SHORT_PAGE_ROWS } from '../parts/table';
import { useSession } from '../shell/session';
import { t, wordFor } from '../wording/language';
import { isOwedByHouse } from './dues';

type Alert = ItemOf<'alerts'>;

const MISSED_DEADLINES: readonly Alert['kind'][] = [
  'payment-overdue',
  'securities-overdue',
  'margin-call-overdue',
];

const COMMANDS_OF_KIND: Partial<Record<Alert['kind'], readonly CommandName[]>> = {
  'clock-jumped': ['accept-clock'],
  'close-failed': ['retry-work', 'set-aside-work'],
  'close-unit-set-aside': ['review-alert'],
  'journal-rolled-back': ['review-journal-loss'],
  'journal-truncated': ['review-journal-loss'],
  'signing-key-unendorsed': ['review-alert'],
};

/** Where an alert that needs more than one command is dealt with. */
const PAGE_OF_KIND: Partial<Record<Alert['kind'], string>> = {
  'reconciliation-break': '#breaks',
  'price-out-of-range': '#approvals',
  'margin-breach': '#margin',
  'timetable-waiting': '#timetable',
};

function Matter({ alert }: { readonly alert: Alert }): JSX.Element {
  const { kind, replacedBy } = alert;
  const owed =
    kind === 'payment-overdue'
      ? t('The clearing house has not paid')
      : t('The clearing house has not delivered');
  return (
    <div class="prose">
      <b>{isOwedByHouse(alert) ? owed : wordFor(kind)}</b>
      {replacedBy && alert.status === 'open' && (
        <p class="note">{t('Still unmet, and called again as {call}.', { call: replacedBy })}</p>
      )}
      <Sentence message={alert} />
    </div>
  );
}

/** A default is offered only where it is the participant that has missed a deadline. */
function remedyFor(alert: Alert): JSX.Element | false {
  const { about, kind, participant } = alert;
  if (isOwedByHouse(alert))
    return <CommandButton command="confirm-settlement" preset={{ instruction: about }} />;
  if (MISSED_DEADLINES.includes(kind))
    return <CommandButton command="declare-default" preset={{ participant }} />;
  const [page, commands] = [PAGE_OF_KIND[kind], COMMANDS_OF_KIND[kind]];
  if (commands)
    return <CommandButtons commands={commands} preset={{ about, ...(alert.figures as object) }} />;
  return page !== undefined && <a href={page}>{t('Go there')}</a>;
}

const FIELDS: Layout<'alerts'>['fields'] = [
  { name: 'kind', cell: (alert) => <Matter alert={alert} /> },
  'participant',
  'about',
  'amount',
  'currency',
  'instrument',
  'quantity',
  'deadline',
];

export function OpenAlerts({ isOptional }: { readonly isOptional?: boolean }): JSX.Element {
  const isOperator = useSession().caller.role === 'operator';
  return (
    <ListPanel
      list="alerts"
      title="Open alerts"
      query={{ status: 'open' }}
      fields={FIELDS}
      empty="No alert is open."
      isOptional={isOptional}
      pageRows={isOptional ? SHORT_PAGE_ROWS : undefined}
      actions={isOperator ? remedyFor : undefined}
    />
  );
}

export function AlertsOfKind({
  title,
  kind,
}: {
  readonly title: string;
  readonly kind: Alert['kind'];
}): JSX.Element {
  return (
    <ListPanel list="alerts" title={title} query={{ kind, status: 'open' }} fields={FIELDS} isOptional />
  );
}

export function Alerts(): JSX.Element {
  return (
    <>
      <OpenAlerts />
      <ListPanel
        list="alerts"
        title="Cleared alerts"
        note="An alert clears when its cause is dealt with. A defaulter’s unpaid amounts pass to its default, and were not paid."
        query={{ status: 'cleared' }}
        fields={FIELDS}
        start={{ sort: '-raisedAt' }}
      />
    </>
  );
}
