import type { ItemOf, QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { useCloses } from '../shell/answers';
import { useSession } from '../shell/session';
import { t, wordFor } from '../wording/language';

function closeOut({ account, instrument, long, short }: ItemOf<'valued-positions'>): JSX.Element | false {
  const quantity = Math.min(long, short);
  return quantity > 0 && <CommandButton command="close-out" preset={{ account, instrument, quantity }} />;
}

function useBasis(): string | undefined {
  const date = useCloses().value?.at(-1)?.date;
  return (
    date && t('Lots are as they stand. Prices are those of {date}, and the gain is that day’s.', { date })
  );
}

function Series({
  title,
  query,
}: {
  readonly title: string;
  readonly query: QueryOf<'valued-positions'>;
}): JSX.Element {
  return (
    <ListPanel
      list="valued-positions"
      title={title}
      note={useBasis()}
      query={query}
      fields={['account', 'instrument', 'right', 'strike', 'long', 'short', 'price', 'value', 'gain']}
      empty="No open positions."
      actions={closeOut}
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
      note={useBasis()}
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
        <button type="button" onClick={() => open(group)}>
          {t('Show series')}
        </button>
      )}
    />
  );
}

export function Positions(): JSX.Element {
  return (
    <>
      <Series title="Futures" query={{ type: 'future' }} />
      <PositionGroups title="Options" type="option" />
      <ListPanel list="night-positions" isOptional />
      <ListPanel list="obligations" title="Cash securities" isOptional />
      <ListPanel
        list="swaps"
        query={{ status: 'open' }}
        fields={['account', 'swapId', 'currency', 'start', 'end', 'notional', 'fixedRate', 'paysFixed']}
        isOptional
      />
      <ListPanel list="jgb-otc-obligations" title="OTC JGBs" isOptional />
    </>
  );
}
