import { big, type Decimal, decimal, type IsoDate, negate, type TokyoTime, truncate } from '@seisan/kernel';
import { TRANSIT, YEN } from '../../../house/books/chart';
import type { Restatement } from '../../../house/corrections/correction';
import { revisePayment } from '../../../house/corrections/revise-payments';
import { businessDaysAfter } from '../../../house/day/business-days';
import { paymentIdFor } from '../../../house/settlement/gross-delivery';
import { openPayment } from '../../../house/settlement/open-instructions';
import type { WithListed } from '../define';
import { productOf, valueOf } from '../series';
import { serviceOf } from '../service-of';
import { Series } from '../terms';
import { InvoiceCorrected, MarkCorrected } from './events';
import type { Resting } from './resting';
import type { Expiry, Marks } from './state';

/** The price that was used, and the one that should have been. */
export interface Repricing {
  readonly date: IsoDate;
  readonly was: Decimal;
  readonly price: Decimal;
}

function gainOn(series: Series, { was, price }: Repricing, lots: number): Decimal {
  return decimal(valueOf(series, big(price).minus(was), lots));
}

export function restateMarks(
  state: WithListed,
  series: Series,
  { nets, markedOn }: Marks,
  repricing: Repricing,
): Restatement[] {
  const { instrument } = series;
  const valueDate = businessDaysAfter(state, markedOn, 1);
  return Array.from(nets, ([account, net]) => {
    const amount = gainOn(series, repricing, net);
    return {
      unit: `mark ${instrument} ${account}`,
      differences: [{ account, service: serviceOf(state, account, series), instrument, amount, valueDate }],
      events: [MarkCorrected({ account, instrument, date: markedOn, variation: amount, carried: amount })],
    };
  });
}

/** SEC-73-35: no later close makes up for the price at which lots changed hands, so one account owes the other. */
export function restateTransfers(
  state: WithListed,
  { series, transfers, isOvertaken }: Resting,
  repricing: Repricing,
): Restatement[] {
  // A month that has been invoiced at this price was neither gained nor lost on by passing at it.
  if (!series || (!isOvertaken && !state.listed.series.has(series.instrument))) return [];
  return transfers.map(({ id, instrument, buyer, seller, lots }) => {
    const sides = [
      [buyer, lots],
      [seller, -lots],
    ] as const;
    const marks = sides.map(([account, bought]) => {
      const cost = gainOn(series, repricing, bought);
      const [variation, carried] = isOvertaken ? [negate(cost), '0'] : ['0', cost];
      return { account, instrument, date: state.day.businessDate, variation, carried };
    });
    return {
      unit: `transfer ${id}`,
      differences: marks.map(({ account, variation: amount }) => ({
        account,
        service: serviceOf(state, account, series),
        instrument,
        amount,
      })),
      events: marks.map((mark) => MarkCorrected(mark)),
    };
  });
}

/** SEC-73-11(2). An open payment is revised. One that has been made is made up for with the next net payment. */
export function restateInvoices(
  state: WithListed,
  { series, invoices }: Expiry,
  { was, price }: Repricing,
  now: TokyoTime,
): Restatement[] {
  const { instrument } = series;
  const service = productOf(series).qualification;
  return invoices.map(({ id, account, side, lots, asset, factor = '1', accruedInterest = '0' }) => {
    const amountAt = (at: Decimal): Big =>
      truncate(valueOf(series, at, lots).times(factor)).plus(accruedInterest);
    const [before, after] = [amountAt(was), amountAt(price)];
    const amount = decimal(side === 'sell' ? after.minus(before) : before.minus(after));
    const part = { account, service, amount };
    const open = openPayment(state, paymentIdFor(id));
    // At a price of nothing or less, the money is not the instruction's but the day's differences'.
    const revisable =
      open && before.gt(0) && after.gt(0) && before.eq(open.instruction.amount) ? open : undefined;
    return {
      unit: `invoice ${id}`,
      differences: [{ ...part, instrument, instruction: revisable?.instruction.id }],
      events: [
        InvoiceCorrected({ id, account, instrument, asset, price, amount: decimal(after) }),
        ...(revisable
          ? [revisePayment(state, revisable, [part], [[...TRANSIT, YEN, negate(amount)]], now)]
          : []),
      ],
    };
  });
}
