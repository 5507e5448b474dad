import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ItemsPanel, ListPanel } from '../parts/list-panel';
import { Failure, Loading } from '../parts/states';
import { Value } from '../parts/value';
import { useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { t } from '../wording/language';

const FIELDS = ['tradeId', 'side', 'instrument', 'quantity', 'price', 'from', 'to', 'openUntil'] as const;

export function useOwnAccounts(): (account: string) => boolean {
  const own = new Set(useList('accounts').value?.map(({ account }) => account));
  return (account) => own.has(account);
}

export function Inbox({
  title,
  isOptional,
}: {
  readonly title: string;
  readonly isOptional?: boolean;
}): JSX.Element | null {
  const [own, pending] = [useList('accounts'), useList('give-ups', { status: 'pending' })];
  const failed = [own, pending].find(({ error }) => error);
  if (failed?.error) return <Failure error={failed.error} retry={failed.retry} />;
  if (!own.value || !pending.value) return isOptional ? null : <Loading />;
  const accounts = new Set(own.value.map(({ account }) => account));
  return (
    <ItemsPanel
      list="give-ups"
      title={title}
      rows={pending.value.filter(({ to }) => accounts.has(to))}
      fields={FIELDS}
      empty="No give-up is waiting for you."
      isOptional={isOptional}
      actions={(giveUp) => (
        <>
          <CommandButton command="take-up" preset={giveUp} isPrimary />
          <CommandButton command="decline-give-up" title="Decline" preset={giveUp} />
        </>
      )}
    />
  );
}

/** Which of the firm's accounts other firms can pick, and which of theirs it can. */
function Directory(): JSX.Element {
  const published = new Set(useList('published-accounts').value?.map(({ account }) => account));
  const [firm] = useList('participants', { participant: useSession().caller.participant }).value ?? [];
  return (
    <div class="pair">
      <ListPanel
        list="accounts"
        title="Your accounts"
        note="Publish an account, and other firms can pick it for a give-up or a transfer. They see only its id and label."
        fields={[
          'account',
          { name: 'published', cell: ({ account }) => <Value value={published.has(account)} /> },
        ]}
        actions={({ account }) =>
          published.has(account) ? (
            <CommandButton command="unpublish-account" preset={{ account }} />
          ) : (
            <CommandButton command="publish-account" preset={{ account, label: firm?.name }} />
          )
        }
      />
      <ListPanel list="published-accounts" isOptional />
    </div>
  );
}

export function GiveUps(): JSX.Element {
  const isOwn = useOwnAccounts();
  const withdrawal = (giveUp: ItemOf<'give-ups'>): JSX.Element | false =>
    giveUp.status === 'pending' &&
    isOwn(giveUp.from) && <CommandButton command="withdraw-give-up" preset={giveUp} />;
  return (
    <>
      <Inbox title="Inbox" />
      <ListPanel
        list="give-ups"
        fields={[...FIELDS, 'status']}
        start={{ sort: '-tradeDate' }}
        tools={<a href="#trades">{t('Choose a trade to give up')}</a>}
        actions={withdrawal}
      />
      <Directory />
    </>
  );
}
