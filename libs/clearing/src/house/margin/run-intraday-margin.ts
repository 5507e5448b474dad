import {
  big,
  Field,
  is,
  type IsoDate,
  minutesAfter,
  Optional,
  OWN_RULE,
  reject,
  type TokyoTime,
  tokyoTime,
} from '@seisan/kernel';
import { refuseUnlessOpenDay } from '../day/business-days';
import { defineCommand, defineEvent, type Stage } from '../define';
import { defineParameter } from '../parameters/parameter';
import type { HouseState } from '../state';
import { MarginAssessed } from './assess-margin';
import { callForMore, requirementOf } from './margin-calls';
import { MarginRun } from './margin-run';

const intradayCallMinutes = defineParameter({
  name: 'intraday-call-minutes',
  summary: 'How long after an intraday margin run its calls must be met',
  rule: 'SEC-73-34',
  source: 'seisan',
  type: is.integer(1, 1440),
  initial: 180,
});

class RunIntradayMargin {
  @Field(is.date, 'The open business day.')
  date!: IsoDate;

  @Optional(is.instant, 'For its calls. Unless given, `intraday-call-minutes` from now.')
  deadline?: string;
}

export const IntradayMarginRun = defineEvent<Required<RunIntradayMargin>>({
  type: 'IntradayMarginRun',
  summary: 'An intraday margin run began.',
  audience: 'public',
});

function deadlineOf(state: HouseState, { deadline }: RunIntradayMargin, now: TokyoTime): TokyoTime {
  return tokyoTime(deadline ?? minutesAfter(now, intradayCallMinutes.in(state)));
}

/** It raises and never lowers: nothing is released on prices that are not settled. */
const raiseMargins: Stage<RunIntradayMargin> = {
  name: 'raise-intraday-margins',
  plan(state, { now }, body) {
    const run = new MarginRun(state, 'intraday');
    const terms = { deadline: deadlineOf(state, body, now) };
    return run.plan((account) => {
      const assessment = run.assess(account);
      const standing = requirementOf(state, account);
      if (big(assessment.requirement).lte(standing))
        return callForMore(state, account, 'margin', standing, terms);
      return [
        MarginAssessed({ ...assessment, intraday: now }),
        ...callForMore(state, account, 'margin', assessment.requirement, terms),
      ];
    });
  },
};

export const runIntradayMargin = defineCommand({
  name: 'run-intraday-margin',
  summary:
    'Margin every account on its positions and the prices as they now stand, and call for what is short',
  body: RunIntradayMargin,
  decide(state, body, { now }) {
    const deadline = deadlineOf(state, body, now);
    if (deadline <= now)
      return reject('deadline-in-the-past', OWN_RULE, `It is already ${now}.`, { deadline, now });
    const run = new MarginRun(state, 'intraday');
    return (
      refuseUnlessOpenDay(state, body.date) ??
      run.refuseIfUnpriced(run.accounts()) ?? [IntradayMarginRun({ date: body.date, deadline })]
    );
  },
  stages: [raiseMargins],
});
