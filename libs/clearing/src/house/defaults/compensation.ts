import { type Decimal, type DomainEvent, negate } from '@seisan/kernel';
import { YEN } from '../books/chart';
import { nextBusinessDay } from '../day/business-days';
import { houseAccountOf } from '../membership/members';
import type { Service } from '../services';
import { instruct } from '../settlement/events';
import { netPayment } from '../settlement/net-payment';
import { paymentDeadlines } from '../settlement/netting';
import type { HouseState } from '../state';
import { resultOf } from './case';

/** Pays a survivor whole yen on the next business day, at a defaulter's cost. If negative, the survivor pays. */
export function compensate(
  state: HouseState,
  id: string,
  participant: string,
  amount: Decimal,
  bearer: { readonly account: string; readonly service: Service },
): DomainEvent[] {
  if (amount === '0') return [];
  const payment = netPayment(state, amount, nextBusinessDay(state), paymentDeadlines);
  const { service } = bearer;
  return instruct(
    state,
    { id, kind: 'default', participant, ...payment },
    [[...resultOf(bearer.account, service), YEN, negate(amount)]],
    [{ account: houseAccountOf(participant), service, amount }],
  );
}
