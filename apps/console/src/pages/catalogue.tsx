import type { CommandName, ListName } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CommandForm, Form } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Choice, Panel } from '../parts/panel';
import type { Route } from '../shell/description';
import { useSession } from '../shell/session';
import { label, t } from '../wording/language';

const REPORTS = [
  'daily-reports',
  'quarterly-reports',
  'disclosures',
  'disclosure-items',
  'reconciliations',
  'position-values',
  'margin-coverage',
  'default-resources',
  'swap-reports',
  'financial-reports',
];

function Lists({
  title,
  routes,
}: {
  readonly title: string;
  readonly routes: readonly Route[];
}): JSX.Element {
  const [{ name, query }, ask] = useState({ name: routes[0]?.name ?? '', query: {} });
  const route = routes.find((each) => each.name === name);
  const choice = (
    <Choice
      title={title}
      options={routes.map((each) => each.name)}
      value={name}
      choose={(chosen) => ask({ name: chosen, query: {} })}
      wordFor={label}
    />
  );
  return (
    <>
      <Panel title={title} tools={choice}>
        <p class="note" lang="en">
          {route?.summary}
        </p>
        <Form key={name} schema={route?.input ?? {}} submit={(filters) => ask({ name, query: filters })}>
          <button class="primary">{t('Show')}</button>
        </Form>
      </Panel>
      <ListPanel list={name as ListName} query={query} />
    </>
  );
}

export function AllLists(): JSX.Element {
  return <Lists title="List" routes={useSession().description.all('lists')} />;
}

export function Reports(): JSX.Element {
  const { description } = useSession();
  return <Lists title="Report" routes={REPORTS.flatMap((name) => description.find('lists', name) ?? [])} />;
}

export function AllCommands(): JSX.Element {
  const names = useSession()
    .description.all('commands')
    .map(({ name }) => name);
  const [command, choose] = useState(names[0] ?? '');
  return (
    <Panel
      title="Command"
      tools={<Choice title="Command" options={names} value={command} choose={choose} wordFor={label} />}
    >
      <CommandForm key={command} command={command as CommandName} />
    </Panel>
  );
}
