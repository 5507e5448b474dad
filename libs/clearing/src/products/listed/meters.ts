import { big, type Decimal, decimal, type IsoDate } from '@seisan/kernel';
import { meter, undone } from '../../house/fees/meter';
import type { Activity, Meter } from '../../house/fees/state';
import { TradeAllocated } from './commodities/allocate';
import type { WithListed } from './define';
import { type Exercise, OptionAssigned, OptionExercised } from './exercise/events';
import { GiveUpTaken } from './give-up/events';
import { TradeNovated } from './novate-trade';
import { PositionRestated } from './restatement/events';
import { productOf, seriesOf, valueOf } from './series';
import { TradeMoved } from './sides/move-trade';
import { TransferApproved } from './transfer/events';

interface PricedLots {
  readonly instrument: string;
  /** Negative for lots that are taken back. */
  readonly quantity: number;
  readonly price?: Decimal;
}

/** Futures and options are charged by the lot or by value, and not by the trade, which can be split and averaged. */
function activityIn(
  state: WithListed,
  activity: Activity['activity'],
  account: string,
  { instrument, quantity, price = '0' }: PricedLots,
  date = state.day.businessDate,
): Activity {
  const series = seriesOf(state, instrument);
  const { kind: product, underlying, multiplier } = series;
  const value = decimal(valueOf(series, big(price).abs(), quantity));
  const service = productOf(series).qualification;
  return {
    account,
    date,
    activity,
    service,
    product,
    underlying,
    multiplier,
    trades: 0,
    lots: quantity,
    value,
  };
}

function passedOn(
  state: WithListed,
  side: PricedLots & { from: string; to: string; tradeDate: IsoDate },
): Activity[] {
  const taken = activityIn(state, 'trade', side.to, side, side.tradeDate);
  return [undone({ ...taken, account: side.from }), taken];
}

function exercised(state: WithListed, { account, instrument, quantity }: Exercise): Activity[] {
  return [activityIn(state, 'exercise', account, { instrument, quantity })];
}

export const LISTED_METERS: readonly Meter<WithListed>[] = [
  meter(TradeNovated, (state: WithListed, trade) =>
    [trade.buyer, trade.seller].map((account) => activityIn(state, 'trade', account, trade, trade.tradeDate)),
  ),
  meter(GiveUpTaken, passedOn),
  meter(TradeMoved, passedOn),
  meter(TradeAllocated, passedOn),
  meter(PositionRestated, (state: WithListed, { account, instrument, tradeDate, adjustments }) =>
    adjustments.map(({ lots: quantity, value }) => ({
      ...activityIn(state, 'trade', account, { instrument, quantity }, tradeDate),
      value,
    })),
  ),
  meter(OptionExercised, exercised),
  meter(OptionAssigned, exercised),
  meter(TransferApproved, (state: WithListed, transfer) => [
    activityIn(state, 'transfer', transfer.to, transfer),
  ]),
];
