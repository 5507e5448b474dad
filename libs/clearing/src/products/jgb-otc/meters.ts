import { add, type Decimal, negate } from '@seisan/kernel';
import { meter } from '../../house/fees/meter';
import type { Activity, Meter } from '../../house/fees/state';
import type { WithJgbOtc } from './define';
import { JGB_OTC } from './state';
import type { JgbOtcTrade } from './trades/jgb-trade';
import { JgbOtcTradeNovated } from './trades/novation';
import { JgbOtcTradeRestated } from './trades/restate-jgb-trade';

function bothSides(
  { tradeDate: date, kind: product, buyer, seller }: JgbOtcTrade,
  trades: number,
  value: Decimal,
): Activity[] {
  return [buyer, seller].map((account) => ({
    account,
    date,
    activity: 'trade',
    service: JGB_OTC,
    product,
    trades,
    lots: 0,
    value,
  }));
}

export const JGB_OTC_METERS: readonly Meter<WithJgbOtc>[] = [
  meter(JgbOtcTradeNovated, (_state, trade) => bothSides(trade, 1, trade.amount)),
  meter(JgbOtcTradeRestated, (_state, { cancelled, was, ...trade }) =>
    bothSides(trade, cancelled ? -1 : 0, add(cancelled ? '0' : trade.amount, negate(was.amount))),
  ),
];
