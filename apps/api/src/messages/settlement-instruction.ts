import { amount, creditOrDebit, cutTo, type Elements } from '@seisan/formats';
import { big, type Decimal, decimal, known, notFound, OWN_RULE, reject } from '@seisan/kernel';
import { abridge, lists } from '@seisan/read-models';
import type { Books, ItemOf } from './books';
import { type Composition, fromClearingHouse } from './composition';
import {
  agentOf,
  clearingHouseIn,
  type Firm,
  firmNamed,
  institution,
  instrumentNamed,
  party,
} from './identification';
import { uetrOf } from './uetr';

type InstructionItem = ItemOf<typeof lists.settlementInstructions>;

/** Prefunding has reached the clearing house already. Positive when the participant receives. */
function cashToMove({ direction, amount: whole = '0', prefunded = '0' }: InstructionItem): Decimal {
  return decimal(
    big(whole)
      .minus(prefunded)
      .times(direction === 'receive' ? 1 : -1),
  );
}

/** Only a gross delivery moves against its own money: a net one's is netted over every issue, and paid apart. */
export function moneyAgainst(books: Books, { against }: InstructionItem): Elements | undefined {
  const payment =
    against === undefined ? undefined : books.one(lists.settlementInstructions, { id: against });
  return payment && creditOrDebit(cashToMove(payment), payment.currency);
}

function creditTransfer(books: Books, instruction: InstructionItem): Composition {
  const { id, participant, direction, currency, valueDate, deadline } = instruction;
  const [firm, house] = [firmNamed(books, participant), clearingHouseIn(books)];
  const [debtor, creditor] = direction === 'pay' ? [firm, house] : [house, firm];
  const [from, to] = [agentOf(debtor), agentOf(creditor)];
  const FICdtTrf = {
    GrpHdr: { MsgId: abridge(id), CreDtTm: books.time, NbOfTxs: 1, SttlmInf: { SttlmMtd: 'CLRG' } },
    CdtTrfTxInf: {
      PmtId: { InstrId: abridge(id), EndToEndId: abridge(id), UETR: uetrOf(books.ledgerId, id) },
      IntrBkSttlmAmt: amount(cashToMove(instruction), currency),
      IntrBkSttlmDt: valueDate,
      SttlmTmReq: { TillTm: deadline.slice(deadline.indexOf('T') + 1) },
      InstgAgt: from,
      InstdAgt: to,
      Dbtr: institution(debtor),
      DbtrAgt: from,
      CdtrAgt: to,
      Cdtr: institution(creditor),
      RmtInf: { Ustrd: cutTo(140, id) },
    },
  };
  const address = { id: abridge(id), from: { FIId: from }, to: { FIId: to } };
  return { definition: 'pacs.009.001.08', content: { FICdtTrf }, address };
}

function securitiesTransaction(books: Books, instruction: InstructionItem): Elements {
  const { id, kind, participant, account, direction, valueDate, tradeId } = instruction;
  const issue = instrumentNamed(books, known(instruction.instrument, 'its issue'));
  const money = moneyAgainst(books, instruction);
  const side = (firm: Firm): Elements => ({ Id: party(firm, 'AnyBIC'), LEI: firm.lei });
  const facing = direction === 'deliver' ? 'RcvgSttlmPties' : 'DlvrgSttlmPties';
  return {
    TxId: abridge(id),
    SttlmTpAndAddtlParams: {
      SctiesMvmntTp: direction === 'deliver' ? 'DELI' : 'RECE',
      Pmt: money ? 'APMT' : 'FREE',
    },
    TradDtls: { TradId: tradeId && abridge(tradeId), SttlmDt: { Dt: { Dt: valueDate } } },
    FinInstrmId: issue.id,
    QtyAndAcctDtls: {
      SttlmQty: { Qty: issue.quantity(known(instruction.quantity, 'its quantity')) },
      AcctOwnr: side(firmNamed(books, participant)),
      SfkpgAcct: { Id: abridge(account ?? participant) },
    },
    SttlmParams: { SctiesTxTp: { Cd: kind === 'gross' ? 'TRAD' : 'NETT' } },
    [facing]: { Pty1: side(clearingHouseIn(books)) },
    SttlmAmt: money && { ...money, CdtDbtInd: direction === 'deliver' ? 'CRDT' : 'DBIT' },
  };
}

/** A message for any other would have a bank or a depository move what must not move. */
const TO_BE_CARRIED_OUT: readonly InstructionItem['status'][] = ['pending', 'overdue', 'settled'];

/** pacs.009 for cash, sese.023 for securities. */
export function composeInstruction(books: Books, id: string): Composition {
  const instruction = books.one(lists.settlementInstructions, { id });
  if (!instruction)
    throw notFound('unknown-instruction', 'No such instruction is in /v1/settlement-instructions.');
  const { status, instrument } = instruction;
  const isPrefunded = instrument === undefined && cashToMove(instruction) === '0';
  if (isPrefunded || !TO_BE_CARRIED_OUT.includes(status)) {
    const detail = `${id} is ${isPrefunded ? 'met in full' : status}, so nothing is to move.`;
    throw reject('nothing-to-move', OWN_RULE, detail, { instruction: id, status });
  }
  if (instrument === undefined) return creditTransfer(books, instruction);
  return {
    definition: 'sese.023.001.11',
    content: { SctiesSttlmTxInstr: securitiesTransaction(books, instruction) },
    address: fromClearingHouse(books, abridge(id), instruction.participant),
  };
}
