import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { type Bar, Bars } from '../parts/bars';
import { Items } from '../parts/items';
import { ListPanel } from '../parts/list-panel';
import { Panel, Tiles } from '../parts/panel';
import { Plot } from '../parts/plot';
import { Awaiting } from '../parts/states';
import { Badge } from '../parts/value';
import { useAnswer, useLedger, useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { percentOf, total, yen } from '../wording/figures';
import { t, wordFor } from '../wording/language';
import { BreachesByDay } from './breaches-by-day';
import { Drills } from './drills';
import { MarginHistory } from './margin-history';
import { OverduePayments } from './payments';

const PARTICIPANTS_DRAWN = 10;

/** Margin required of each participant, the largest first. */
function ranked(balances: readonly ItemOf<'margin-balances'>[]): Bar[] {
  const sums = new Map<string, string>();
  for (const { participant, requirement } of balances)
    sums.set(participant, total([sums.get(participant), requirement]));
  return Array.from(sums, ([title, amount]) => ({ title, amount })).sort(
    (a, b) => Number(b.amount) - Number(a.amount),
  );
}

const sumOf = (bars: readonly Bar[]): string => total(bars.map(({ amount }) => amount));

export function Exposures(): JSX.Element {
  return (
    <Awaiting answer={useList('margin-balances')} empty="No participant has been admitted.">
      {(balances) => {
        const bars = ranked(balances);
        const rest = bars.slice(PARTICIPANTS_DRAWN);
        const short = balances.filter(({ excess }) => excess.startsWith('-'));
        return (
          <>
            <Tiles
              tiles={[
                { title: 'Margin required', figure: yen(sumOf(bars)) },
                {
                  title: 'Collateral',
                  figure: yen(total(balances.map(({ collateral }) => collateral))),
                  note: t('One account’s excess covers no other.'),
                },
                {
                  title: 'Shortfalls',
                  figure: yen(total(short.map(({ excess }) => excess.slice(1)))),
                  note: t('Accounts: {count}', { count: short.length }),
                  tone: short.length > 0 ? 'bad' : 'good',
                },
                {
                  title: 'Share of the two largest',
                  figure: percentOf(sumOf(bars.slice(0, 2)), sumOf(bars)),
                },
              ]}
            />
            <Panel title="Concentration" note="Each participant's share of all margin required.">
              <Bars
                bars={[
                  ...bars.slice(0, PARTICIPANTS_DRAWN),
                  ...(rest.length > 0 ? [{ title: t('Others'), amount: sumOf(rest) }] : []),
                ]}
              />
            </Panel>
            <MarginHistory />
            <ListPanel
              list="margin-balances"
              title="Exposure by account"
              fields={['participant', 'account', 'requirement', 'collateral', 'excess']}
              start={{ sort: 'excess' }}
            />
            <ListPanel list="collateral-flags" title="Concentrated collateral" />
          </>
        );
      }}
    </Awaiting>
  );
}

const SIZINGS_PLOTTED = 60;
const SIZINGS_LISTED = 5;

function FundCover({ sizings }: { readonly sizings: readonly ItemOf<'clearing-funds'>[] }): JSX.Element {
  const pointsOf = (field: 'size' | 'cover'): [string, string][] =>
    sizings
      .slice(-SIZINGS_PLOTTED)
      .filter(({ basis }) => field === 'size' || basis === 'stress')
      .map((each) => [each.date, each[field]]);
  const latest = sizings.at(-1);
  const heading = <h3>{wordFor(latest?.fund ?? '')}</h3>;
  if (sizings.every(({ basis, size }) => basis === 'stress' && size === '0')) {
    return (
      <>
        {heading}
        <p class="note">{t('No scenario has cost any group more than its margin.')}</p>
      </>
    );
  }
  return (
    <>
      {heading}
      {latest?.basis === 'minimum' && (
        <p class="notice wait">
          {t(
            'No stress scenario was registered at the last close, so the cover was not measured. Each participant is called for the minimum, {amount} in all.',
            { amount: yen(latest.size) },
          )}
        </p>
      )}
      <Plot
        title="Cover of the two largest"
        series={[
          { title: 'Size of the fund', look: 'cover', points: pointsOf('size') },
          { title: 'Stress loss beyond margin', look: 'risk', points: pointsOf('cover') },
        ]}
      />
      <Items
        list="clearing-funds"
        rows={sizings.slice(-SIZINGS_LISTED).reverse()}
        headings={{ cover: t('Stress loss beyond margin') }}
        fields={
          sizings.some(({ basis }) => basis === 'stress')
            ? ['date', 'basis', 'scenario', 'groups', 'cover', 'size']
            : ['date', 'basis', 'size']
        }
      />
    </>
  );
}

function largestFirst(sizings: readonly ItemOf<'clearing-funds'>[]): string[] {
  const latest = new Map(sizings.map(({ fund, size }) => [fund, Number(size)]));
  return [...latest].sort(([, a], [, b]) => b - a).map(([fund]) => fund);
}

export function Cover(): JSX.Element {
  const { client } = useSession();
  const funds = useList('clearing-funds');
  const largest = useAnswer(async () => {
    const [balances, active] = await Promise.all([
      client.all('margin-balances'),
      client.all('participants', { status: 'active' }),
    ]);
    const names = ranked(balances).map(({ title }) => title);
    return names.filter((name) => active.some(({ participant }) => participant === name)).slice(0, 2);
  }, 'largest');
  return (
    <>
      <Panel
        title="Cover of the two largest"
        note="Each clearing fund, against what the largest groups would lose beyond their margin."
      >
        <Awaiting answer={funds} empty="No clearing fund has been sized yet.">
          {(sizings) =>
            largestFirst(sizings).map((fund) => (
              <FundCover key={fund} sizings={sizings.filter((each) => each.fund === fund)} />
            ))
          }
        </Awaiting>
      </Panel>
      <Awaiting answer={largest} empty="No participant has been admitted.">
        {(defaulters) => <Drills defaulters={defaulters} />}
      </Awaiting>
    </>
  );
}

function Backtest({ test }: { readonly test: ItemOf<'backtests'> }): JSX.Element {
  const { underlying, side, from, to, days, breaches, cover, confidence, pValue, breachDays } = test;
  const note = t(
    'Breached on {breaches} of {days} days: {cover}% covered, against {confidence}%. Kupiec p-value {pValue}.',
    { breaches, days, cover, confidence, pValue },
  );
  return (
    <Panel title={`${underlying} · ${wordFor(side)}`} note={note} tools={<Badge status={test.verdict} />}>
      <Plot
        title="Days on which the loss passed the margin"
        span={[from, to]}
        series={[
          { title: 'Loss', look: 'risk', points: breachDays.map(({ date, loss }) => [date, loss]) },
          { title: 'Margin', look: 'cover', points: breachDays.map(({ date, margin }) => [date, margin]) },
        ]}
      />
    </Panel>
  );
}

/** A back-test is worked out as it is read, so it is read once a day and not at every event. */
export function Backtests(): JSX.Element {
  const { client, asOf } = useSession();
  const today = useLedger().value?.businessDate;
  const tests = useAnswer(
    async () => (today === undefined ? undefined : client.all('backtests', { asOf: asOf?.toString() })),
    [today, asOf],
  );
  return (
    <>
      <ListPanel
        list="margin-verdict"
        note="The margin that accounts were really charged, against what they went on to lose."
        fields={[
          'from',
          'to',
          'trials',
          'breaches',
          'independentTrials',
          'cover',
          'confidence',
          'pValue',
          'verdict',
        ]}
        isOptional
      />
      <BreachesByDay />
      <Awaiting answer={tests} empty="There is too little price history to test.">
        {(items) => (
          <div class="pair">
            {items.map((test) => (
              <Backtest key={`${test.underlying} ${test.side}`} test={test} />
            ))}
          </div>
        )}
      </Awaiting>
      <ListPanel
        list="margin-breaches"
        note="The loss over the next two days on the positions of a close, against their margin."
        start={{ sort: '-date' }}
        isOptional
      />
      <ListPanel
        list="margin-coverage"
        title="Losses beyond margin, day by day"
        note="One day’s loss, against the margin of the close before. The breaches above are over two days."
        start={{ sort: '-date' }}
      />
    </>
  );
}

export function Fails(): JSX.Element {
  return (
    <>
      <ListPanel
        list="fails"
        fields={['participant', 'instrument', 'direction', 'quantity', 'value', 'age', 'rolledTo', 'charges']}
        empty="No delivery has failed."
      />
      <ListPanel list="buy-ins" />
      <OverduePayments />
    </>
  );
}
