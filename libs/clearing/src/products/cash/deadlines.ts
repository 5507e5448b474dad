import { is, type IsoDate, type TokyoTime } from '@seisan/kernel';
import { deadlineOn } from '../../house/day/late-close';
import { defineParameter } from '../../house/parameters/parameter';
import type { Instruction } from '../../house/settlement/state';
import type { WithCash } from './define';
import type { Netting } from './runs';

export const dvpDeadlines = defineParameter({
  name: 'dvp-deadlines',
  summary: 'The times of the DVP settlement day',
  rule: 'SEC-48',
  source: 'rulebook',
  type: is.recordOf(['deliver', 'prefund', 'collateral', 'pay', 'collect', 'receive'], is.timeOfDay),
  initial: {
    deliver: '13:00',
    prefund: '13:00',
    collateral: '14:00',
    pay: '14:15',
    collect: '14:15',
    receive: '14:45',
  },
});

const nonDvpDeadlines = defineParameter({
  name: 'non-dvp-deadlines',
  summary: 'When cash and securities move outside DVP',
  rule: 'SEC-48',
  source: 'rulebook',
  type: is.recordOf(['pay', 'receive', 'deliver', 'collect'], is.timeOfDay),
  initial: { pay: '13:00', receive: '14:45', deliver: '14:45', collect: '14:45' },
});

/** SEC-48(3): a same-day trade has no deadline but the day itself. */
export const END_OF_DAY = '23:59';

/** When a net instruction is due as it is first given. In DVP the first payment is the prefunding (SEC-51). */
export function deadlineFor(
  state: WithCash,
  netting: Netting,
  direction: Instruction['direction'],
  date: IsoDate,
): TokyoTime {
  if (netting === 'same-day') return deadlineOn(state, date, END_OF_DAY);
  if (netting !== 'dvp') return deadlineOn(state, date, nonDvpDeadlines.in(state, date)[direction]);
  return deadlineOn(state, date, dvpDeadlines.in(state, date)[direction === 'pay' ? 'prefund' : direction]);
}

export type Deadlines = Readonly<Record<Instruction['direction'], TokyoTime>>;

/** For all the instructions of one netting to share. */
export function deadlinesFor(state: WithCash, netting: Netting, date: IsoDate): Deadlines {
  const due = (direction: Instruction['direction']): TokyoTime =>
    deadlineFor(state, netting, direction, date);
  return { pay: due('pay'), receive: due('receive'), deliver: due('deliver'), collect: due('collect') };
}
