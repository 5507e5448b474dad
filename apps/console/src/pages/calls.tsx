import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ItemsPanel } from '../parts/list-panel';
import { Awaiting } from '../parts/states';
import { SHORT_PAGE_ROWS } from '../parts/table';
import { useDues } from './dues';

export function Calls({ calls }: { readonly calls: readonly ItemOf<'margin-calls'>[] }): JSX.Element {
  return (
    <ItemsPanel
      list="margin-calls"
      rows={calls}
      pageRows={SHORT_PAGE_ROWS}
      fields={['account', 'purpose', 'amount', 'deadline', 'status']}
      empty="No call is open."
      actions={({ account, purpose, amount }) => (
        <CommandButton command="deposit-collateral" preset={{ account, purpose, amount, asset: 'JPY' }} />
      )}
    />
  );
}

export function UnmetCalls(): JSX.Element {
  return <Awaiting answer={useDues()}>{({ calls }) => <Calls calls={calls} />}</Awaiting>;
}
