import { type DomainEvent, move, type Posting, type Subject } from '@seisan/kernel';
import { BOOKS } from '../books/chart';
import { defineEvent } from '../define';
import type { HouseState } from '../state';
import { forgetNetted } from './accruals';
import {
  accrualsNettedBy,
  originsIn,
  originsOf,
  originsOfVersionOne,
  type OriginTable,
  tabulate,
} from './origins';
import { changeOpen, endOpen, forgetConfirmed, keepConfirmed, keepOpen } from './register';
import {
  assetOf,
  type Instruction,
  isPayment,
  isReceipt,
  type OpenInstruction,
  type Origin,
  type PaymentInstruction,
  quantityLeft,
  type SecuritiesInstruction,
  signedAmount,
} from './state';

function subjects({ id, participant }: Instruction): Subject[] {
  return [`instruction:${id}`, `participant:${participant}`];
}

const becomes =
  (status: OpenInstruction['status']) =>
  (state: HouseState, { id }: Instruction): void =>
    changeOpen(state, id, { status });

interface WithOrigins {
  readonly origins?: OriginTable;
}

/** They may name accounts that have since gone to another participant, so none is shown them. */
function withoutOrigins<T extends Instruction & WithOrigins>(
  { origins, ...instruction }: T,
  owns: (id: string) => boolean,
): Partial<T> {
  return owns(instruction.participant) ? (instruction as Partial<T>) : {};
}

function open(state: HouseState, instruction: PaymentInstruction, origins: readonly Origin[]): void {
  keepOpen(state, { instruction, status: 'pending', origins });
  if (instruction.kind === undefined) forgetNetted(state, instruction.participant);
}

export const PaymentInstructed = defineEvent<PaymentInstruction & WithOrigins>({
  type: 'PaymentInstructed',
  summary: 'A participant is to pay or receive an amount.',
  version: 2,
  subjects,
  redact: withoutOrigins,
  evolve: (state, { origins, ...instruction }, postings) =>
    open(state, instruction, origins ? originsIn(origins) : accrualsNettedBy(state, postings)),
  earlier: {
    1: {
      evolve: (state, payment, postings) =>
        open(state, payment, originsOfVersionOne(state, payment, postings)),
    },
  },
});

export const PaymentConfirmed = defineEvent<PaymentInstruction & { readonly reference?: string }>({
  type: 'PaymentConfirmed',
  summary: 'An instructed payment was made.',
  subjects,
  evolve(state, { id }) {
    keepConfirmed(state, id);
    endOpen(state, id);
  },
});

export const PaymentOverdue = defineEvent<PaymentInstruction>({
  type: 'PaymentOverdue',
  summary: 'A payment was not made by its deadline.',
  subjects,
  evolve: becomes('overdue'),
});

export const PaymentWithheld = defineEvent<PaymentInstruction>({
  type: 'PaymentWithheld',
  summary: 'A payment to a defaulter was kept back.',
  subjects,
  evolve: becomes('withheld'),
});

export const SecuritiesInstructed = defineEvent<SecuritiesInstruction>({
  type: 'SecuritiesInstructed',
  summary: 'A participant is to deliver or collect securities.',
  subjects,
  evolve: (state, instruction) => keepOpen(state, { instruction, status: 'pending' }),
});

export interface SecuritiesMovement extends SecuritiesInstruction {
  /** The quantity that moved this time. `settledQuantity` includes it. */
  readonly moved: number;
  readonly movedOn: string;
  readonly reference?: string;
}

export const movementKey = (id: string): string => `m ${id}`;

export const SecuritiesMoved = defineEvent<SecuritiesMovement>({
  type: 'SecuritiesMoved',
  summary: 'Instructed securities moved, in whole or in part.',
  subjects,
  evolve(state, { moved, movedOn, reference, ...instruction }) {
    if (instruction.kind !== 'dvp') keepConfirmed(state, instruction.id, moved);
    if (quantityLeft(instruction) === 0) endOpen(state, instruction.id);
    else changeOpen(state, instruction.id, { instruction });
  },
  // A bond delivered outside DVP may turn out to have been drawn (SEC-65).
  memos: (movement) =>
    movement.kind === 'non-dvp'
      ? [{ day: movement.movedOn, key: movementKey(movement.id), value: movement }]
      : [],
});

