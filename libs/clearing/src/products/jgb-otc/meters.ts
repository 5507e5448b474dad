import { meter } from '../../house/fees/meter';
import type { Meter } from '../../house/fees/state';
import type { WithJgbOtc } from './define';
import { JGB_OTC } from './state';
import { JgbOtcTradeNovated } from './trades/novation';

export const JGB_OTC_METERS: readonly Meter<WithJgbOtc>[] = [
  meter(JgbOtcTradeNovated, (_state, { tradeDate: date, kind: product, buyer, seller, amount: value }) =>
    [buyer, seller].map((account) => ({
      account,
      date,
      activity: 'trade',
      service: JGB_OTC,
      product,
      trades: 1,
      lots: 0,
      value,
    })),
  ),
];
