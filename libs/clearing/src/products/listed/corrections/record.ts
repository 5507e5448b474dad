import { add, type Decimal, entryOf, type IsoDate } from '@seisan/kernel';
import { businessDaysAfter } from '../../../house/day/business-days';
import { todayIn } from '../../../house/day/recent-days';
import { closingPrice, exercisePrice } from '../closing-prices';
import type { WithListed } from '../define';
import { seriesOf } from '../series';
import type { Lots, Transfer } from '../state';
import { isDelivered, isOption } from '../terms';
import type { Expiry, Invoiced, Marks } from './state';

/** For the `evolve` of the events that rest on a price. */

export function noteEarned({ closes }: WithListed, account: string, instrument: string, yen: Decimal): void {
  const earned = closes.marks.get(instrument)?.earned;
  earned?.set(account, add(earned.get(account) ?? '0', yen));
}

interface Marked {
  readonly date: IsoDate;
  readonly account: string;
  readonly instrument: string;
  readonly net: number;
  readonly price?: Decimal;
  readonly final?: true;
  readonly variation: Decimal;
}

export function noteMark(state: WithListed, marked: Marked): void {
  const { date: markedOn, account, instrument, net, price, variation } = marked;
  const final = marked.final && !isDelivered(seriesOf(state, instrument)) ? true : undefined;
  const date = final ? markedOn : (state.marketData.settlementPrices.get(instrument)?.date ?? markedOn);
  const marks = entryOf(state.closes.marks, instrument, (): Marks => ({
    date: '',
    markedOn,
    nets: new Map(),
    earned: new Map(),
  }));
  if (marks.date !== date) {
    Object.assign(marks, { date, markedOn, price, final });
    marks.nets.clear();
  }
  if (marks.markedOn === markedOn && net !== 0) marks.nets.set(account, net);
  noteEarned(state, account, instrument, variation);
}

function expiryOf(state: WithListed, instrument: string): Expiry {
  const today = todayIn(state, state.closes.expiries, () => new Map<string, Expiry>());
  return entryOf(today, instrument, (): Expiry => {
    const series = seriesOf(state, instrument);
    return {
      series,
      price: isOption(series) ? exercisePrice(state, series) : closingPrice(state, series),
      marks: state.closes.marks.get(instrument),
      positions: new Map(),
      manual: state.listed.manualExercise.get(series.kind) === state.day.businessDate,
      invoices: [],
    };
  });
}

export function noteExpiry(
  state: WithListed,
  { account, instrument, long, short }: Lots & { account: string; instrument: string },
): void {
  const { series, positions } = expiryOf(state, instrument);
  const { exercised = 0, waived = 0 } = state.listed.declarations.get(instrument)?.get(account) ?? {};
  if (isOption(series)) positions.set(account, { long, short, exercised, waived });
}

export function noteInvoice(state: WithListed, delivery: Invoiced & { readonly instrument: string }): void {
  const { id, account, side, lots, asset, factor, accruedInterest } = delivery;
  expiryOf(state, delivery.instrument).invoices.push({
    id,
    account,
    side,
    lots,
    asset,
    factor,
    accruedInterest,
  });
}

export function noteTransfer(
  state: WithListed,
  { transfer: id, instrument, side, quantity, from, to, price }: Transfer & { readonly price?: Decimal },
): void {
  const latest = state.marketData.settlementPrices.get(instrument);
  if (price === undefined || !latest) return;
  const today = state.day.businessDate;
  const date = latest.date === today ? businessDaysAfter(state, today, -1) : latest.date;
  const [buyer, seller] = side === 'buy' ? [to, from] : [from, to];
  todayIn(state, state.closes.transfers, () => []).push({
    id,
    instrument,
    buyer,
    seller,
    lots: quantity,
    date,
    price,
  });
}
