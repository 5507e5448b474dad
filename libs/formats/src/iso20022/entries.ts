import { big, type Decimal, decimal, sumOf } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import type { Element } from '../xml';
import { at, attempt, moneyIn, oneOf } from './values';

/** One payment into or out of the clearing house's account, as a camt.053 or a camt.054 reports it. */
export interface BankMovement {
  /** The end-to-end id, which for one of our instructions is the id that our own message gave it. */
  readonly instruction?: string;
  /** What the participant did. */
  readonly direction: 'pay' | 'receive';
  readonly amount: Decimal;
  readonly currency: string;
  /** The bank's own. */
  readonly reference?: string;
}

/** The account is the clearing house's, so a credit is a participant's payment. */
const ON_OUR_ACCOUNT = { CRDT: 'pay', DBIT: 'receive' } as const;
const FLAGS = { true: true, 1: true, false: false, 0: false };

export const creditOf = ({ direction, amount }: BankMovement): Decimal =>
  decimal(big(amount).times(direction === 'pay' ? 1 : -1));

/** The status is a bare code up to version 06, and within `Cd` after. */
export function isBooked(entry: Element): boolean {
  const status = entry.get('Sts');
  return (status.find('Cd') ?? status).text === 'BOOK';
}

export function isReversal(entry: Element): boolean {
  const reversal = entry.find('RvslInd');
  return reversal !== undefined && oneOf(reversal, FLAGS);
}

/** The entry as one movement, whatever transactions it is made of. */
export function wholeOf(entry: Element): BankMovement {
  return {
    direction: oneOf(entry.get('CdtDbtInd'), ON_OUR_ACCOUNT),
    ...moneyIn(entry.get('Amt')),
    reference: entry.find('AcctSvcrRef')?.text,
  };
}

/** Version 02 gives a transaction no `Amt` of its own, and in later ones it is optional. */
function amountOf(detail: Element): Element {
  const amounts = detail.find('AmtDtls');
  return (
    at(detail, 'Amt') ?? at(amounts, 'TxAmt', 'Amt') ?? at(amounts, 'InstdAmt', 'Amt') ?? detail.get('Amt')
  );
}

function movementIn(detail: Element, whole: BankMovement, isAlone: boolean): BankMovement {
  const ids = [at(detail, 'Refs', 'EndToEndId')?.text, at(detail, 'Refs', 'InstrId')?.text];
  const direction = detail.find('CdtDbtInd');
  return {
    ...whole,
    instruction: ids.find((id) => id && id !== 'NOTPROVIDED'),
    ...(direction && { direction: oneOf(direction, ON_OUR_ACCOUNT) }),
    ...(!(isAlone && !detail.find('Amt')) && moneyIn(amountOf(detail))),
    reference: at(detail, 'Refs', 'AcctSvcrRef')?.text ?? whole.reference,
  };
}

/**
 * An entry's transactions, each of which may be unreadable alone. The bank has booked only the entry's amount, so
 * transactions that contradict it are all in doubt, and that is thrown.
 */
export function movementsIn(entry: Element): (BankMovement | Unreadable)[] {
  const whole = wholeOf(entry);
  const details = entry.all('NtryDtls').flatMap((each) => each.all('TxDtls'));
  if (details.length === 0) return [whole];
  const parts = details.map((detail) => attempt(() => movementIn(detail, whole, details.length === 1)));
  const read = parts.filter((part): part is BankMovement => !(part instanceof Unreadable));
  const rest = big(creditOf(whole)).minus(sumOf(read.map(creditOf)));
  const addsUp = read.length === parts.length ? rest.eq(0) : rest.times(creditOf(whole)).gte(0);
  if (addsUp && read.every(({ currency }) => currency === whole.currency)) return parts;
  throw new Unreadable('Its transactions do not add up to its amount.');
}
