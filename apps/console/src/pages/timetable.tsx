import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel } from '../parts/panel';
import { Awaiting } from '../parts/states';
import { Table } from '../parts/table';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { t, wordFor } from '../wording/language';
import { AlertsOfKind } from './alerts';
import { AmendButton, Coming, inForce } from './parameters';

interface Plan {
  readonly today: string;
  readonly parameters: readonly ItemOf<'parameters'>[];
  readonly isOn: boolean;
  readonly times: {
    readonly intradayMargin: string[];
    readonly close: string;
    readonly closeOverdue: string;
  };
  readonly trigger: {
    readonly from: string;
    readonly until: string;
    readonly percent: string;
    readonly byService: Readonly<Record<string, string>>;
  };
}

function Steps({ plan: { today, parameters, isOn, times, trigger } }: { readonly plan: Plan }): JSX.Element {
  const amend = (title: string, parameter: string, value: unknown): JSX.Element => (
    <AmendButton title={title} parameter={parameter} value={value} effectiveDate={today} />
  );
  const runMargin = <CommandButton command="run-intraday-margin" preset={{ date: today }} />;
  const exceptions = Object.entries(trigger.byService).map(([service, percent]) =>
    t('{service}: {percent}%', { service: wordFor(service), percent }),
  );
  const steps = [
    {
      time: `${trigger.from}–${trigger.until}`,
      step: [
        t('Emergency margin, on a move of {percent}%', { percent: trigger.percent }),
        ...exceptions,
      ].join(' · '),
      action: amend(t('Change the trigger'), 'emergency-margin-trigger', trigger),
    },
    ...times.intradayMargin.map((time) => ({ time, step: t('Intraday margin'), action: runMargin })),
    {
      time: times.close,
      step: t('The close'),
      action: <CommandButton command="close-day" preset={{ date: today }} />,
    },
    { time: times.closeOverdue, step: t('An alert, if the day is still open'), action: null },
  ];
  const tools = (
    <>
      {amend(t('Change the times'), 'timetable', times)}
      {amend(isOn ? t('Switch off') : t('Switch on'), 'run-timetable', !isOn)}
    </>
  );
  return (
    <Panel title="Today’s timetable" tools={tools}>
      <p class={isOn ? 'notice good' : 'notice wait'}>
        {isOn
          ? t('The ledger runs these steps by itself.')
          : t('The timetable is off. An operator must run margin and close the day.')}
      </p>
      {parameters.map((each) => (
        <Coming key={each.parameter} of={each} today={today} />
      ))}
      <Table
        rows={steps.toSorted((a, b) => a.time.localeCompare(b.time))}
        columns={[
          { name: 'time', cell: ({ time }) => time },
          { name: 'step', cell: ({ step }) => step },
          { name: 'actions', cell: ({ action }) => action },
        ]}
      />
    </Panel>
  );
}

export function Timetable(): JSX.Element {
  const { client } = useSession();
  const plan = useView(async (moment) => {
    const { businessDate: today } = await client.get('ledger', moment);
    const found = await Promise.all(
      ['run-timetable', 'timetable', 'emergency-margin-trigger'].map((parameter) =>
        client.all('parameters', { parameter, ...moment }),
      ),
    );
    const parameters = found.flat();
    const [isOn, times, trigger] = parameters.map((each) => inForce(each, today));
    return { today, parameters, isOn, times, trigger } as Plan;
  }, 'timetable');
  return (
    <>
      <Awaiting answer={plan}>{(found) => <Steps plan={found} />}</Awaiting>
      <AlertsOfKind title="Steps that are waiting" kind="timetable-waiting" />
      <ListPanel list="closures" tools={<CommandButton command="declare-closure" />} />
      <ListPanel list="closed-days" start={{ sort: '-date' }} empty="No day has closed yet." />
    </>
  );
}
