import {
  addDays,
  at,
  big,
  type Decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  type TokyoTime,
} from '@seisan/kernel';
import { defineEvent } from '../../house/define';
import { runIntradayMargin } from '../../house/margin/run-intraday-margin';
import { closeOnOrBefore } from '../../house/market-data/prices';
import { circulate } from '../../house/notices/notices';
import { productOf } from '../../products/listed/series';
import { isOption } from '../../products/listed/terms';
import type { ClearingState } from '../../state';
import { defineCommand } from '../define';
import { emergencyTrigger, timetable } from './parameters';

const MAX_MOVES_NAMED = 50;

class TimetabledMargin {
  @Field(is.date) date!: IsoDate;
  @Field(is.oneOf(['scheduled', 'emergency'])) occasion!: 'scheduled' | 'emergency';
}

interface MarginStep extends TimetabledMargin {
  readonly at: TokyoTime;
  /** By underlying or future: the prices that had moved past the trigger. The next move is measured from them. */
  readonly moved: Readonly<Record<string, Decimal>>;
}

export const TimetabledMarginBegun = defineEvent<MarginStep>({
  type: 'TimetabledMarginBegun',
  summary: 'The timetable began a margin run, at its time or because prices had moved.',
  audience: 'public',
  evolve({ day }, { date, occasion, at, moved }) {
    if (day.timetable?.date !== date) day.timetable = { date, levels: new Map() };
    if (occasion === 'scheduled') day.timetable.ranAt = at;
    for (const [id, price] of Object.entries(moved)) day.timetable.levels.set(id, price);
  },
});

function doneToday({ day }: ClearingState): ClearingState['day']['timetable'] {
  return day.timetable?.date === day.businessDate ? day.timetable : undefined;
}

/** Options are left out: their prices move by large fractions every day. */
function* movesPastTrigger(state: ClearingState): Generator<[id: string, price: Decimal]> {
  const { date, levels, quotes } = state.margin.intraday;
  if (date !== state.day.businessDate) return;
  const trigger = emergencyTrigger.in(state);
  const hasMoved = (id: string, price: Decimal, last: Decimal | undefined, percent: Decimal): boolean => {
    const from = doneToday(state)?.levels.get(id) ?? last;
    if (from === undefined || big(price).eq(from)) return false;
    return big(price).minus(from).abs().times(100).gte(big(from).abs().times(percent));
  };
  for (const [id, price] of levels) {
    if (hasMoved(id, price, closeOnOrBefore(state, id, addDays(date, -1))?.price, trigger.percent))
      yield [id, price];
  }
  for (const [id, { price }] of quotes) {
    const series = state.listed.series.get(id);
    if (!series || isOption(series)) continue;
    const percent = trigger.byService[productOf(series).qualification] ?? trigger.percent;
    if (hasMoved(id, price, state.marketData.settlementPrices.get(id)?.price, percent)) yield [id, price];
  }
}

/** The latest time in today's timetable that has come with no run since. Runs that were missed are made up by one. */
export function scheduledRunDue(state: ClearingState, now: TokyoTime): TokyoTime | undefined {
  const ranAt = doneToday(state)?.ranAt ?? '';
  const times = timetable.in(state).intradayMargin.map((time) => at(state.day.businessDate, time));
  return times.sort().findLast((time) => time <= now && time > ranAt);
}

export function isEmergencyRunDue(state: ClearingState, now: TokyoTime): boolean {
  const { from, until } = emergencyTrigger.in(state);
  const today = state.day.businessDate;
  return at(today, from) <= now && now <= at(today, until) && !movesPastTrigger(state).next().done;
}

export const runTimetabledMargin = defineCommand({
  name: 'run-timetabled-margin',
  summary: 'Run intraday margin because its time has come, or because prices have moved past the trigger',
  body: TimetabledMargin,
  internal: true,
  decide(state, { date, occasion }, context) {
    const run = runIntradayMargin.decide(state, { date }, context);
    if (isRejection(run)) return run;
    const moved = occasion === 'emergency' ? Object.fromEntries(movesPastTrigger(state)) : {};
    const begun = [TimetabledMarginBegun({ date, occasion, at: context.now, moved }), ...run];
    if (occasion === 'scheduled') return begun;
    const members = [...state.membership.participants.values()].filter(({ status }) => status === 'active');
    const notice = {
      kind: 'emergency-margin',
      rule: 'SEC-73-34',
      text: 'Prices have moved past the trigger, so margin is being run again now.',
      figures: { moved: Object.keys(moved).slice(0, MAX_MOVES_NAMED) },
    };
    return [
      ...begun,
      ...circulate(
        members.map(({ id }) => id),
        notice,
      ),
    ];
  },
  stages: runIntradayMargin.stages,
});
