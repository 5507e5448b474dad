import type { CommandName, ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { type Share, Waterfall } from '../parts/bars';
import { Amount } from '../parts/explanation';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel, Tiles } from '../parts/panel';
import { Awaiting, Empty } from '../parts/states';
import { useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { total, yen } from '../wording/figures';
import { t, wordFor } from '../wording/language';
import { Estate } from './estate';

type Case = ItemOf<'defaults'>;

const STAGES: readonly Case['status'][] = ['open', 'determined', 'allocated', 'resolved'];

const NEXT_STEPS: Partial<Record<Case['status'], readonly CommandName[]>> = {
  proposed: ['approve-default', 'withdraw-default'],
  open: ['close-out-positions', 'open-position-auction', 'port-account', 'determine-loss'],
  determined: ['determine-loss', 'allocate-loss'],
  allocated: ['record-recovery', 'resolve-default'],
  resolved: ['record-recovery'],
};

function awardOf(kind: string): CommandName {
  const sold = (['jgb', 'swap', 'delivery'] as const).find((each) => kind.includes(each));
  return `award-${sold ?? 'position'}-auction`;
}

const sumOf = (byService: Case['losses']): string => total(Object.values(byService ?? {}));

/** The bids are sealed, so only their number is shown. */
function BidCount({ auction: { auction, bidders } }: { readonly auction: ItemOf<'auctions'> }): JSX.Element {
  const bids = useList('auction-bids', { auction }).value;
  if (!bids) return <>…</>;
  const firms = new Set(bids.map(({ participant }) => participant)).size;
  return (
    <>{t('{bids}, from {firms} of {invited} firms', { bids: bids.length, firms, invited: bidders.length })}</>
  );
}

function DefaultCase({ found }: { readonly found: Case }): JSX.Element {
  const { description } = useSession();
  const { participant, status, ownResources, losses, uncovered, recovered } = found;
  const charges = useList('default-charges', { defaulter: participant });
  const tiers = description.find('lists', 'default-charges')?.item?.properties?.tier?.enum ?? [];
  const sharesOf = (charged: readonly Share[]): Share[] => [
    { tier: 'defaulter', participant, amount: sumOf(ownResources) },
    ...charged.toSorted((a, b) => tiers.indexOf(a.tier) - tiers.indexOf(b.tier)),
    status === 'determined' && charged.length === 0
      ? { tier: 'notYetAllocated', participant: '', amount: sumOf(losses) }
      : { tier: 'uncovered', participant: '', amount: sumOf(uncovered) },
  ];
  const steps = NEXT_STEPS[status]?.map((command) => (
    <CommandButton key={command} command={command} preset={{ participant, defaulter: participant }} />
  ));
  const traced = (field: string, amount: string): JSX.Element => (
    <Amount list="defaults" row={found} field={field}>
      {yen(amount)}
    </Amount>
  );
  const waterfall = (
    <Panel title="Waterfall">
      {losses ? (
        <Awaiting answer={{ ...charges, value: charges.value && sharesOf(charges.value) }}>
          {(shares) => <Waterfall shares={shares} />}
        </Awaiting>
      ) : (
        <Empty text="The loss has not been determined yet." />
      )}
    </Panel>
  );
  const reached = STAGES.indexOf(status);
  return (
    <>
      <Panel title={participant} tools={steps}>
        <ol class="stages">
          {(reached < 0 ? [status] : STAGES).map((stage, index) => (
            <li
              key={stage}
              class={index <= reached ? 'reached' : undefined}
              aria-current={stage === status ? 'step' : undefined}
            >
              {stage === 'open' ? t('Declared') : wordFor(stage, 'defaults')}
            </li>
          ))}
        </ol>
        <p class="note" translate={false}>
          {[found.declaredOn, found.reason, found.reference].filter(Boolean).join(' · ')}
        </p>
      </Panel>
      {losses && (
        <Tiles
          tiles={[
            {
              title: 'Loss',
              figure: traced('loss', total([sumOf(ownResources), sumOf(losses)])),
              note: found.provisional ? t('Provisional') : undefined,
            },
            { title: 'Own resources', figure: traced('ownResources', sumOf(ownResources)) },
            {
              title: 'Left to others',
              figure: traced('leftToOthers', sumOf(losses)),
              tone: sumOf(losses) === '0' ? 'good' : 'bad',
            },
            { title: 'Recovered', figure: traced('recovered', sumOf(recovered)) },
          ]}
        />
      )}
      {(status === 'proposed' || status === 'open' || found.provisional) && (
        <Estate participant={participant} />
      )}
      {losses && waterfall}
      <ListPanel
        isOptional={status !== 'open'}
        list="auctions"
        query={{ defaulter: participant }}
        fields={[
          'auction',
          'kind',
          'service',
          'closesAt',
          { name: 'bids', cell: (auction) => <BidCount auction={auction} /> },
          'status',
        ]}
        actions={({ auction, kind, status }) =>
          status === 'open' && (
            <>
              <CommandButton command={awardOf(kind)} preset={{ auction }} />
              <CommandButton command="cancel-auction" preset={{ auction }} />
            </>
          )
        }
      />
      {!losses && waterfall}
      {!!charges.value?.length && (
        <ListPanel
          list="default-charges"
          query={{ defaulter: participant }}
          fields={['service', 'tier', 'payer', 'amount', 'repaid']}
        />
      )}
    </>
  );
}

export function Defaults(): JSX.Element {
  return (
    <>
      <Awaiting answer={useList('defaults')} empty="No participant has defaulted.">
        {(cases) => cases.map((found) => <DefaultCase key={found.participant} found={found} />)}
      </Awaiting>
      <div class="actions">
        <CommandButton command="declare-default" />
      </div>
    </>
  );
}
