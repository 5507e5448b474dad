import type { JSX } from 'preact';
import { Panel } from '../parts/panel';
import { Plot } from '../parts/plot';
import { useList } from '../shell/answers';

/** The accounts that breached on each day, added up. Nothing, until a close has tested some margin. */
export function BreachesByDay(): JSX.Element | null {
  const tests = useList('margin-tests').value ?? [];
  const [first, last] = [tests[0], tests.at(-1)];
  if (!first || !last) return null;
  const days = tests.filter(({ breaches }) => breaches > 0);
  return (
    <Panel title="Accounts' losses beyond their margin">
      <Plot
        title="Days on which the loss passed the margin"
        span={[first.date, last.date]}
        series={[
          { title: 'Loss', look: 'risk', points: days.map(({ date, loss }) => [date, loss]) },
          { title: 'Margin', look: 'cover', points: days.map(({ date, margin }) => [date, margin]) },
        ]}
      />
    </Panel>
  );
}
