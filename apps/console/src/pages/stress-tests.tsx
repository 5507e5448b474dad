import type { QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CommandButton } from '../parts/forms';
import { Items } from '../parts/items';
import { ListPanel } from '../parts/list-panel';
import { Panel } from '../parts/panel';
import { Awaiting } from '../parts/states';
import { useAnswer, useMoment, useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { t } from '../wording/language';
import { Supposition } from './drills';

/** A test replays the ledger, so only a change of scenarios or the reader's asking repeats it. */
function Liquidity({ scenarios }: { readonly scenarios: unknown }): JSX.Element {
  const { client, asOf } = useSession();
  const moment = useMoment();
  const tests = useAnswer(() => client.all('liquidity-stress-tests', moment), [scenarios, asOf]);
  return (
    <Panel
      title="Liquidity"
      note="What the largest one or two groups would fail to pay, against the yen that the clearing house could use at once."
      tools={
        <button type="button" class="quiet" onClick={tests.retry}>
          {t('Check again')}
        </button>
      }
    >
      <Awaiting answer={tests} empty="No stress scenario is registered.">
        {(rows) => (
          <Items
            list="liquidity-stress-tests"
            rows={rows}
            fields={['scenario', 'groupsCovered', 'participants', 'need', 'resources', 'shortfall']}
          />
        )}
      </Awaiting>
    </Panel>
  );
}

function Thresholds({ query }: { readonly query: QueryOf<'reverse-stress-tests'> }): JSX.Element {
  const { client, asOf } = useSession();
  const moment = useMoment();
  const found = useAnswer(() => client.all('reverse-stress-tests', { ...query, ...moment }), [query, asOf]);
  return (
    <Awaiting answer={found} empty="There is no loss to bear.">
      {(rows) => <Items list="reverse-stress-tests" rows={rows} />}
    </Awaiting>
  );
}

export function StressTests(): JSX.Element {
  const [query, setQuery] = useState<QueryOf<'reverse-stress-tests'>>();
  const scenarios = useList('stress-scenarios').value;
  return (
    <>
      <ListPanel
        list="stress-scenarios"
        empty="No stress scenario is registered."
        tools={<CommandButton command="register-stress-scenario" preset={{ moves: [{}] }} />}
        actions={({ scenario }) => <CommandButton command="retire-stress-scenario" preset={{ scenario }} />}
      />
      {scenarios && <Liquidity scenarios={scenarios} />}
      <Panel
        title="Reverse stress test"
        note="The smallest move at which these firms’ failure would reach each tier of the waterfall. Nothing is recorded."
      >
        <Supposition button={t('Work it out')} ask={setQuery} />
        {query && <Thresholds query={query} />}
      </Panel>
    </>
  );
}
