import type { ItemOf, QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { useCloses } from '../shell/answers';
import { useSession } from '../shell/session';
import { t, wordFor } from '../wording/language';
import { useOwnAccounts } from './give-ups';

export const SWAP_FIELDS = [
  'account',
  'swapId',
  'currency',
  'start',
  'end',
  'notional',
  'fixedRate',
  'paysFixed',
] as const;

export const signsNote = (): string =>
  t('A negative figure is for the account to deliver or pay, and a positive one for it to receive.');

function actionsOn({ account, instrument, long, short }: ItemOf<'valued-positions'>): JSX.Element | false {
  const [both, quantity] = [Math.min(long, short), Math.max(long, short)];
  const side = long >= short ? 'buy' : 'sell';
  return (
    quantity > 0 && (
      <>
        <CommandButton
          command="request-transfer"
          title="Transfer"
          preset={{ from: account, instrument, side, quantity }}
        />
        {both > 0 && <CommandButton command="close-out" preset={{ account, instrument, quantity: both }} />}
      </>
    )
  );
}

/** The headings name the day, so that its figures cannot be taken for those of the day that is open. */
function useBasis(): { note?: string; headings?: Record<string, string> } {
  const date = useCloses().value?.at(-1)?.date;
  if (!date) return {};
  return {
    note: t(
      'Lots are as they stand now. Prices and gains are those of the last close, so today’s trades have no gain yet.',
    ),
    headings: { price: t('Price on {date}', { date }), gain: t('Gain on {date}', { date }) },
  };
}

function Series({
  title,
  query,
}: {
  readonly title: string;
  readonly query: QueryOf<'valued-positions'>;
}): JSX.Element {
  const mayAct = useSession().description.find('commands', 'close-out');
  return (
    <ListPanel
      list="valued-positions"
      title={title}
      {...useBasis()}
      query={query}
      fields={[
        ...(query.account ? [] : (['account'] as const)),
        'instrument',
        'right',
        'strike',
        'long',
        'short',
        'price',
        'value',
        'gain',
      ]}
      empty="No open positions."
      actions={mayAct ? actionsOn : undefined}
    />
  );
}

type GroupsProps = { readonly title: string } & QueryOf<'position-groups'>;

export function PositionGroups({ title, ...query }: GroupsProps): JSX.Element {
  const { show } = useSession();
  const open = ({ account, underlying, type, month }: ItemOf<'position-groups'>): void =>
    show(
      [account, underlying, wordFor(type), month].join(' · '),
      <Series title="Series" query={{ account, underlying, type, month }} />,
    );
  return (
    <ListPanel
      list="position-groups"
      title={title}
      {...useBasis()}
      query={query}
      fields={[
        'account',
        'underlying',
        ...(query.type ? [] : (['type'] as const)),
        'month',
        'series',
        'long',
        'short',
        'value',
        'gain',
      ]}
      empty="No open positions."
      actions={(group) => (
        <button type="button" aria-haspopup="dialog" onClick={() => open(group)}>
          {t('Show series')}
        </button>
      )}
    />
  );
}

function Transfers(): JSX.Element {
  const isOwn = useOwnAccounts();
  return (
    <ListPanel
      list="transfers"
      fields={['transfer', 'instrument', 'side', 'quantity', 'from', 'to', 'status']}
      actions={({ transfer, from, status }) =>
        (status === 'requested' || status === 'accepted') &&
        isOwn(from) && <CommandButton command="withdraw-transfer" preset={{ transfer }} />
      }
      isOptional
    />
  );
}

export function Positions(): JSX.Element {
  return (
    <>
      <Series title="Futures" query={{ type: 'future' }} />
      <PositionGroups title="Options" type="option" />
      <Transfers />
      <ListPanel list="night-positions" isOptional />
      <ListPanel list="obligations" title="Cash securities" note={signsNote()} isOptional />
      <ListPanel list="swaps" query={{ status: 'open' }} fields={SWAP_FIELDS} isOptional />
      <ListPanel list="jgb-otc-obligations" title="OTC JGBs" note={signsNote()} isOptional />
    </>
  );
}
