import { big, decimal, type DomainEvent, move, reject, type Rejection } from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { BANK, BOOKS } from '../books/chart';
import type { HouseState } from '../state';
import { PaymentConfirmed, SecuritiesMoved } from './events';
import {
  assetOf,
  depositoryFor,
  type PaymentInstruction,
  type SecuritiesInstruction,
  signedAmount,
} from './state';

export function paymentMade(instruction: PaymentInstruction, reference?: string): DomainEvent {
  const postings = move(
    signedAmount(instruction),
    assetOf(instruction),
    [BOOKS.due, instruction.participant],
    BANK,
  );
  return PaymentConfirmed({ ...instruction, reference }, postings);
}

export function securitiesMoved(
  state: HouseState,
  instruction: SecuritiesInstruction,
  moved: number,
  reference?: string,
): DomainEvent {
  const { kind, participant, direction, instrument, settledQuantity = 0 } = instruction;
  const received = decimal(direction === 'collect' ? moved : -moved);
  return SecuritiesMoved(
    {
      ...instruction,
      settledQuantity: settledQuantity + moved,
      moved,
      movedOn: state.day.businessDate,
      reference,
    },
    move(received, instrument, [BOOKS.due, participant], depositoryFor(kind)),
  );
}

/** The clearing house has no securities of its own: it passes on what it has been given. */
export function refuseUnlessInHand(
  state: HouseState,
  { id, kind, direction, instrument }: SecuritiesInstruction,
  quantity: number,
): Rejection | undefined {
  const inHand = big(balanceOf(state.balances, ...depositoryFor(kind), instrument)).neg();
  if (direction === 'deliver' || inHand.gte(quantity)) return undefined;
  const detail = `The clearing house has been delivered ${decimal(inHand)} of ${instrument}, not ${quantity}.`;
  return reject('not-yet-delivered', 'SEC-56', detail, {
    instruction: id,
    inHand: decimal(inHand),
    quantity,
  });
}
