import { big, decimal, type IsoDate } from '@seisan/kernel';
import { meter, undone } from '../../house/fees/meter';
import type { Activity, Meter } from '../../house/fees/state';
import { yenPerUnit } from '../../house/market-data/prices';
import type { WithSwaps } from './define';
import { SwapsNovated } from './novation/events';
import { SwapsRestated } from './novation/restate-swaps';
import type { SwapTerms } from './terms';

function cleared(state: WithSwaps, account: string, date: IsoDate, swaps: readonly SwapTerms[]): Activity[] {
  return swaps.map(({ notional, currency }) => ({
    account,
    date,
    activity: 'trade',
    service: 'swaps',
    product: 'swap',
    trades: 1,
    lots: 0,
    value: decimal(big(notional).times(yenPerUnit(state, currency))),
  }));
}

export const SWAP_METERS: readonly Meter<WithSwaps>[] = [
  meter(SwapsNovated, (state: WithSwaps, { account, swaps }) =>
    cleared(state, account, state.day.businessDate, swaps),
  ),
  meter(SwapsRestated, (state: WithSwaps, { account, date, ended, swaps }) => [
    ...cleared(state, account, date, ended).map(undone),
    ...cleared(state, account, date, swaps),
  ]),
];
