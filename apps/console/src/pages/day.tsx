import { type Problem, Refusal } from '@seisan/typed-client';
import type { ComponentChildren, JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel, type Tone } from '../parts/panel';
import { Reason } from '../parts/reason';
import { Awaiting, Empty } from '../parts/states';
import { type Answer, useAnswer, useLedger, useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { described, t } from '../wording/language';
import { OpenAlerts } from './alerts';
import { WaitingForApproval } from './approvals';
import { OpenBreaks } from './corrections';
import { dueBy, type Dues, useDues } from './dues';

/** What stands in the way of the close, from a dry run of it. That is the writer's work, so only a price repeats it. */
function useObstacle(date: string): Answer<Problem | null> {
  const { client, pricedAt } = useSession();
  const rehearse = (): Promise<Problem | null> =>
    client.send('close-day', { date }, { dryRun: true }).then(
      () => null,
      (error: unknown) => {
        if (error instanceof Refusal && error.problem.status === 422) return error.problem;
        throw error;
      },
    );
  return useAnswer(rehearse, date, pricedAt);
}

function Step({
  title,
  tone,
  state,
  children,
}: {
  readonly title: string;
  readonly tone: Tone;
  readonly state: ComponentChildren;
  readonly children?: ComponentChildren;
}): JSX.Element {
  return (
    <li class={tone}>
      <b>{t(title)}</b>
      <span class="note">{state}</span>
      <div class="actions">{children}</div>
    </li>
  );
}

function CountedStep({
  title,
  page,
  left,
}: {
  readonly title: string;
  /** Where they are dealt with. */
  readonly page: string;
  readonly left?: readonly { status: string }[];
}): JSX.Element {
  if (!left) return <Step title={title} tone="wait" state="…" />;
  if (left.length === 0) return <Step title={title} tone="good" state={t('Done')} />;
  const tone = left.some(({ status }) => status === 'overdue') ? 'bad' : 'wait';
  return (
    <Step
      title={title}
      tone={tone}
      state={<a href={page}>{t('{count} outstanding', { count: left.length })}</a>}
    />
  );
}

const PRICES_NAMED = 12;

/** A row to fill in for each series and each close that is missing. */
function blanksFor(missing: readonly string[]): object {
  return {
    prices: missing.filter((name) => !name.includes(' ')).map((instrument) => ({ instrument })),
    underlyings: missing
      .flatMap((name) => /^the close of (\S+)$/.exec(name)?.[1] ?? [])
      .map((underlying) => ({ underlying })),
  };
}

function Checklist({ dues: { today, calls, instructions } }: { readonly dues: Dues }): JSX.Element {
  const obstacle = useObstacle(today);
  const alerts = useList('alerts', { status: 'open' }).value;
  const isSimulated = useLedger().value?.clock === 'simulated';
  const problem = obstacle.value;
  const named = problem?.code === 'price-missing' ? (problem.figures?.missing as string[]) : [];
  const missing = named.slice(0, PRICES_NAMED);
  const count = named.length > 0 ? Number(problem?.figures?.count ?? named.length) : 0;
  const isClear = problem === null;
  const unpriced = t('{count} missing', { count });
  return (
    <div class="pair">
      <Panel
        title="Checklist"
        tools={isSimulated && <CommandButton command="advance-clock" preset={{ to: `${today}T15:00` }} />}
      >
        <ol class="checklist">
          <CountedStep title="Margin calls met" page="#margin" left={dueBy(today, calls)} />
          <CountedStep
            title="Payments and deliveries confirmed"
            page="#payments"
            left={dueBy(today, instructions)}
          />
          <CountedStep title="Alerts cleared" page="#alerts" left={alerts} />
          <Step
            title="Prices in"
            tone={isClear ? 'good' : 'wait'}
            state={isClear ? t('Done') : missing.length > 0 ? unpriced : '…'}
          />
          <Step
            title="Close the day"
            tone="wait"
            state={problem === undefined ? '…' : isClear ? t('Ready') : t('Not ready')}
          >
            <CommandButton command="close-day" preset={{ date: today }} isPrimary={isClear} />
          </Step>
        </ol>
      </Panel>
      <Panel
        title="Missing prices"
        tools={
          <button type="button" class="quiet" onClick={obstacle.retry}>
            {t('Check again')}
          </button>
        }
      >
        <Awaiting answer={obstacle}>
          {(found) =>
            found === null ? (
              <Empty text="Every price that the close needs is in." />
            ) : (
              <>
                <ul class="chips">
                  {missing.map((name) => (
                    <li key={name}>{described(name)}</li>
                  ))}
                </ul>
                <div class="note">
                  {missing.length > 0 ? t('The day cannot close without these.') : <Reason problem={found} />}
                  {count > missing.length &&
                    ` ${t('{count} more are not shown.', { count: count - missing.length })}`}
                </div>
                <div class="actions">
                  <CommandButton command="record-prices" preset={{ date: today, ...blanksFor(missing) }} />
                  <a href="#upload/jpx-prices">{t('Send a file')}</a>
                </div>
              </>
            )
          }
        </Awaiting>
      </Panel>
    </div>
  );
}

export function Day(): JSX.Element {
  return (
    <>
      <Awaiting answer={useDues()}>{(dues) => <Checklist dues={dues} />}</Awaiting>
      <OpenAlerts isOptional />
      <WaitingForApproval isOptional />
      <OpenBreaks isOptional />
      <ListPanel
        list="auctions"
        title="Open auctions"
        query={{ status: 'open' }}
        fields={['auction', 'defaulter', 'service', 'closesAt']}
        tools={<a href="#defaults">{t('Defaults')}</a>}
        isOptional
      />
    </>
  );
}
