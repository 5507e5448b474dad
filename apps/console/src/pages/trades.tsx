import type { CommandName, ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { Events } from '../parts/events';
import { CommandButton } from '../parts/forms';
import { Items } from '../parts/items';
import { ListPanel } from '../parts/list-panel';
import { Panel } from '../parts/panel';
import { Awaiting } from '../parts/states';
import type { Bulk } from '../parts/ticking';
import { useCloses, useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { t, wordFor } from '../wording/language';

type Side = ItemOf<'trades'>;

const FIELDS = [
  'tradeId',
  'tradeDate',
  'account',
  'side',
  'instrument',
  'quantity',
  'price',
  'status',
] as const;

/** Of a future or an option, and still with this account. */
const isManageable = ({ status, settlementDate }: Side): boolean =>
  (status === 'novated' || status === 'corrected') && settlementDate === undefined;

/** Every account's part in a trade that the reader may see, what was done to each, and the events. */
function Story({ trade: { tradeId, market, tradeDate } }: { readonly trade: Side }): JSX.Element {
  const sides = useList('trades', { tradeId, market, tradeDate });
  const isThis = (other: { readonly market: string; readonly tradeDate: string }): boolean =>
    other.market === market && other.tradeDate === tradeDate;
  const changes = useList('trade-changes', { tradeId }).value?.filter(isThis) ?? [];
  const offers = useList('give-ups', { tradeId }).value?.filter(isThis) ?? [];
  return (
    <>
      <Awaiting answer={sides}>{(rows) => <Items list="trades" rows={rows} fields={FIELDS} />}</Awaiting>
      {offers.length > 0 && (
        <Panel title="Give-ups">
          <Items
            list="give-ups"
            rows={offers}
            fields={['side', 'quantity', 'from', 'to', 'openUntil', 'status']}
          />
        </Panel>
      )}
      {changes.length > 0 && (
        <Panel title="What became of it">
          <Items
            list="trade-changes"
            rows={changes.toSorted((a, b) => a.position - b.position)}
            fields={['date', 'account', 'change', 'lots', 'otherAccount', 'price', 'trades']}
          />
        </Panel>
      )}
      <Panel title="Events">
        <Events query={{ subject: `trade:${tradeId}` }} />
      </Panel>
    </>
  );
}

function Actions({ trade }: { readonly trade: Side }): JSX.Element {
  const { show, caller } = useSession();
  const { tradeId, market, tradeDate, side, account, quantity, price, status } = trade;
  const named = { tradeId, market, tradeDate };
  const button = (command: CommandName, title: string, preset: object): JSX.Element => (
    <CommandButton command={command} title={title} preset={{ ...named, ...preset }} />
  );
  return (
    <>
      <button
        type="button"
        aria-haspopup="dialog"
        onClick={() => show(t('Trade {tradeId}', { tradeId }), <Story trade={trade} />)}
      >
        {t('Follow')}
      </button>
      {caller.role === 'participant' && isManageable(trade) && (
        <>
          {button('give-up', t('Give up'), { side, quantity, from: account })}
          {button('move-trade', t('Move'), { side, quantity, from: account })}
        </>
      )}
      {status !== 'cancelled' && (
        <>
          {button('correct-trade', t('Correct'), { price })}
          {button('cancel-trade', t('Cancel'), {})}
        </>
      )}
    </>
  );
}

const SHARED_BY_FILLS = ['account', 'instrument', 'side', 'tradeDate', 'market'] as const;

const AVERAGING: Bulk<Side> = {
  keyOf: (fill) =>
    isManageable(fill)
      ? [fill.tradeId, fill.side, fill.account, fill.market, fill.tradeDate].join(' ')
      : undefined,
  nameOf: ({ tradeId, side, account }) => [tradeId, wordFor(side), account].join(' '),
  tools(fills) {
    const [first] = fills;
    if (!first || fills.length < 2)
      return <span class="note">{t('Tick two or more fills to average them.')}</span>;
    if (!fills.every((fill) => SHARED_BY_FILLS.every((name) => fill[name] === first[name])))
      return (
        <span class="note">{t('Fills to average must share an account, series, side, market and day.')}</span>
      );
    const { account, side, market, tradeDate, tradeId } = first;
    const tradeIds = fills.map((fill) => fill.tradeId);
    return (
      <CommandButton
        command="average-trades"
        preset={{ account, side, market, tradeDate, tradeIds, tradeId: `AVG-${tradeId}` }}
        isPrimary
      />
    );
  },
};

/** It opens on the last closed day and since, which is where nearly all the work is. */
export function Trades(): JSX.Element {
  const { description, caller } = useSession();
  const closes = useCloses();
  const mayAverage = caller.role === 'participant' && description.find('commands', 'average-trades');
  return (
    <>
      <Awaiting answer={{ ...closes, value: closes.value && { from: closes.value.at(-1)?.date ?? '' } }}>
        {(start) => (
          <ListPanel
            list="trades"
            title="Blotter"
            fields={FIELDS}
            start={start}
            empty="No trades."
            bulk={mayAverage ? AVERAGING : undefined}
            actions={(trade) => <Actions trade={trade} />}
          />
        )}
      </Awaiting>
      <ListPanel
        list="jgb-otc-trades"
        fields={[
          'tradeId',
          'tradeDate',
          'kind',
          'account',
          'side',
          ['instrument', 'basket'],
          'face',
          ['price', 'rate'],
          'settlementDate',
          'amount',
        ]}
        start={{ sort: '-tradeDate' }}
        isOptional
      />
    </>
  );
}
