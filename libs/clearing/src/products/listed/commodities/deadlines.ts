import { at, hasPassed, is, reject, type Rejection, type TokyoTime } from '@seisan/kernel';
import { defineParameter } from '../../../house/parameters/parameter';
import type { WithListed } from '../define';
import { expiresToday, productOf } from '../series';
import { isDelivered, type Series } from '../terms';

const DECLARATIONS = {
  allocation: { rule: 'COM-13', what: 'Allocations' },
  closeOut: { rule: 'COM-14', what: 'Close-outs' },
  lastCloseOut: { rule: 'COM-14', what: 'Close-outs of the expiring month' },
  transfer: { rule: 'COM-17', what: 'Applications to transfer' },
} as const;
type Declaration = keyof typeof DECLARATIONS;

const commodityDeadlines = defineParameter({
  name: 'commodity-deadlines',
  summary: 'When allocations, close-outs and transfers of commodity futures must be declared',
  rule: 'COM-13',
  source: 'rulebook',
  type: is.recordOf(Object.keys(DECLARATIONS) as Declaration[], is.timeOfDay),
  initial: { allocation: '18:00', closeOut: '19:00', lastCloseOut: '17:00', transfer: '14:00' },
});

export function refuseIfPastDeadline(
  state: WithListed,
  declaration: Declaration,
  now: TokyoTime,
): Rejection | undefined {
  const deadline = at(state.day.businessDate, commodityDeadlines.in(state)[declaration]);
  if (!hasPassed(deadline, now)) return undefined;
  const { rule, what } = DECLARATIONS[declaration];
  return reject('deadline-passed', rule, `${what} were due by ${deadline}.`, { deadline, now });
}

export function refuseIfCloseOutIsLate(
  state: WithListed,
  series: Series,
  now: TokyoTime,
): Rejection | undefined {
  if (!productOf(series).pricedBy) return undefined;
  const last = isDelivered(series) && expiresToday(state, series);
  return refuseIfPastDeadline(state, last ? 'lastCloseOut' : 'closeOut', now);
}
