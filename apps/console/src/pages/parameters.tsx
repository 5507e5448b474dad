import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ItemsPanel } from '../parts/list-panel';
import { Awaiting } from '../parts/states';
import { Value } from '../parts/value';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { summaryOf, t } from '../wording/language';

type Parameter = ItemOf<'parameters'>;

/** The latest change to have taken effect. An amendment wins over the rulebook's own revision of the same day. */
export function inForce({ default: initial, revisions = [], amendments }: Parameter, date: string): unknown {
  const changes = [...revisions, ...amendments].filter(({ effectiveDate }) => effectiveDate <= date);
  return changes.sort((a, b) => a.effectiveDate.localeCompare(b.effectiveDate)).at(-1)?.value ?? initial;
}

export function AmendButton({
  title,
  ...preset
}: {
  readonly title: string;
  readonly parameter: string;
  readonly value: unknown;
  readonly effectiveDate: string;
}): JSX.Element {
  return <CommandButton command="amend-parameter" title={title} preset={preset} />;
}

/** An amendment that is still to take effect, which a reader of today's value would otherwise miss. */
export function Coming({
  of,
  today,
}: {
  readonly of: Parameter;
  readonly today: string;
}): JSX.Element | null {
  const next = of.amendments.find(({ effectiveDate }) => effectiveDate > today);
  if (!next) return null;
  return (
    <p class="notice wait">
      <span>
        <span translate={false}>{of.parameter}</span> {t('changes on {date}.', { date: next.effectiveDate })}
      </span>
    </p>
  );
}

export function Parameters(): JSX.Element {
  const { client, description } = useSession();
  const schemas = description.find('commands', 'amend-parameter')?.values;
  const found = useView(async (moment) => {
    const { businessDate: today } = await client.get('ledger', moment);
    return { today, rows: await client.all('parameters', moment) };
  }, 'parameters');
  const named = ({ parameter, summary }: Parameter): JSX.Element => (
    <div class="prose">
      <b translate={false}>{parameter}</b>
      <p class="note">{summaryOf('parameters', parameter, summary)}</p>
    </div>
  );
  return (
    <Awaiting answer={found}>
      {({ today, rows }) => (
        <ItemsPanel
          list="parameters"
          rows={rows}
          fields={[
            { name: 'parameter', cell: named },
            'rule',
            {
              name: 'inForce',
              cell: (each) => (
                <div class="prose">
                  <Value value={inForce(each, today)} schema={schemas?.[each.parameter]} />
                  <Coming of={each} today={today} />
                </div>
              ),
            },
          ]}
          actions={(each) =>
            schemas && (
              <AmendButton
                title="Amend"
                parameter={each.parameter}
                value={inForce(each, today)}
                effectiveDate={today}
              />
            )
          }
        />
      )}
    </Awaiting>
  );
}
