import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel } from '../parts/panel';
import { Awaiting } from '../parts/states';
import { pageOf, Pages, SHORT_PAGE_ROWS, Table, usePaging } from '../parts/table';
import { Badge } from '../parts/value';
import { useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped, tokyoTime } from '../wording/figures';
import { described, t, wordFor } from '../wording/language';

function Auction({ auction: sale }: { readonly auction: ItemOf<'auctions'> }): JSX.Element {
  const { participant = '' } = useSession().caller;
  const { auction, status, lots, opensAt, closesAt } = sale;
  const isOpen = status === 'open';
  const hours = { from: tokyoTime(opensAt), to: tokyoTime(closesAt) };
  const bids = useList('auction-bids', { auction }).value;
  const bidFor = (lot: string): ItemOf<'auction-bids'> | undefined => bids?.find((bid) => bid.lot === lot);
  const [typed, setTyped] = useState('');
  const sought = typed.normalize('NFKC').trim().toUpperCase();
  const found = lots.filter(({ lot, description }) => `${lot} ${description}`.toUpperCase().includes(sought));
  const paging = usePaging(sought);
  const bidButton = (lot: string): JSX.Element => {
    const bid = bidFor(lot);
    return bid ? (
      <CommandButton command="submit-bid" title="Replace bid" preset={{ ...bid, participant }} />
    ) : (
      <CommandButton command="submit-bid" preset={{ auction, participant, lot, steps: [{}] }} isPrimary />
    );
  };
  const tools = (
    <>
      <Badge status={status} list="auctions" />
      {isOpen && sale.mustApply && !sale.applicants.includes(participant) && (
        <CommandButton command="apply-to-bid" preset={{ auction, participant }} />
      )}
    </>
  );
  return (
    <Panel
      title={auction}
      note={
        isOpen
          ? t('Bids are taken from {from} to {to}.', hours)
          : t('Bids were taken from {from} to {to}.', hours)
      }
      tools={tools}
    >
      {lots.length > SHORT_PAGE_ROWS && (
        <div class="browsing">
          <input
            type="search"
            aria-label={t('Find a lot')}
            placeholder={t('Find a lot')}
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
        </div>
      )}
      <Pages answer={pageOf(found, paging, SHORT_PAGE_ROWS)} paging={paging} empty="Nothing matches.">
        {(rows) => (
          <Table
            rows={rows}
            columns={[
              { name: 'lot', cell: ({ lot }) => lot },
              {
                name: 'description',
                cell: ({ description }) => <p class="prose">{described(description)}</p>,
              },
              { name: 'units', isFigure: true, cell: ({ units }) => grouped(units) },
              { name: 'bestPrice', cell: ({ best }) => wordFor(best) },
              {
                name: 'steps',
                heading: t('Your bid'),
                cell: ({ lot }) =>
                  bidFor(lot)
                    ?.steps.map(({ units, price }) => `${grouped(units)} @ ${grouped(price)}`)
                    .join(', '),
              },
              ...(isOpen ? [{ name: 'actions', cell: ({ lot }: { lot: string }) => bidButton(lot) }] : []),
            ]}
          />
        )}
      </Pages>
    </Panel>
  );
}

const openThenLatest = (a: ItemOf<'auctions'>, b: ItemOf<'auctions'>): number =>
  Number(b.status === 'open') - Number(a.status === 'open') || Date.parse(b.opensAt) - Date.parse(a.opensAt);

export function Bids(): JSX.Element {
  return (
    <>
      <Awaiting answer={useList('auctions')} empty="You are invited to no auction.">
        {(auctions) =>
          auctions
            .toSorted(openThenLatest)
            .map((auction) => <Auction key={auction.auction} auction={auction} />)
        }
      </Awaiting>
      <ListPanel
        list="auction-bids"
        title="Your bids"
        fields={['auction', 'lot', 'account', 'steps', 'won']}
      />
    </>
  );
}
