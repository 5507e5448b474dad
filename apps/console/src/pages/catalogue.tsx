import type { CommandName, ListName } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Start } from '../parts/browsing';
import { CommandForm, Form } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Choice, Panel } from '../parts/panel';
import type { Route, Schema } from '../shell/description';
import { useSession } from '../shell/session';
import { commandName, language, listName, summaryOf, t } from '../wording/language';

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

/** The table has its own search, range and sort. */
function filtersOf(route: Route | undefined): Schema {
  const isBrowsing = ([name, { format }]: [string, Schema]): boolean =>
    ['search', 'searchBy', 'sort', 'fromDate', 'toDate'].includes(name) ||
    (['from', 'to'].includes(name) && format === 'date');
  return {
    properties: Object.fromEntries(
      Object.entries(route?.input.properties ?? {}).filter((each) => !isBrowsing(each)),
    ),
  };
}

const inOrderOf = (names: readonly string[], wordFor: (name: string) => string): string[] =>
  names.toSorted((a, b) => wordFor(a).localeCompare(wordFor(b), language()));

function Lists({
  title,
  routes,
  first = routes[0]?.name ?? '',
  startOf,
}: {
  readonly startOf?: (route: Route | undefined) => Start;
  readonly first?: string;
  readonly title: string;
  readonly routes: readonly Route[];
}): JSX.Element {
  const [{ name, query }, ask] = useState({ name: first, query: {} });
  const route = routes.find((each) => each.name === name);
  const choice = (
    <Choice
      title={title}
      options={inOrderOf(
        routes.map((each) => each.name),
        listName,
      )}
      value={name}
      choose={(chosen) => ask({ name: chosen, query: {} })}
      wordFor={listName}
    />
  );
  return (
    <>
      <Panel title={title} tools={choice}>
        <p class="note">{summaryOf('lists', name, route?.summary)}</p>
        <Form key={name} schema={filtersOf(route)} submit={(filters) => ask({ name, query: filters })}>
          <button class="primary">{t('Show')}</button>
        </Form>
      </Panel>
      <ListPanel key={name} list={name as ListName} query={query} start={startOf?.(route)} />
    </>
  );
}

export function AllLists(): JSX.Element {
  return <Lists title="List" first="instruments" routes={useSession().description.all('lists')} />;
}

const latestFirst = (route: Route | undefined): Start =>
  route?.input.properties?.sort?.enum?.includes('-date') ? { sort: '-date' } : {};

export function Reports(): JSX.Element {
  const { description } = useSession();
  return (
    <Lists
      title="Report"
      startOf={latestFirst}
      routes={REPORTS.flatMap((name) => description.find('lists', name) ?? [])}
    />
  );
}

export function AllCommands(): JSX.Element {
  const names = useSession()
    .description.all('commands')
    .map(({ name }) => name);
  const [command, choose] = useState(names[0] ?? '');
  return (
    <Panel
      title="Command"
      tools={
        <Choice
          title="Command"
          options={inOrderOf(names, commandName)}
          value={command}
          choose={choose}
          wordFor={commandName}
        />
      }
    >
      <CommandForm key={command} command={command as CommandName} />
    </Panel>
  );
}
