import { decimal, type DomainEvent, move, reject, type Rejection } from '@seisan/kernel';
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
import { inHandFor } from './waiting';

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
  instruction: SecuritiesInstruction,
  quantity: number,
): Rejection | undefined {
  const { id, direction, instrument } = instruction;
  if (direction === 'deliver') return undefined;
  const inHand = inHandFor(state, instruction);
  if (inHand >= quantity) return undefined;
  const detail = `The clearing house has been delivered ${decimal(inHand)} of ${instrument}, not ${quantity}.`;
  return reject('not-yet-delivered', 'SEC-56', detail, {
    instruction: id,
    inHand: decimal(inHand),
    quantity,
  });
}
