import { isEvent, type Stalls, unavailable } from '@seisan/kernel';
import { raiseAlert } from '../notices/alerts';
import type { HouseState } from '../state';
import { WorkResumed, WorkStalled } from './events';
import { placeOfFault, retryWork, setAsideWork, stallAlert } from './resume-work';

const MUST_FINISH = ['close-day', 'pass-time', 'advance-clock'];

/** None of these touches a book. A parameter may be what mends the fault. */
const WHILE_STALLED = [
  retryWork.name,
  setAsideWork.name,
  'decline-request',
  'amend-parameter',
  'issue-token',
  'rotate-token',
  'revoke-token',
  'sign-close',
  'take-over',
  'accept-journal-loss',
  'report-journal-retention',
];

function mayRun({ approvals }: HouseState, command: string, body: { readonly request?: string }): boolean {
  if (command !== 'approve-request') return WHILE_STALLED.includes(command);
  const request = approvals.waiting.get(body.request ?? '');
  return !request || WHILE_STALLED.includes(request.command);
}

export const STALLS: Stalls<HouseState> = {
  mustFinish: (command) => MUST_FINISH.includes(command),
  record(state, work, fault) {
    const { businessDate } = state.day;
    const id = `${businessDate}:${state.stalls.setAside.filter(({ date }) => date === businessDate).length + 1}`;
    const text = `${work.command} stalled at ${placeOfFault(fault)}: ${fault.problem} Use retry-work or set-aside-work.`;
    const figures = { command: work.command, ...fault };
    return [
      WorkStalled({ id, work, fault }),
      ...raiseAlert(state, { about: stallAlert(id), kind: 'close-failed', text, figures }),
    ];
  },
  refuse(state, command, body) {
    if (!state.stalls.stalled || mayRun(state, command, body)) return undefined;
    return unavailable(
      'work-stalled',
      'The ledger takes no business until an operator has dealt with work that stalled.',
    );
  },
  resumedBy(events) {
    for (const event of events) if (isEvent(event, WorkResumed)) return event.data.work;
    return undefined;
  },
  isSetAside: ({ stalls, day }, stage, unit) =>
    stalls.setAside.some(
      (each) => each.date === day.businessDate && each.stage === stage && each.unit === unit,
    ),
};
