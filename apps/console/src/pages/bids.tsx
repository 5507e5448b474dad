import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel } from '../parts/panel';
import { Awaiting } from '../parts/states';
import { Table } from '../parts/table';
import { Badge } from '../parts/value';
import { useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped, tokyoTime } from '../wording/figures';
import { described, t, wordFor } from '../wording/language';

function Auction({ auction: sale }: { readonly auction: ItemOf<'auctions'> }): JSX.Element {
  const { participant = '' } = useSession().caller;
  const { auction, status, lots, opensAt, closesAt } = sale;
  const isOpen = status === 'open';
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
      note={t('Bids are taken from {from} to {to}.', { from: tokyoTime(opensAt), to: tokyoTime(closesAt) })}
      tools={tools}
    >
      <Table
        rows={lots}
        columns={[
          { name: 'lot', cell: ({ lot }) => lot },
          { name: 'description', cell: ({ description }) => <p class="prose">{described(description)}</p> },
          { name: 'units', isFigure: true, cell: ({ units }) => grouped(units) },
          { name: 'bestPrice', cell: ({ best }) => wordFor(best) },
          {
            name: 'actions',
            cell: ({ lot }) =>
              isOpen && (
                <CommandButton
                  command="submit-bid"
                  preset={{ auction, participant, lot, steps: [{}] }}
                  isPrimary
                />
              ),
          },
        ]}
      />
    </Panel>
  );
}

export function Bids(): JSX.Element {
  return (
    <>
      <Awaiting answer={useList('auctions')} empty="You are invited to no auction.">
        {(auctions) =>
          auctions.toReversed().map((auction) => <Auction key={auction.auction} auction={auction} />)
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