export const SecuritiesOverdue = defineEvent<SecuritiesInstruction>({
  type: 'SecuritiesOverdue',
  summary: 'Securities did not move by their deadline.',
  subjects,
  evolve: becomes('overdue'),
});

export const SecuritiesWithheld = defineEvent<SecuritiesInstruction>({
  type: 'SecuritiesWithheld',
  summary: 'A delivery to a defaulter was kept back.',
  subjects,
  evolve: becomes('withheld'),
});

/** `deferred`: all of it has been put off to another instruction. `set-off`: it has gone into a default's loss. */
export type RevisedInstruction = Instruction & {
  readonly status: OpenInstruction['status'] | 'settled' | 'deferred' | 'set-off' | 'cancelled';
};

/** An instruction as it now stands, with a new amount, quantity, day or deadline. Its origins stand unless given. */
export const InstructionRevised = defineEvent<RevisedInstruction & WithOrigins>({
  type: 'InstructionRevised',
  summary: 'An instruction has a new amount, quantity, day, deadline, participant or status.',
  subjects,
  redact: withoutOrigins,
  evolve(state, { status, origins, ...instruction }) {
    forgetConfirmed(state, instruction.id);
    if (status === 'settled' || status === 'deferred' || status === 'set-off' || status === 'cancelled') {
      endOpen(state, instruction.id);
      return;
    }
    const before = state.settlement.instructions.get(instruction.id);
    keepOpen(state, { ...before, instruction, status, ...(origins && { origins: originsIn(origins) }) });
  },
});

/** SEC-76: what a defaulter was to receive is kept back, to be set against what it owes. */
export function withhold(receipt: Instruction): DomainEvent {
  const { participant } = receipt;
  const postings = move(
    signedAmount(receipt),
    assetOf(receipt),
    [BOOKS.due, participant],
    [BOOKS.withheld, participant],
  );
  return isPayment(receipt) ? PaymentWithheld(receipt, postings) : SecuritiesWithheld(receipt, postings);
}

export function withholdIfDefaulted({ membership }: HouseState, instruction: Instruction): DomainEvent[] {
  const defaulted = membership.participants.get(instruction.participant)?.status === 'defaulted';
  return defaulted && isReceipt(instruction) ? [withhold(instruction)] : [];
}

/**
 * Opens an instruction. `from` takes out of other books what this puts in the participant's `due`. A payment whose
 * kind and postings do not show its services is given its `origins`.
 */
export function instruct(
  state: HouseState,
  instruction: Instruction,
  from: readonly Posting[],
  origins?: readonly Origin[],
): DomainEvent[] {
  const due: Posting = [BOOKS.due, instruction.participant, assetOf(instruction), signedAmount(instruction)];
  const postings = [...from, due];
  return [
    isPayment(instruction)
      ? PaymentInstructed(
          { ...instruction, origins: tabulate(origins ?? originsOf(state, instruction, from)) },
          postings,
        )
      : SecuritiesInstructed(instruction, postings),
    ...withholdIfDefaulted(state, instruction),
  ];
}

/** Takes a part off an open securities instruction, which then shows what is left to settle under it. */
export function reduceBy(
  { instruction, status }: OpenInstruction<SecuritiesInstruction>,
  part: number,
  postings: readonly Posting[],
): DomainEvent {
  const reduced = { ...instruction, quantity: instruction.quantity - part };
  const ended = reduced.quantity === 0 ? 'deferred' : 'settled';
  return InstructionRevised({ ...reduced, status: quantityLeft(reduced) === 0 ? ended : status }, postings);
}
