import { add, type DomainEvent, move, negate } from '@seisan/kernel';
import { BOOKS, TRANSIT } from '../../../house/books/chart';
import { InstructionRevised } from '../../../house/settlement/events';
import { paymentIdFor } from '../../../house/settlement/gross-delivery';
import { firstDueOf } from '../../../house/settlement/moving';
import { openPayment, openSecurities } from '../../../house/settlement/open-instructions';
import { inheritedBy, tabulate } from '../../../house/settlement/origins';
import {
  assetOf,
  type Instruction,
  isPayment,
  type OpenInstruction,
  type PaymentInstruction,
  quantityLeft,
  type SecuritiesInstruction,
  signedAmount,
} from '../../../house/settlement/state';
import type { WithCash } from '../define';
import type { CashTrade } from './cash-trade';

type Legs = readonly [
  securities: OpenInstruction<SecuritiesInstruction>,
  payment: OpenInstruction<PaymentInstruction>,
];

/** One side's two instructions, if they are still just as the trade gave them. */
function untouchedLegs(state: WithCash, trade: CashTrade, id: string, account: string): Legs | undefined {
  const [securities, payment] = [openSecurities(state, id), openPayment(state, paymentIdFor(id))];
  if (!securities || !payment) return undefined;
  const { instruction } = securities;
  const isUntouched =
    instruction.tradeId === trade.tradeId &&
    instruction.account === account &&
    instruction.instrument === trade.instrument &&
    instruction.failedOn === undefined &&
    firstDueOf(instruction) === trade.settlementDate &&
    [instruction.quantity, quantityLeft(instruction)].every((quantity) => quantity === trade.quantity) &&
    payment.instruction.amount === trade.amount;
  return isUntouched ? [securities, payment] : undefined;
}

function revise(open: OpenInstruction, revised: Instruction | undefined): DomainEvent {
  const { instruction, status } = open;
  const change = add(revised ? signedAmount(revised) : '0', negate(signedAmount(instruction)));
  const postings = move(change, assetOf(instruction), TRANSIT, [BOOKS.due, instruction.participant]);
  if (!revised) return InstructionRevised({ ...instruction, status: 'cancelled' }, postings);
  const origins = isPayment(revised) ? tabulate(inheritedBy(revised, open)) : undefined;
  return InstructionRevised({ ...revised, status, origins }, postings);
}

/** Revises or cancels all four instructions of a trade that settles by itself. Nothing, once any has begun to settle. */
export function reviseGrossTrade(
  state: WithCash,
  trade: CashTrade,
  { quantity, amount }: Pick<CashTrade, 'quantity' | 'amount'>,
): DomainEvent[] | undefined {
  for (const id of [...(state.settlement.byIssue.get(trade.instrument) ?? [])].sort()) {
    const sold = id.endsWith('-S') ? untouchedLegs(state, trade, id, trade.seller) : undefined;
    const bought = sold && untouchedLegs(state, trade, id.replace(/S$/, 'B'), trade.buyer);
    if (!sold || !bought) continue;
    return [sold, bought].flatMap(([securities, payment]) => [
      revise(securities, quantity === 0 ? undefined : { ...securities.instruction, quantity }),
      revise(payment, quantity === 0 ? undefined : { ...payment.instruction, amount }),
    ]);
  }
  return undefined;
}
