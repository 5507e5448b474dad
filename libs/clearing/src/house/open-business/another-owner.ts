import { type DomainEvent, move } from '@seisan/kernel';
import { BOOKS } from '../books/chart';
import { planFor, type Stage } from '../define';
import { productLines } from '../lines';
import { houseAccountOf, participantOf } from '../membership/members';
import { InstructionRevised } from '../settlement/events';
import {
  assetOf,
  type Instruction,
  isPayment,
  type OpenInstruction,
  placeOf,
  signedAmount,
} from '../settlement/state';
import type { HouseState } from '../state';

/**
 * Who answers for an instruction now. One that names an account follows it, and a participant's net delivery follows
 * its house account. Net payments, a DVP day and a default's charges stay in the name that they were given in.
 */
function answerableFor(state: HouseState, instruction: Instruction): string {
  const { kind, participant, account } = instruction;
  if (kind === 'default' || kind === 'dvp') return participant;
  if (account === undefined && isPayment(instruction)) return participant;
  return participantOf(state, account ?? houseAccountOf(participant)).id;
}

function handOver(state: HouseState, open: OpenInstruction): DomainEvent {
  const { instruction, status } = open;
  const participant = answerableFor(state, instruction);
  return InstructionRevised(
    { ...instruction, participant, status: status === 'withheld' ? 'pending' : status },
    move(signedAmount(instruction), assetOf(instruction), placeOf(open), [BOOKS.due, participant]),
  );
}

export const handOverInstructions: Stage = {
  name: 'port-deliveries',
  plan: (state) =>
    planFor(
      [...state.settlement.instructions.values()].filter(
        ({ instruction }) => answerableFor(state, instruction) !== instruction.participant,
      ),
      ({ instruction }) => instruction.id,
      (open) => [handOver(state, open)],
    ),
};

/**
 * SEC-10, 24, 43, 76(7): what follows any move of accounts. Balances are kept by account and need no moving. These
 * stages find what is still in the name of a participant that no longer answers for it.
 */
export function followingAccounts(): Stage[] {
  return [handOverInstructions, ...productLines().flatMap(({ openBusiness }) => openBusiness.toAnotherOwner)];
}
