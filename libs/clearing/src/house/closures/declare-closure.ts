import { Field, is, type IsoDate, reject } from '@seisan/kernel';
import { Judgement } from '../../fields';
import { isOpenOn } from '../day/business-days';
import { defineCommand, defineEvent } from '../define';
import { allParticipants } from '../emergencies/declaration';
import { circulate, MarketsNotified } from '../notices/notices';
import { movingDays } from './moving-days';

class DeclareClosure extends Judgement {
  @Field(is.date, 'A business day after the open one.')
  date!: IsoDate;
}

export const ClosureDeclared = defineEvent<DeclareClosure>({
  type: 'ClosureDeclared',
  summary: 'The clearing house will be closed on a day.',
  audience: 'public',
  evolve({ day }, { date }) {
    day.calendarOverrides.set(date, false);
    day.lastClosed = [date];
  },
});

export const declareClosure = defineCommand({
  name: 'declare-closure',
  summary: 'Close the clearing house for a day',
  body: DeclareClosure,
  decide(state, { date, reason, reference }) {
    const { businessDate } = state.day;
    if (date <= businessDate) {
      const detail = 'A closure is announced in advance, for a day after the open one.';
      return reject('closure-not-in-advance', 'SEC-4', detail, { date, businessDate });
    }
    if (!isOpenOn(state, date))
      return reject('not-a-business-day', 'SEC-4', `${date} is closed already.`, { date });
    const notice = {
      kind: 'closure-declared',
      rule: 'SEC-4(4)',
      text: `${date} is closed.`,
      figures: { date },
    };
    return [
      ClosureDeclared({ date, reason, reference }),
      ...circulate(allParticipants(state), notice),
      MarketsNotified(notice),
    ];
  },
  stages: movingDays,
});
