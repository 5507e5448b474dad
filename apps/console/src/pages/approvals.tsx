import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton, CommandButtons } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import type { Column } from '../parts/table';
import { Value } from '../parts/value';
import { inputOf } from '../shell/description';
import { useSession } from '../shell/session';
import { t } from '../wording/language';

type Request = ItemOf<'approvals'>;

/** As its own form would show it, since the approver is answering for every field. */
function Body({ request: { command, body } }: { readonly request: Request }): JSX.Element {
  const schema = inputOf(useSession().description.find('commands', command), body as object);
  return (
    <div class="prose">
      <Value value={body} schema={schema} />
    </div>
  );
}

const BODY: Column<Request> = { name: 'body', cell: (request) => <Body request={request} /> };

/** The price itself is left blank, since the one that was sent is in doubt. */
function Replacement({
  doubt: { sort, instrument, date },
}: {
  readonly doubt: ItemOf<'doubted-prices'>;
}): JSX.Element {
  if (sort === 'settlement')
    return (
      <CommandButton command="record-prices" title="Replace" preset={{ date, prices: [{ instrument }] }} />
    );
  if (sort === 'close')
    return (
      <CommandButton
        command="record-prices"
        title="Replace"
        preset={{ date, underlyings: [{ underlying: instrument }] }}
      />
    );
  return (
    <CommandButton command="record-final-price" title="Replace" preset={{ date, underlying: instrument }} />
  );
}

export function WaitingForApproval({ isOptional }: { readonly isOptional?: boolean }): JSX.Element {
  const { id, user = id } = useSession().caller;
  const answers = ({ request, requestedBy }: Request): JSX.Element => (
    <>
      {requestedBy === user ? (
        <span class="note">{t('Yours: another user must approve it.')}</span>
      ) : (
        <CommandButton command="approve-request" title="Approve" preset={{ request }} isPrimary />
      )}
      <CommandButton command="decline-request" title="Decline" preset={{ request }} />
    </>
  );
  return (
    <>
      <ListPanel
        list="approvals"
        title="Waiting for a second user"
        query={{ status: 'waiting' }}
        fields={['command', BODY, 'requestedBy', 'requestedAt']}
        empty="No request is waiting."
        isOptional={isOptional}
        actions={answers}
      />
      <ListPanel
        list="deposit-notices"
        title="Deposits not yet confirmed"
        query={{ status: 'waiting' }}
        fields={['date', 'account', 'purpose', 'asset', 'amount', 'reference']}
        actions={({ account, reference }) => (
          <CommandButtons commands={['confirm-deposit', 'decline-deposit']} preset={{ account, reference }} />
        )}
        isOptional
      />
      <ListPanel
        list="doubted-prices"
        query={{ status: 'doubted' }}
        fields={['date', 'instrument', 'sort', 'price', 'last']}
        actions={(doubt) => (
          <>
            <CommandButton command="accept-price" preset={doubt} />
            <Replacement doubt={doubt} />
          </>
        )}
        isOptional
      />
      <ListPanel
        list="transfers"
        title="Transfers to approve"
        query={{ status: 'accepted' }}
        fields={['transfer', 'instrument', 'side', 'quantity', 'from', 'to']}
        actions={({ transfer }) => (
          <CommandButtons commands={['approve-transfer', 'refuse-transfer']} preset={{ transfer }} />
        )}
        isOptional
      />
      <ListPanel
        list="applications"
        query={{ status: 'applied' }}
        fields={['participant', 'kind', 'qualifications', 'appliedOn']}
        actions={({ participant, kind }) => (
          <CommandButtons
            commands={[kind === 'leave' ? 'approve-leaving' : 'approve-application', 'refuse-application']}
            preset={{ participant }}
          />
        )}
        isOptional
      />
      <ListPanel
        list="defaults"
        title="Proposed defaults"
        query={{ status: 'proposed' }}
        fields={['participant', 'reason', 'reference', 'proposedBy']}
        actions={({ participant }) => (
          <CommandButtons commands={['approve-default', 'withdraw-default']} preset={{ participant }} />
        )}
        isOptional
      />
    </>
  );
}

export function Approvals(): JSX.Element {
  return (
    <>
      <WaitingForApproval />
      <ListPanel
        list="approvals"
        title="Every request"
        fields={['date', 'command', BODY, 'requestedBy', 'status', 'answeredBy', 'reason']}
        start={{ sort: '-date' }}
      />
    </>
  );
}
