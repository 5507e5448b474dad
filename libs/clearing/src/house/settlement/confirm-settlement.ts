import {
  type Decision,
  type DomainEvent,
  Field,
  is,
  isRejection,
  malformed,
  Optional,
  reject,
  type Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import { afterArrival, confirmArrival } from '../collateral/confirm-deposit';
import { defineCommand } from '../define';
import { askLines, productLines } from '../lines';
import { securityQuantity } from '../securities/terms';
import type { HouseState } from '../state';
import { Advice, refuseUnlessAsInstructed } from './advice';
import { Certificates, checkCertificates } from './certificates';
import { settleGross } from './gross-delivery';
import { paymentMade, refuseUnlessInHand, securitiesMoved } from './movements';
import { findInstruction } from './open-instructions';
import { type Instruction, instructionId, isPayment, type OpenInstruction, quantityLeft } from './state';
import { timeForReceivers } from './waiting';

export class ConfirmSettlement extends Advice {
  @Field(instructionId, 'An id from /v1/settlement-instructions, or the id or reference of a deposit notice.')
  instruction!: string;

  @Optional(securityQuantity, 'For a part of a net securities instruction. All that is left unless given.')
  quantity?: number;

  @Optional(
    is.listOf(is.objectOf(Certificates), 1, 20),
    'The denominations in which a certificated bond is delivered.',
  )
  certificates?: Certificates[];

  @Optional(is.text(200), "The settlement bank's or the depository's reference.")
  reference?: string;
}

function refuseUnlessPartOf(instruction: Instruction, quantity: number): Rejection | undefined {
  if (isPayment(instruction) || (instruction.kind === 'gross' && quantity !== instruction.quantity)) {
    return malformed([
      { field: 'quantity', message: 'is for a net securities instruction, or the whole of a gross one' },
    ]);
  }
  const left = quantityLeft(instruction);
  if (quantity <= left) return undefined;
  const detail = `${instruction.id} has ${left} left to settle, not ${quantity}.`;
  return reject('more-than-instructed', 'SEC-56', detail, { quantity, left });
}

/** What is asked of every confirmation, however its instruction settles. It gives the certificates presented. */
export function checkConfirmation(
  state: HouseState,
  { instruction, status }: OpenInstruction,
  confirmation: ConfirmSettlement,
): DomainEvent[] | Rejection {
  if (status === 'withheld') {
    const detail = `${instruction.participant} is in default, and its receipts are withheld.`;
    return reject('payment-withheld', 'SEC-76', detail, { instruction: instruction.id });
  }
  const { quantity, certificates } = confirmation;
  return (
    refuseUnlessAsInstructed(state, instruction, confirmation) ??
    (quantity === undefined ? undefined : refuseUnlessPartOf(instruction, quantity)) ??
    checkCertificates(state, instruction, quantity, certificates)
  );
}

export function confirmInstruction(
  state: HouseState,
  open: OpenInstruction,
  confirmation: ConfirmSettlement,
  now: TokyoTime,
): Decision {
  const presented = checkConfirmation(state, open, confirmation);
  if (isRejection(presented)) return presented;

  const { instruction } = open;
  const { quantity, reference } = confirmation;
  const byLine = askLines(({ settlement }) => settlement?.confirm(state, instruction, quantity, reference));
  if (byLine) return byLine;
  if (instruction.kind === 'gross') return settleGross(state, instruction, now, reference);
  if (isPayment(instruction)) return [paymentMade(instruction, reference)];
  const moved = quantity ?? quantityLeft(instruction);
  return (
    refuseUnlessInHand(state, instruction, moved) ?? [
      ...presented,
      securitiesMoved(state, instruction, moved, reference),
      ...timeForReceivers(state, instruction, moved, now),
    ]
  );
}

export const confirmSettlement = defineCommand({
  name: 'confirm-settlement',
  summary: 'Record that an instructed payment or delivery has been made, on time or late',
  body: ConfirmSettlement,
  decide(state, confirmation, context) {
    const { instruction: id, certificates, ...advice } = confirmation;
    const open = findInstruction(state, id);
    if (isRejection(open)) return confirmArrival(state, id, advice, context) ?? open;
    return confirmInstruction(state, open, confirmation, context.now);
  },
  stages: () => [
    ...productLines().flatMap(({ settlement }) => settlement?.afterConfirming ?? []),
    ...afterArrival(),
  ],
});
