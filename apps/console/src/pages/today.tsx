import type { JSX } from 'preact';
import { CommandButton, CommandButtons } from '../parts/forms';
import { ItemsPanel, ListPanel } from '../parts/list-panel';
import { type Tile, Tiles } from '../parts/panel';
import { Awaiting } from '../parts/states';
import { useList } from '../shell/answers';
import { inCurrencies, tokyoTime, total, yen } from '../wording/figures';
import { t } from '../wording/language';
import { OpenAlerts } from './alerts';
import { Calls } from './calls';
import { dueBy, type Dues, INSTRUCTION_FIELDS, isOwedByHouse, useDues } from './dues';
import { Inbox, useOwnAccounts } from './give-ups';
import { MarginHistory } from './margin-history';

interface Due {
  readonly amount?: string;
  readonly currency?: string;
  readonly deadline: string;
  readonly status: string;
  readonly direction?: string;
}

function tileOf(title: string, dues: readonly Due[], tone: Tile['tone']): Tile {
  const [first] = dues;
  if (!first) return { title, figure: yen('0'), note: t('Nothing is due.') };
  const isLate = first.status === 'overdue';
  const time = { time: tokyoTime(first.deadline) };
  const figure = inCurrencies(dues);
  const late = dues.filter(({ status }) => status === 'overdue');
  if (isLate && late.length < dues.length) {
    const part = t('Of this, {amount} was due by {time}', { ...time, amount: inCurrencies(late) });
    return { title, figure, note: part, tone: isOwedByHouse(first) ? 'wait' : 'bad' };
  }
  if (isLate && isOwedByHouse(first))
    return { title, figure, note: t('Owed to you since {time}', time), tone: 'wait' };
  if (isLate) return { title, figure, note: t('Overdue since {time}', time), tone: 'bad' };
  const isOneDeadline = dues.every(({ deadline }) => deadline === first.deadline);
  return { title, figure, note: isOneDeadline ? t('By {time}', time) : t('The first by {time}', time), tone };
}

function Summary({ dues: { today, instructions, calls } }: { readonly dues: Dues }): JSX.Element {
  const balances = useList('margin-balances').value;
  const todays = (direction: string): Due[] =>
    dueBy(today, instructions).filter((each) => each.direction === direction);
  // One account's excess covers no other, so collateral is never added up.
  const short = balances?.filter(({ excess }) => excess.startsWith('-')) ?? [];
  const shortfall = { amount: yen(total(short.map(({ excess }) => excess.slice(1)))), count: short.length };
  return (
    <Tiles
      tiles={[
        tileOf(t('To pay today'), todays('pay'), 'wait'),
        tileOf(t('Collateral called'), calls, 'wait'),
        tileOf(t('To receive today'), todays('receive'), 'good'),
        {
          title: 'Margin required',
          figure: balances ? yen(total(balances.map(({ requirement }) => requirement))) : '…',
          note:
            balances &&
            (short.length > 0
              ? t('Accounts short: {count}, by {amount}', shortfall)
              : t('Every account is covered.')),
          tone: short.length > 0 ? 'bad' : undefined,
        },
      ]}
    />
  );
}

const NOTICES_SHOWN = 5;

/** Each of these is on the page only while something in it waits for the reader. */
function Waiting(): JSX.Element {
  const isOwn = useOwnAccounts();
  const transfers = useList('transfers', { status: 'requested' }).value ?? [];
  const swapTransfers = useList('swap-transfers', { status: 'waiting' }).value ?? [];
  const consultations = useList('tear-up-consultations', { status: 'open' }).value ?? [];
  const slips = useList('delivery-slips', { status: 'offered' }).value ?? [];
  return (
    <>
      <OpenAlerts isOptional />
      <Inbox title="Give-ups to answer" isOptional />
      <ListPanel
        list="auctions"
        title="Open auctions"
        query={{ status: 'open' }}
        fields={['auction', 'service', 'opensAt', 'closesAt']}
        actions={() => <a href="#bids">{t('Bids')}</a>}
        isOptional
      />
      <ItemsPanel
        list="transfers"
        title="Transfers to answer"
        rows={transfers.filter(({ to }) => isOwn(to))}
        fields={['transfer', 'instrument', 'side', 'quantity', 'from', 'to']}
        actions={(transfer) => (
          <CommandButtons commands={['accept-transfer', 'decline-transfer']} preset={transfer} />
        )}
        isOptional
      />
      <ItemsPanel
        list="swap-transfers"
        rows={swapTransfers.filter(({ to }) => isOwn(to))}
        actions={({ transferId, to }) => (
          <CommandButton command="accept-swap-transfer" preset={{ transferId, account: to }} />
        )}
        isOptional
      />
      <ItemsPanel
        list="tear-up-consultations"
        rows={consultations.filter(({ agrees }) => agrees === undefined)}
        fields={['consultation', 'service', 'prices', 'closesAt']}
        actions={(consultation) => <CommandButton command="answer-tear-up" preset={consultation} />}
        isOptional
      />
      <ItemsPanel
        list="delivery-slips"
        rows={slips.filter(isOwedByHouse)}
        fields={['id', 'instrument', 'quantity']}
        actions={({ id }) => (
          <CommandButtons
            commands={['accept-delivery-slip', 'decline-delivery-slip']}
            preset={{ slip: id }}
          />
        )}
        isOptional
      />
      <ListPanel
        list="deposit-notices"
        title="Deposits not yet confirmed"
        query={{ status: 'waiting' }}
        fields={['date', 'account', 'purpose', 'asset', 'amount', 'reference']}
        isOptional
      />
    </>
  );
}

export function Today(): JSX.Element {
  return (
    <Awaiting answer={useDues()}>
      {(dues) => (
        <>
          <Summary dues={dues} />
          <Waiting />
          <Calls calls={dues.calls} />
          <ItemsPanel
            list="settlement-instructions"
            title="Payments and deliveries"
            rows={dues.instructions}
            fields={INSTRUCTION_FIELDS}
            empty="Nothing is due."
            actions={({ id, direction, kind }) =>
              direction === 'deliver' &&
              (kind === 'non-dvp' || kind === 'same-day') && (
                <CommandButton command="offer-delivery-slip" preset={{ instruction: id }} />
              )
            }
          />
          <ListPanel
            list="notices"
            title="Latest notices"
            fields={['at', 'kind', 'text', 'rule']}
            start={{ sort: '-at' }}
            pageRows={NOTICES_SHOWN}
            isOptional
          />
          <MarginHistory />
        </>
      )}
    </Awaiting>
  );
}
