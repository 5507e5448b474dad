import { type Decimal, type DomainEvent, negate, type Place } from '@seisan/kernel';
import { YEN } from '../books/chart';
import { nextBusinessDay } from '../day/business-days';
import { instruct } from '../settlement/events';
import { netPayment } from '../settlement/net-payment';
import { paymentDeadlines } from '../settlement/netting';
import type { HouseState } from '../state';

/** Pays a survivor whole yen on the next business day, at a defaulter's cost. If negative, the survivor pays. */
export function compensate(
  state: HouseState,
  id: string,
  participant: string,
  amount: Decimal,
  result: Place,
): DomainEvent[] {
  if (amount === '0') return [];
  const payment = netPayment(state, amount, nextBusinessDay(state), paymentDeadlines);
  return instruct(state, { id, kind: 'default', participant, ...payment }, [
    [...result, YEN, negate(amount)],
  ]);
}
