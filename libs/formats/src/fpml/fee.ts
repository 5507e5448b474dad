import { type Decimal, type IsoDate, negate } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import { type Element, quoted } from '../xml';
import { dateIn, numberIn, type Reading } from './reading';

export interface Fee {
  readonly date: IsoDate;
  /** To the payer of the fixed rate, or if negative from it. */
  readonly amount: Decimal;
}

type Role = 'payer' | 'receiver';

/** A payment that names no account is taken to be from the party's account in the stream. */
function isSameSide(payment: Element, role: Role, stream: Element, other: Role): boolean {
  const target = (element: Element, name: string): string | undefined =>
    element.find(name)?.attribute('href');
  const account = target(payment, `${role}AccountReference`);
  return (
    target(payment, `${role}PartyReference`) === target(stream, `${other}PartyReference`) &&
    (account === undefined || account === target(stream, `${other}AccountReference`))
  );
}

/** A swap's one `additionalPayment`, if it has any. `fixed` is its fixed stream. */
export function readFee(swap: Element, fixed: Element, currency: string, reading: Reading): Fee | undefined {
  const [payment, ...more] = swap.all('additionalPayment');
  if (!payment) return undefined;
  if (more.length > 0) {
    swap.passOver('additionalPayment');
    reading.refuse('more than one additionalPayment');
    return undefined;
  }
  payment.passOver('paymentType', 'settlementInformation', 'discountFactor', 'presentValueAmount');

  const money = payment.get('paymentAmount');
  const [amount, paidIn] = [numberIn(money.get('amount')), money.get('currency').text];
  if (paidIn !== currency) reading.refuse(`an additionalPayment in ${quoted(paidIn)} (cleared: ${currency})`);

  // The ledger takes only a day on which it pays, which no convention moves.
  const when = payment.get('paymentDate');
  const date = when.find('adjustedDate') ?? when.find('unadjustedDate');
  if (!date) throw new Unreadable('An <additionalPayment> has no date.');
  when.passOver('unadjustedDate', 'dateAdjustments', 'dateAdjustmentsReference');

  const runs = (from: Role, to: Role): boolean =>
    [isSameSide(payment, 'payer', fixed, from), isSameSide(payment, 'receiver', fixed, to)].every(Boolean);
  const [isPaid, isReceived] = [runs('payer', 'receiver'), runs('receiver', 'payer')];
  if (isPaid === isReceived)
    reading.refuse("an additionalPayment that is not from one of the swap's sides to the other");
  return { date: dateIn(date), amount: isPaid ? negate(amount) : amount };
}
