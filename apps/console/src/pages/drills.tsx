import type { QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Waterfall } from '../parts/bars';
import { Form } from '../parts/forms';
import { ItemsPanel } from '../parts/list-panel';
import { Panel } from '../parts/panel';
import { Awaiting } from '../parts/states';
import { useAnswer, useList, useMoment } from '../shell/answers';
import { useSession } from '../shell/session';
import { t } from '../wording/language';

interface Terms {
  readonly defaulters: string[];
  readonly scenario?: string;
  readonly moves?: { readonly factor: string; readonly percent: string }[];
}

/** A drill replays the ledger, so it is run when asked for, and not at every event. */
function Drill({ query }: { readonly query: QueryOf<'drills'> }): JSX.Element {
  const { client, asOf, description } = useSession();
  const moment = useMoment();
  const shares = useAnswer(() => client.all('drills', { ...query, ...moment }), [query, asOf]);
  const tiers = description.find('lists', 'drills')?.item?.properties?.tier?.enum ?? [];
  return (
    <>
      <Panel title="Who would pay">
        <Awaiting answer={shares} empty="There is no loss to bear.">
          {(rows) => (
            <Waterfall shares={rows.toSorted((a, b) => tiers.indexOf(a.tier) - tiers.indexOf(b.tier))} />
          )}
        </Awaiting>
      </Panel>
      <ItemsPanel list="drills" title="Each payer's share" rows={shares.value ?? []} isOptional />
    </>
  );
}

interface SuppositionProps {
  readonly defaulters?: readonly string[];
  readonly button: string;
  readonly ask: (query: QueryOf<'drills'>) => void;
}

/** Who fails, and how prices move. */
export function Supposition({ defaulters = [], button, ask }: SuppositionProps): JSX.Element {
  const { head } = useSession();
  const scenarios = useList('stress-scenarios').value?.map(({ scenario }) => scenario) ?? [];
  const text = { type: 'string' };
  const schema = {
    required: ['defaulters'],
    properties: {
      defaulters: { type: 'array', items: text },
      ...(scenarios.length > 0 && { scenario: { ...text, enum: scenarios } }),
      moves: { items: { required: ['factor', 'percent'], properties: { factor: text, percent: text } } },
    },
  };
  const run = ({ defaulters, scenario, moves }: Terms): void =>
    ask({
      defaulters: defaulters.join(),
      scenario,
      moves: moves?.map(({ factor, percent }) => `${factor}:${percent}`).join(),
      minPosition: head,
    });
  return (
    <Form
      schema={schema}
      preset={{ defaulters: defaulters.join(', ') }}
      submit={(terms) => run(terms as unknown as Terms)}
    >
      <button class="primary">{button}</button>
    </Form>
  );
}

export function Drills({ defaulters }: { readonly defaulters?: readonly string[] }): JSX.Element {
  const [query, setQuery] = useState<QueryOf<'drills'>>();
  return (
    <>
      <Panel
        title="Default drill"
        note="Name who fails, and choose a scenario or move prices: NK225 by -20 percent, say. Nothing is recorded."
      >
        <Supposition defaulters={defaulters} button={t('Run the drill')} ask={setQuery} />
      </Panel>
      {query && <Drill query={query} />}
    </>
  );
}
