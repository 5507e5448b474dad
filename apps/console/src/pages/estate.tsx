import type { CommandName, ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButtons } from '../parts/forms';
import { ItemsPanel } from '../parts/list-panel';
import { Awaiting } from '../parts/states';
import { SHORT_PAGE_ROWS } from '../parts/table';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { t } from '../wording/language';
import { INSTRUCTION_FIELDS } from './dues';
import { PositionGroups, signsNote, SWAP_FIELDS } from './positions';

const UNSETTLED = ['overdue', 'pending', 'withheld'] as const;

/** How a delivery that has already been instructed is closed out. Money is set off instead. */
function remediesFor({ instrument, kind, service }: ItemOf<'settlement-instructions'>): CommandName[] {
  if (instrument === undefined) return [];
  if (service === 'jgb-otc') return ['open-stage-one-auction', 'open-stage-two-auction'];
  if (kind === 'gross') return ['open-delivery-auction'];
  return ['dvp', 'non-dvp', 'same-day', 'buy-in'].includes(kind) ? ['close-out-cash'] : [];
}

/** A row to fill in for each issue. */
const blankPrices = (assets: readonly string[]): object => ({
  prices: [...new Set(assets)].filter((asset) => asset !== 'JPY').map((instrument) => ({ instrument })),
});

/** What a defaulter has left to close out in each product line, and what there is to pay for it with. */
export function Estate({ participant }: { readonly participant: string }): JSX.Element {
  const { client, description } = useSession();
  const maySell = description.find('commands', 'sell-collateral') !== undefined;
  const estate = useView(
    async (moment) => {
      const accounts = await client.all('accounts', { participant, ...moment });
      const ofEach = async <Item,>(read: (query: { account: string }) => Promise<Item[]>): Promise<Item[]> =>
        (await Promise.all(accounts.map(({ account }) => read({ account, ...moment })))).flat();
      const [cash, swaps, jgbs, deposits, ...instructions] = await Promise.all([
        ofEach((query) => client.all('obligations', query)),
        ofEach((query) => client.all('swaps', { ...query, status: 'open' })),
        ofEach((query) => client.all('jgb-otc-obligations', query)),
        ofEach((query) => client.all('collateral', query)),
        // What has been instructed is no longer among the obligations, and may still have to be closed out.
        ...UNSETTLED.map((status) =>
          client.all('settlement-instructions', { participant, status, ...moment }),
        ),
      ]);
      return { cash, swaps, jgbs, deposits, unsettled: instructions.flat() };
    },
    ['estate', participant],
  );
  const remedies = (commands: CommandName[], preset: object = {}): JSX.Element => (
    <CommandButtons commands={commands} preset={{ participant, defaulter: participant, ...preset }} />
  );
  return (
    <>
      <PositionGroups title="The defaulter's positions" participant={participant} />
      <Awaiting answer={estate}>
        {({ cash, swaps, jgbs, deposits, unsettled }) => (
          <>
            <ItemsPanel
              list="obligations"
              title="The defaulter's cash securities"
              note={signsNote()}
              rows={cash}
              tools={remedies(['close-out-cash'], blankPrices(cash.map(({ asset }) => asset)))}
              isOptional
            />
            <ItemsPanel
              list="swaps"
              title="The defaulter's swaps"
              rows={swaps}
              fields={SWAP_FIELDS}
              tools={remedies(['hedge-swaps', 'open-swap-auction'])}
              isOptional
            />
            <ItemsPanel
              list="jgb-otc-obligations"
              title="The defaulter's OTC JGBs"
              note={signsNote()}
              rows={jgbs}
              tools={remedies(['open-basket-auction', 'open-stage-one-auction', 'open-stage-two-auction'])}
              isOptional
            />
            <ItemsPanel
              list="settlement-instructions"
              title="The defaulter's unsettled payments and deliveries"
              rows={unsettled}
              fields={INSTRUCTION_FIELDS.filter((field) => field !== 'participant')}
              headings={{ direction: t('Participant is to') }}
              pageRows={SHORT_PAGE_ROWS}
              tools={remedies([...new Set(unsettled.flatMap(remediesFor))])}
              isOptional
            />
            <ItemsPanel
              list="collateral"
              title="The defaulter's collateral"
              rows={deposits}
              fields={['account', 'purpose', 'asset', 'quantity', 'value', 'status']}
              empty="Nothing is deposited."
              actions={({ account, purpose, asset }) =>
                asset !== 'JPY' &&
                maySell && (
                  <CommandButtons commands={['sell-collateral']} preset={{ account, purpose, asset }} />
                )
              }
            />
          </>
        )}
      </Awaiting>
    </>
  );
}
