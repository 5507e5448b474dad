import { big, decimal, negate, type Posting, sumOf } from '@seisan/kernel';
import { BOOKS } from '../books/chart';
import { askLines, productLines } from '../lines';
import type { Service } from '../services';
import type { HouseState } from '../state';
import { openSecurities } from './open-instructions';
import { type Origin, type PaymentInstruction, type SecuritiesInstruction, signedAmount } from './state';

/** A net payment hides whose it is and what it is for. Both are kept while it is open, in case it is never made. */

/** From the delivery that it is for, or the postings that opened it. What no line traces is left without a service. */
export function originsOf(
  state: HouseState,
  payment: PaymentInstruction,
  postings: readonly Posting[],
): Origin[] {
  const delivery = openSecurities(state, payment.against)?.instruction;
  const service = delivery && serviceOfDelivery(state, delivery);
  if (service && service !== 'cash' && payment.account !== undefined)
    return [{ account: payment.account, service, amount: signedAmount(payment) }];
  return postings.flatMap((posting): readonly Origin[] => {
    const [book, account, , cleared] = posting;
    const traced = productLines().flatMap(({ openBusiness }) => openBusiness.originsOf(state, posting));
    if (book !== BOOKS.accrued) return traced;
    const rest = decimal(big(negate(cleared)).minus(sumOf(traced.map(({ amount }) => amount))));
    return [...traced, { account, amount: rest }].filter(({ amount }) => amount !== '0');
  });
}

/** A delivery that names no service, and that no line claims, settles a cash trade. */
export function serviceOfDelivery(state: HouseState, delivery: SecuritiesInstruction): Service {
  return (
    delivery.service ??
    askLines(({ openBusiness }) => openBusiness.serviceOfDelivery(state, delivery)) ??
    'cash'
  );
}
