import type { JSX } from 'preact';
import { ItemsPanel } from '../parts/list-panel';
import { Awaiting } from '../parts/states';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { PositionGroups, SWAP_FIELDS } from './positions';

/** What a defaulter has left to close out in each product line, and what there is to pay for it with. */
export function Estate({ participant }: { readonly participant: string }): JSX.Element {
  const { client } = useSession();
  const estate = useView(
    async (moment) => {
      const accounts = await client.all('accounts', { participant, ...moment });
      const ofEach = async <Item,>(read: (query: { account: string }) => Promise<Item[]>): Promise<Item[]> =>
        (await Promise.all(accounts.map(({ account }) => read({ account, ...moment })))).flat();
      const [cash, swaps, jgbs, deposits] = await Promise.all([
        ofEach((query) => client.all('obligations', query)),
        ofEach((query) => client.all('swaps', { ...query, status: 'open' })),
        ofEach((query) => client.all('jgb-otc-obligations', query)),
        ofEach((query) => client.all('collateral', query)),
      ]);
      return { cash, swaps, jgbs, deposits };
    },
    ['estate', participant],
  );
  return (
    <>
      <PositionGroups title="The defaulter's positions" participant={participant} />
      <Awaiting answer={estate}>
        {({ cash, swaps, jgbs, deposits }) => (
          <>
            <ItemsPanel list="obligations" title="The defaulter's cash securities" rows={cash} isOptional />
            <ItemsPanel
              list="swaps"
              title="The defaulter's swaps"
              rows={swaps}
              fields={SWAP_FIELDS}
              isOptional
            />
            <ItemsPanel list="jgb-otc-obligations" title="The defaulter's OTC JGBs" rows={jgbs} isOptional />
            <ItemsPanel
              list="collateral"
              title="The defaulter's collateral"
              rows={deposits}
              fields={['account', 'purpose', 'asset', 'quantity', 'value', 'status']}
              empty="Nothing is deposited."
            />
          </>
        )}
      </Awaiting>
    </>
  );
}
