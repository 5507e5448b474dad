import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ItemsPanel, ListPanel } from '../parts/list-panel';
import { Failure, Loading } from '../parts/states';
import { useList } from '../shell/answers';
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
    </>
  );
}
