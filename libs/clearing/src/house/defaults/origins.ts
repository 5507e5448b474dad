import {
  add,
  big,
  type Decimal,
  decimal,
  entryOf,
  type IsoDate,
  negate,
  type Posting,
  sumOf,
} from '@seisan/kernel';
import { BOOKS } from '../books/chart';
import type { Series } from '../../products/listed/terms';
import { openSecurities } from '../settlement/open-instructions';
import { type Origin, type PaymentInstruction, signedAmount } from '../settlement/state';
import type { ClearingState } from '../../state';
import { serviceOf, serviceOfDelivery } from './service-of';
import type { Service } from './state';

/** A net payment hides whose it is and what it is for. Both are kept while it is open, in case it is never made. */

/** For the `evolve` of a future's mark that goes into `accrued`. */
export function keepMark(
  state: ClearingState,
  date: IsoDate,
  account: string,
  series: Series,
  yen: Decimal,
): void {
  const { defaults } = state;
  const service = serviceOf(state, account, series);
  if (defaults.lastMarks.date !== date) defaults.lastMarks = { date, byAccount: new Map() };
  const marks = entryOf(defaults.lastMarks.byAccount, account, (): Partial<Record<Service, Decimal>> => ({}));
  marks[service] = add(marks[service] ?? '0', yen);
}

/** From the delivery that it is for, or the postings that opened it. What is not a future's difference is left without a service. */
export function originsOf(
  state: ClearingState,
  payment: PaymentInstruction,
  postings: readonly Posting[],
): Origin[] {
  const delivery = openSecurities(state, payment.against)?.instruction;
  const service = delivery && serviceOfDelivery(state, delivery);
  if (service && service !== 'cash' && payment.account !== undefined)
    return [{ account: payment.account, service, amount: signedAmount(payment) }];
  const { defaults, day } = state;
  const { date, byAccount } = defaults.lastMarks;
  return postings.flatMap(([book, account, , cleared]): Origin[] => {
    const amount = negate(cleared);
    if (book === BOOKS.swapAccrued) return [{ account, service: 'swaps', amount }];
    if (book !== BOOKS.accrued) return [];
    const marks = Object.entries((date === day.businessDate && byAccount.get(account)) || {}) as [
      Service,
      Decimal,
    ][];
    const rest = decimal(big(amount).minus(sumOf(marks.map(([, mark]) => mark))));
    return [
      ...marks.map(([service, mark]) => ({ account, service, amount: mark })),
      { account, amount: rest },
    ].filter((origin) => origin.amount !== '0');
  });
}
