import type { SeisanApi } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton, Form } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel, Tiles } from '../parts/panel';
import { Failure } from '../parts/states';
import { SHORT_PAGE_ROWS, Table } from '../parts/table';
import { useAction } from '../shell/answers';
import { useSession } from '../shell/session';
import { yen } from '../wording/figures';
import { t, wordFor } from '../wording/language';
import { UnmetCalls } from './calls';
import { MarginHistory } from './margin-history';

export function Margin(): JSX.Element {
  const movements = (
    <>
      <CommandButton command="deposit-collateral" preset={{ purpose: 'margin', asset: 'JPY' }} />
      <CommandButton command="withdraw-collateral" preset={{ purpose: 'margin', asset: 'JPY' }} />
    </>
  );
  return (
    <>
      <MarginHistory />
      <ListPanel
        list="margin-balances"
        fields={['account', 'requirement', 'collateral', 'excess', 'method', 'date']}
        start={{ sort: 'excess' }}
        pageRows={SHORT_PAGE_ROWS}
      />
      <UnmetCalls />
      <ListPanel list="margin-breaches" start={{ sort: '-date' }} isOptional />
      <ListPanel
        list="collateral"
        fields={['account', 'purpose', 'asset', 'quantity', 'value', 'status']}
        empty="Nothing is deposited."
        tools={movements}
      />
      <ListPanel
        list="fund-requirements"
        fields={['participant', 'date', 'funds', 'addOn', 'requirement']}
        isOptional
      />
    </>
  );
}

type Inquiry = SeisanApi['inquiries']['what-if'];

function Outcome({ margin }: { readonly margin: Inquiry['output'] }): JSX.Element {
  const { requirement, lastAssessed, collateral, excess, services } = margin;
  const worst = services.flatMap(({ worstScenarios }) => worstScenarios);
  return (
    <div role="status">
      <Tiles
        tiles={[
          { title: 'Margin would be', figure: yen(requirement), note: wordFor(margin.method) },
          { title: 'Last assessed', figure: yen(lastAssessed) },
          { title: 'Collateral', figure: yen(collateral) },
          { title: 'Excess', figure: yen(excess), tone: excess.startsWith('-') ? 'bad' : 'good' },
        ]}
      />
      {worst.length > 0 && (
        <Panel title="Worst scenarios">
          <Table
            rows={worst}
            columns={[
              { name: 'scenario', cell: ({ scenario }) => scenario },
              { name: 'kind', cell: ({ kind }) => wordFor(kind) },
              { name: 'loss', isFigure: true, cell: ({ loss }) => yen(loss) },
            ]}
          />
        </Panel>
      )}
    </div>
  );
}

export function WhatIf(): JSX.Element {
  const { client, description, caller } = useSession();
  const { value, error, isBusy, run } = useAction<Inquiry['output']>();
  return (
    <>
      <Panel
        title="Trades and prices to try"
        note="The margin that an account would need. Nothing is recorded."
      >
        <Form
          schema={description.find('inquiries', 'what-if')?.input ?? {}}
          preset={{ account: `${caller.participant ?? ''}-H`, trades: [{}] }}
          submit={(body) => run(() => client.ask('what-if', body as Inquiry['input']))}
        >
          <button class="primary" aria-busy={isBusy}>
            {t('Work it out')}
          </button>
        </Form>
        {error && <Failure error={error} />}
      </Panel>
      {value && <Outcome margin={value} />}
    </>
  );
}
