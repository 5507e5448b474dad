import { Field, is, type IsoDate, reject, type Rejection } from '@seisan/kernel';
import { businessDaysAfter } from '../../../house/day/business-days';
import { allParticipants, declare } from '../../../house/emergencies/declaration';
import { refuseUnlessBusinessDayFrom } from '../../../house/membership/qualifications';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { finalDayOf } from '../series';
import type { Series } from '../terms';
import { OptionScope, optionsIn, planInChunks } from './option-scope';

class PostponeExercise extends OptionScope {
  @Field(is.date, 'The exercise day, or the last day of the exercise period.')
  date!: IsoDate;

  @Field(is.date, 'The new day. An option that settles in cash needs its final price recorded on that day.')
  to!: IsoDate;
}

/** Declarations made for the day that is given up lapse, and are made again on the new one. */
export const ExercisePostponed = defineEvent<{ instruments: string[]; from: IsoDate; to: IsoDate }>({
  type: 'ExercisePostponed',
  summary: 'An emergency put an exercise day off.',
  audience: 'public',
  subjects: ({ instruments }) => instruments.map((instrument) => `instrument:${instrument}` as const),
  evolve({ listed, day }, { instruments, from, to }) {
    for (const instrument of instruments) {
      listed.postponedTo.set(instrument, to);
      if (from === day.businessDate) listed.declarations.delete(instrument);
    }
  },
});

function optionsEnding(state: WithListed, body: PostponeExercise): Series[] {
  return optionsIn(state, body).filter((series) => finalDayOf(state, series) === body.date);
}

/** Exercise gives futures, which must still be trading. */
function refuseIfFutureEnds(state: WithListed, { future = '' }: Series, to: IsoDate): Rejection | undefined {
  const lastTradingDay = state.listed.series.get(future)?.lastTradingDay;
  if (lastTradingDay === undefined || to <= lastTradingDay) return undefined;
  const detail = `Exercise gives ${future}, which last trades on ${lastTradingDay}.`;
  return reject('trading-has-ended', 'SEC-81', detail, { instrument: future, lastTradingDay });
}

export const postponeExercise = defineCommand({
  name: 'postpone-exercise',
  summary:
    'In an outage, put the exercise day of options off to a later day. Trading is not extended (SEC-81)',
  body: PostponeExercise,
  decide(state, body, context) {
    const { date, to } = body;
    const options = date < state.day.businessDate ? [] : optionsEnding(state, body);
    if (options.length === 0) {
      return reject('not-the-exercise-day', 'SEC-81', `No such option has ${date} as its exercise day.`, {
        date,
      });
    }
    const text = `The exercise day ${date} is postponed to ${to}. Declarations for it must be made on that day.`;
    return (
      refuseUnlessBusinessDayFrom(state, to, businessDaysAfter(state, date, 1), 'SEC-81') ??
      options.map((series) => refuseIfFutureEnds(state, series, to)).find(Boolean) ??
      declare(context, 'exercise-postponed', body, allParticipants(state), text)
    );
  },
  stages: [
    {
      name: 'postpone-exercise-days',
      plan: (state, _context, body) =>
        planInChunks(optionsEnding(state, body), (instruments) =>
          ExercisePostponed({ instruments, from: body.date, to: body.to }),
        ),
    },
  ],
});
