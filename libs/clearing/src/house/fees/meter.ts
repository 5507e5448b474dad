import { add, entryOf, type EventDefinition, negate, type Posting } from '@seisan/kernel';
import type { HouseState } from '../state';
import { feeSchedule } from './schedule';
import type { Activity, Meter } from './state';

export function meter<State, Data>(
  { type }: EventDefinition<State, Data>,
  read: (state: State, data: Data) => readonly Activity[],
): Meter<State> {
  return { type, read: (state, data) => read(state, data as Data) };
}

/** The same activity, taken back. */
export function undone(done: Activity): Activity {
  return { ...done, trades: -done.trades, lots: -done.lots, value: negate(done.value) };
}

function count({ fees }: HouseState, done: Activity): void {
  const key = `${done.date} ${done.activity} ${done.service} ${done.product} ${done.underlying ?? ''} ${done.multiplier ?? ''}`;
  const counted = entryOf(fees.activity, done.account, () => new Map<string, Activity>());
  const { trades = 0, lots = 0, value = '0' } = counted.get(key) ?? {};
  counted.set(key, {
    ...done,
    trades: trades + done.trades,
    lots: lots + done.lots,
    value: add(value, done.value),
  });
}

/** A ledger that has never had a schedule counts nothing, and pays no time for it. */
function metered<State extends HouseState>(
  definition: EventDefinition<State>,
  meters: readonly Meter<State>[],
): EventDefinition<State> {
  const own = meters.filter(({ type }) => type === definition.type);
  if (own.length === 0) return definition;
  return Object.assign(definition.bind(undefined), definition, {
    evolve(state: State, data: unknown, postings: readonly Posting[]) {
      if (state.amendments.has(feeSchedule.name)) {
        for (const done of own.flatMap((each) => each.read(state, data))) count(state, done);
      }
      definition.evolve?.(state, data, postings);
    },
  });
}

/** The same events, each counted as it is folded in. */
export function withMeters<State extends HouseState>(
  events: ReadonlyMap<string, EventDefinition<State>>,
  meters: readonly Meter<State>[],
): Map<string, EventDefinition<State>> {
  return new Map(Array.from(events, ([type, definition]) => [type, metered(definition, meters)]));
}
