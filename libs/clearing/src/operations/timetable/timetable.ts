import {
  at,
  type Context,
  type DomainEvent,
  type DueCommand,
  isRejection,
  minutesAfter,
  type TokyoTime,
} from '@seisan/kernel';
import { NoFields } from '../../fields';
import { clearAlert, raiseAlert } from '../../house/notices/alerts';
import type { Alert } from '../../house/notices/state';
import type { ClearingState } from '../../state';
import { closeDay } from '../close-day';
import { defineCommand } from '../define';
import { hasBusinessToClose } from '../routines';
import { isEmergencyRunDue, runTimetabledMargin, scheduledRunDue } from './margin-runs';
import { runTimetable, timetable } from './parameters';

/** Under `run-timetable` the ledger sends itself the commands that an operator would, each as soon as it can run. */

interface Step extends DueCommand<ClearingState> {
  readonly name: 'emergency-margin' | 'intraday-margin' | 'close';
  readonly dueAt: TokyoTime;
}

/** The close takes the place of any margin run that is still waiting. */
function stepsDue(state: ClearingState, now: TokyoTime): Step[] {
  if (!runTimetable.in(state)) return [];
  const date = state.day.businessDate;
  const closeAt = at(date, timetable.in(state).close);
  const scheduledAt = scheduledRunDue(state, now);
  const steps: Step[] = [];
  if (now >= closeAt) steps.push({ name: 'close', dueAt: closeAt, command: closeDay, body: { date } });
  else {
    const command = runTimetabledMargin;
    if (isEmergencyRunDue(state, now))
      steps.push({ name: 'emergency-margin', dueAt: now, command, body: { date, occasion: 'emergency' } });
    if (scheduledAt !== undefined)
      steps.push({
        name: 'intraday-margin',
        dueAt: scheduledAt,
        command,
        body: { date, occasion: 'scheduled' },
      });
  }
  return steps.length > 0 && hasBusinessToClose(state) ? steps : [];
}

const MAX_DETAIL = 1800;

/** What a step waits for, as an alert; or nothing, if it can run now. */
function waitOf(state: ClearingState, step: Step, context: Context): Alert | undefined {
  const { name, dueAt, command, body } = step;
  const date = state.day.businessDate;
  const about = `timetable:${date}:${name}`;
  const open = state.alerts.get(about);
  const waiting = { about, kind: 'timetable-waiting', deadline: open?.deadline ?? dueAt } as const;
  const decision = command.decide(state, body, context);
  if (isRejection(decision)) {
    const { code, detail, figures } = decision.data;
    const text = `The ${name} step of ${date} is waiting. ${detail.slice(0, MAX_DETAIL)}`;
    return { ...waiting, text, figures: { ...figures, step: name, code } };
  }

  // A file of prices comes as many commands, and the close could run as soon as one of them had the last held series.
  const { quietSeconds } = timetable.in(state);
  if (name !== 'close' || !open || quietSeconds === 0 || state.day.simulatedTime !== undefined)
    return undefined;
  const { revision } = state.marketData;
  if (open.figures?.revision === revision)
    return context.now >= String(open.figures.startsAt) ? undefined : open;
  const startsAt = minutesAfter(context.now, quietSeconds / 60);
  const text = `The close of ${date} has what it needs. It starts at ${startsAt}, unless more prices come.`;
  return { ...waiting, text, figures: { step: name, revision, startsAt } };
}

/** Raises an alert for each step that waits, and clears the others. */
function alertsFor(state: ClearingState, waits: readonly Alert[]): DomainEvent[] {
  const over = [...state.alerts.values()].filter(
    ({ kind, about }) => kind === 'timetable-waiting' && !waits.some((wait) => wait.about === about),
  );
  return [
    ...over.flatMap(({ about }) => clearAlert(state, about)),
    ...waits.flatMap((wait) => raiseAlert(state, wait)),
  ];
}

export const reportTimetable = defineCommand({
  name: 'report-timetable',
  summary: "Say what the timetable's steps are waiting for",
  body: NoFields,
  internal: true,
  decide: (state, _body, context) =>
    alertsFor(
      state,
      stepsDue(state, context.now).flatMap((step) => waitOf(state, step, context) ?? []),
    ),
});

export function dueCommand(state: ClearingState, context: Context): DueCommand<ClearingState> | undefined {
  const waits: Alert[] = [];
  for (const step of stepsDue(state, context.now)) {
    const wait = waitOf(state, step, context);
    if (!wait) return { command: step.command, body: step.body };
    waits.push(wait);
  }
  return alertsFor(state, waits).length > 0 ? { command: reportTimetable, body: {} } : undefined;
}
