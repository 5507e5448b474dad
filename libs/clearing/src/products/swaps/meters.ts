import { big, decimal } from '@seisan/kernel';
import { meter } from '../../house/fees/meter';
import type { Meter } from '../../house/fees/state';
import { yenPerUnit } from '../../house/market-data/prices';
import type { WithSwaps } from './define';
import { SwapsNovated } from './novation/events';

export const SWAP_METERS: readonly Meter<WithSwaps>[] = [
  meter(SwapsNovated, (state: WithSwaps, { account, swaps }) =>
    swaps.map(({ notional, currency }) => ({
      account,
      date: state.day.businessDate,
      activity: 'trade',
      service: 'swaps',
      product: 'swap',
      trades: 1,
      lots: 0,
      value: decimal(big(notional).times(yenPerUnit(state, currency))),
    })),
  ),
];
