import {
  dateOf,
  Field,
  is,
  type IsoDate,
  known,
  Optional,
  reject,
  type TokyoTime,
  tokyoTime,
} from '@seisan/kernel';
import { Judgement, participantId, recordId } from '../../fields';
import { defineCommand, defineEvent, planFor } from '../define';
import { CALLED_PURPOSES, type CalledPurpose, type MarginCall } from '../margin/state';
import { participantOf } from '../membership/members';
import type { HouseState } from '../state';
import { allParticipants, declare, refuseIfPassed } from './declaration';

class ChangeCallDeadline extends Judgement {
  @Field(is.date, 'The day on which the open calls are due. The optional fields narrow them.')
  date!: IsoDate;

  @Optional(is.oneOf(CALLED_PURPOSES))
  purpose?: CalledPurpose;

  @Optional(participantId)
  participant?: string;

  @Optional(recordId, 'From /v1/margin-calls.')
  call?: string;

  @Field(is.instant, 'The new deadline. A close that sets the requirement anew still supersedes the call.')
  deadline!: string;
}

export const CallDeadlineChanged = defineEvent<{ id: string; account: string; deadline: TokyoTime }>({
  type: 'CallDeadlineChanged',
  summary: 'A call was given a new deadline.',
  subjects: ({ id, account }) => [`margin-call:${id}`, `account:${account}`],
  evolve({ margin }, { id, account, deadline }) {
    const calls = known(margin.calls.get(account), 'an open call');
    margin.calls.set(
      account,
      calls.map((call) => (call.id === id ? { ...call, deadline, overdue: false } : call)),
    );
  },
});

function callsIn(state: HouseState, { date, purpose, participant, call }: ChangeCallDeadline): MarginCall[] {
  return [...state.margin.calls.values()]
    .flat()
    .filter(
      (each) =>
        dateOf(each.deadline) === date &&
        (purpose ?? each.purpose) === each.purpose &&
        (call ?? each.id) === each.id &&
        (participant === undefined || participantOf(state, each.account).id === participant),
    );
}

export const changeCallDeadline = defineCommand({
  name: 'change-call-deadline',
  summary: 'In an emergency, move the time by which open calls for collateral must be met (SEC-80)',
  body: ChangeCallDeadline,
  decide(state, body, context) {
    const { date, participant, call } = body;
    const calls = callsIn(state, body);
    if (calls.length === 0)
      return reject('no-open-call', 'SEC-80', `No such call is open for ${date}.`, { date });
    const deadline = tokyoTime(body.deadline);
    const recipients =
      (participant ?? call) === undefined
        ? allParticipants(state)
        : calls.map(({ account }) => participantOf(state, account).id);
    return (
      refuseIfPassed(deadline, context.now) ??
      declare(context, 'deadline-changed', body, recipients, `A deadline for collateral is now ${deadline}.`)
    );
  },
  stages: [
    {
      name: 'change-call-deadlines',
      plan: (state, _context, body) =>
        planFor(
          callsIn(state, body),
          ({ id }) => id,
          ({ id, account }) => [CallDeadlineChanged({ id, account, deadline: tokyoTime(body.deadline) })],
        ),
    },
  ],
});
