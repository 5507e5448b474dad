import { add, type Decimal, known, negate } from '@seisan/kernel';
import { meter } from '../../house/fees/meter';
import type { Activity, Meter } from '../../house/fees/state';
import type { Trade } from '../../house/trades/trade-register';
import type { WithCash } from './define';
import { CashTradeNovated } from './trades/cash-trade';
import { CashTradeRestated } from './trades/restate-cash-trade';

function bothSides({ securities }: WithCash, trade: Trade, trades: number, value: Decimal): Activity[] {
  const { tradeDate: date, instrument, buyer, seller } = trade;
  const product = known(securities.get(instrument), instrument).class;
  return [buyer, seller].map((account) => ({
    account,
    date,
    activity: 'trade',
    service: 'cash',
    product,
    trades,
    lots: 0,
    value,
  }));
}

export const CASH_METERS: readonly Meter<WithCash>[] = [
  meter(CashTradeNovated, (state: WithCash, trade) => bothSides(state, trade, 1, trade.amount)),
  meter(CashTradeRestated, (state: WithCash, trade) =>
    bothSides(state, trade, trade.quantity === 0 ? -1 : 0, add(trade.amount, negate(trade.was.amount))),
  ),
];
