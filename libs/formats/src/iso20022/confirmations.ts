import type { Decimal } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import type { Element } from '../xml';
import { isBooked, isReversal, movementsIn } from './entries';
import { openMessage } from './envelope';
import { attempt, moneyIn, numberIn, oneOf } from './values';

/** One movement that a bank or a depository reports. */
export interface Confirmation {
  /** The id that our own message gave the instruction. */
  readonly instruction: string;
  /** What the participant did. */
  readonly direction: 'pay' | 'receive' | 'deliver' | 'collect';
  readonly amount: Decimal;
  readonly currency?: string;
  readonly instrument?: string;
  readonly quantity?: number;
  readonly settledBefore?: number;
  /** The sender's own. */
  readonly reference?: string;
}

export interface Confirmations {
  /** With the confirmations, it tells this message from another that reports the like. */
  readonly identity: string;
  readonly confirmations: readonly Confirmation[];
  /** For each entry that confirms nothing, why. */
  readonly passedOver: readonly string[];
}

/** A string says why a movement confirms nothing, and an error why it cannot be read. */
type Reading = Confirmation | string | Unreadable;

function readEntry(entry: Element, label: string): Reading[] {
  if (!isBooked(entry)) return [`${label} is not booked.`];
  if (isReversal(entry)) return [`${label} is a reversal, which the ledger does not act on.`];
  return movementsIn(entry).map((movement, place) => {
    if (movement instanceof Unreadable)
      return new Unreadable(`${label}, transaction ${place + 1}: ${movement.message}`);
    const { instruction, direction, amount, currency, reference } = movement;
    return instruction === undefined
      ? `${label} names no instruction.`
      : { instruction, direction, amount, currency, reference };
  });
}

/** camt.054. What cannot be read is passed over alone, unless it leaves nothing to confirm. */
function readNotification(message: Element): Confirmations {
  const readings = message
    .all('Ntfctn')
    .flatMap((notification) => notification.all('Ntry'))
    .flatMap((entry, place): Reading[] => {
      const label = `Entry ${place + 1}`;
      const read = attempt(() => readEntry(entry, label));
      return read instanceof Unreadable ? [new Unreadable(`${label}: ${read.message}`)] : read;
    });
  const confirmations: Confirmation[] = [];
  const passedOver: string[] = [];
  for (const reading of readings) {
    if (reading instanceof Unreadable) passedOver.push(reading.message);
    else if (typeof reading === 'string') passedOver.push(reading);
    else confirmations.push(reading);
  }
  const fault = readings.find((reading) => reading instanceof Unreadable);
  if (fault && confirmations.length === 0) throw fault;
  return { identity: message.get('GrpHdr').get('MsgId').text, confirmations, passedOver };
}

function quantityIn(choice: Element): number {
  const quantity = Number(numberIn(choice.find('Unit') ?? choice.get('FaceAmt')));
  if (Number.isSafeInteger(quantity)) return quantity;
  throw new Unreadable(`<${choice.name}> must be a whole quantity, not ${quantity}.`);
}

/** sese.025, which answers our sese.023 and so speaks from the participant's side. */
function readSettlement(message: Element): Confirmations {
  const ids = message.get('TxIdDtls');
  const issue = message.get('FinInstrmId');
  const quantities = message.get('QtyAndAcctDtls');
  const before = quantities.find('PrevslySttldQty');
  const isAgainstPayment = oneOf(ids.get('Pmt'), { APMT: true, FREE: false });
  const confirmation: Confirmation = {
    instruction: ids.get('AcctOwnrTxId').text,
    direction: oneOf(ids.get('SctiesMvmntTp'), { DELI: 'deliver', RECE: 'collect' } as const),
    ...(isAgainstPayment ? moneyIn(message.get('SttldAmt').get('Amt')) : { amount: '0' }),
    instrument: (issue.find('ISIN') ?? issue.get('OthrId').get('Id')).text,
    quantity: quantityIn(quantities.get('SttldQty').get('Qty')),
    settledBefore: before && quantityIn(before),
    reference: ids.find('AcctSvcrTxId')?.text,
  };
  const settledAt = message.get('TradDtls').get('FctvSttlmDt').descendants();
  return {
    identity: settledAt.map(({ text }) => text).join(''),
    confirmations: [confirmation],
    passedOver: [],
  };
}

/** Reads a camt.054 or a sese.025, bare or in an envelope. */
export function readConfirmations(text: string): Confirmations {
  const { name, message } = openMessage(text);
  if (name === 'camt.054') return readNotification(message);
  if (name === 'sese.025') return readSettlement(message);
  throw new Unreadable('This is not the <Document> of a camt.054, a camt.053 or a sese.025.');
}
