import {
  compareText,
  type Decimal,
  decimal,
  type DomainEvent,
  type IsoDate,
  isRejection,
  negate,
  proRata,
} from '@seisan/kernel';
import type { Restatement } from '../../../house/corrections/correction';
import { businessDaysAfter, nextBusinessDay } from '../../../house/day/business-days';
import { participantOf } from '../../../house/membership/members';
import type { Side } from '../../../house/trades/sides';
import type { OddLot } from '../../cash/book-delivery';
import { settlementCycle } from '../../cash/trades/novate-cash-trade';
import type { WithListed } from '../define';
import type { Exercise } from '../exercise/events';
import { lotsExercisedAt } from '../exercise/exercise';
import { futuresArisen } from '../exercise/proceeds';
import { findShare, sellShares } from '../exercise/shares';
import { positionOf } from '../positions';
import { intrinsicValue, productOf, tradingHasEnded, valueOf } from '../series';
import type { OptionSeries } from '../terms';
import { ExerciseCorrected } from './events';
import type { Repricing } from './restate-futures';
import type { Expiry } from './state';

type Role = 'holder' | 'writer';

/** By account: the lots exercised and assigned, had the price been this. */
function outcomeAt({ series, positions, manual }: Expiry, price: Decimal): Record<Role, Map<string, number>> {
  const holder = new Map<string, number>();
  const shorts = new Map<string, number>();
  let total = 0;
  for (const [account, { long, short, ...declared }] of [...positions].sort(([a], [b]) =>
    compareText(a, b),
  )) {
    const { quantity } = lotsExercisedAt(series as OptionSeries, price, long, declared, !manual);
    holder.set(account, quantity);
    total += quantity;
    if (short > 0) shorts.set(account, short);
  }
  const shares = total === 0 ? [] : proRata(total, shorts);
  return { holder, writer: new Map(Array.from(shares, ([account, lots]) => [account, lots.toNumber()])) };
}

interface Change {
  readonly account: string;
  readonly role: Role;
  /** Of the future or the shares that exercise gives. */
  readonly side: Side;
  readonly before: number;
  readonly after: number;
}

function changesIn(expiry: Expiry, { was, price }: Repricing): Change[] {
  const [before, after] = [outcomeAt(expiry, was), outcomeAt(expiry, price)];
  return (['holder', 'writer'] as const).flatMap((role) =>
    Array.from(expiry.positions.keys(), (account): Change => ({
      account,
      role,
      side: (role === 'holder') === (expiry.series.right === 'call') ? 'buy' : 'sell',
      before: before[role].get(account) ?? 0,
      after: after[role].get(account) ?? 0,
    })).filter((change) => change.before + change.after > 0),
  );
}

function sharesDueOn(state: WithListed, date: IsoDate): IsoDate {
  return businessDaysAfter(state, date, settlementCycle.in(state, date));
}

/** Cash can always be made up. Futures and shares can be given or taken back only while they are as exercise left them. */
export function obstaclesToExercising(state: WithListed, expiry: Expiry, repricing: Repricing): string[] {
  const { instrument, underlying, future } = expiry.series;
  const { settlesIn } = productOf(expiry.series);
  const changes = changesIn(expiry, repricing).filter(({ before, after }) => before !== after);
  if (settlesIn === 'cash' || changes.length === 0) return [];
  const defaulters = changes
    .map(({ account }) => participantOf(state, account))
    .filter(({ status }) => status === 'defaulted');
  if (defaulters.length > 0)
    return defaulters.map(({ id }) => `${id}, whose exercise of ${instrument} would change, is in default`);
  if (future === undefined) {
    if (isRejection(findShare(state, expiry.series as OptionSeries)))
      return [`${underlying} is not registered as a share`];
    const due = sharesDueOn(state, repricing.date);
    return due > state.day.businessDate
      ? []
      : [`the shares from the exercise of ${instrument} were instructed for ${due}`];
  }
  const month = state.listed.series.get(future);
  if (!month || tradingHasEnded(state, month))
    return [`${future}, which ${instrument} gives, has stopped trading`];
  return changes
    .filter(
      ({ account, side, before, after }) =>
        before - after > positionOf(state, account, month)[side === 'buy' ? 'long' : 'short'],
    )
    .map(({ account }) => `${account} no longer holds the lots of ${future} that ${instrument} gave it`);
}

/** The futures or the shares that follow from the new exercise, less those that followed from the old. */
function deliveriesFor(
  state: WithListed,
  series: OptionSeries,
  change: Change,
  exercise: Exercise,
  { date, was }: Repricing,
): { events: DomainEvent[]; oddLot?: OddLot } {
  const { account, role, side, before, after } = change;
  const { settlesIn } = productOf(series);
  if (settlesIn === 'futures' && before !== after)
    return { events: [futuresArisen({ account, series, role, quantity: after - before }, side)] };
  if (settlesIn !== 'shares') return { events: [] };
  const due = [sharesDueOn(state, date), nextBusinessDay(state)].sort().at(-1);
  const sold = sellShares(state, series, exercise, side, due);
  if (before === after && !sold.oddLot) return { events: [] };
  const undone = sellShares(
    state,
    series,
    { ...exercise, quantity: before, finalPrice: was },
    side === 'buy' ? 'sell' : 'buy',
    due,
  );
  return { ...sold, events: [...undone.events, ...sold.events] };
}

/** SEC-73-28, 73-29: exercise and assignment are done again, from the positions and declarations of that close. */
export function restateExercises(state: WithListed, expiry: Expiry, repricing: Repricing): Restatement[] {
  const series = expiry.series as OptionSeries;
  const { instrument } = series;
  const { date, was, price } = repricing;
  const { settlesIn, qualification: service } = productOf(series);
  const cashAt = (at: Decimal, lots: number): Big =>
    valueOf(series, settlesIn === 'cash' ? intrinsicValue(series, at) : 0, lots);
  return changesIn(expiry, repricing).map((change) => {
    const { account, role, before, after } = change;
    const exercise = {
      account,
      instrument,
      quantity: after,
      finalPrice: price,
      amount: decimal(cashAt(price, after)),
    };
    const gain = decimal(cashAt(price, after).minus(cashAt(was, before)));
    const { events, oddLot } = deliveriesFor(state, series, change, exercise, repricing);
    return {
      unit: `exercise ${instrument} ${account} ${role}`,
      differences: [
        {
          account,
          service,
          instrument,
          amount: role === 'holder' ? gain : negate(gain),
          valueDate: businessDaysAfter(state, date, 1),
        },
      ],
      events: [
        ExerciseCorrected({ ...exercise, oddLot, date, kind: role === 'holder' ? 'exercise' : 'assignment' }),
        ...events,
      ],
    };
  });
}
