import {
  type Context,
  type DomainEvent,
  invariant,
  PREPARING,
  type Rulebook,
  type Stage,
  type Work,
} from '@seisan/kernel';
import { type Failures, WorkFailed } from './work-failure';

/** Events that have been checked, and that nothing has yet been changed by. */
export interface Checked {
  readonly events: readonly DomainEvent[];
  readonly lines: readonly string[];
  readonly bytes: number;
}

export interface Worksite<State> {
  readonly rulebook: Rulebook<State>;
  readonly state: State;
  readonly failures: Failures;
  context(): Context;
  check(events: readonly DomainEvent[]): Checked;
  apply(checked: Checked, after: Work['after']): void;
  breathe(): Promise<void>;
}

/** Work that stopped before the unit that failed had changed anything. */
export interface Stopped {
  readonly work: Work;
  readonly failure: WorkFailed;
}

function isRepeatOf(
  { fault, isCertain, lines }: WorkFailed,
  stage: string,
  unit: string,
  checked: Checked,
): boolean {
  return (
    fault.stage === stage && fault.unit === unit && (isCertain || lines?.join() === checked.lines.join())
  );
}

/**
 * Runs a command's stages from where they had got to. Rules are pure, so one that throws has changed nothing, and the
 * work stops. A failure in folding events in may have, so that is thrown, and is recognised if it comes round again.
 */
export async function runStages<State>(
  site: Worksite<State>,
  stages: readonly Stage<State, object>[],
  work: Work,
): Promise<Stopped | undefined> {
  const { rulebook, state, failures } = site;
  const { command, body } = work;
  const start = work.after ? stages.findIndex(({ name }) => name === work.after?.stage) : 0;
  invariant(start >= 0, `${command} stopped in a stage that this release does not have`);

  let { after } = work;
  for (const each of stages.slice(start)) {
    const stage = each.name;
    if (rulebook.stalls.isSetAside(state, stage)) continue;
    const stop = (error: unknown, unit?: string): Stopped => ({
      work: { command, body, after },
      failure: new WorkFailed(command, { stage, unit }, error),
    });
    let plan, units;
    try {
      plan = each.plan(state, site.context(), body);
      units = [...plan.units].sort();
    } catch (error) {
      return stop(error);
    }
    for (const unit of units) {
      if (stage === work.after?.stage && unit <= work.after.unit && !unit.startsWith(PREPARING)) continue;
      if (rulebook.stalls.isSetAside(state, stage, unit)) continue;
      let checked;
      try {
        checked = site.check(plan.run(unit));
      } catch (error) {
        return stop(error, unit);
      }
      const earlier = failures.of(command);
      if (earlier && isRepeatOf(earlier, stage, unit, checked)) return stop(earlier.cause, unit);
      after = { stage, unit };
      try {
        site.apply(checked, after);
      } catch (error) {
        throw failures.note(new WorkFailed(command, after, error, checked.lines));
      }
      await site.breathe();
    }
  }
  failures.forget(command);
  return undefined;
}
