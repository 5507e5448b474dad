import type { TimeOfDay } from '@seisan/kernel';
import { defineEvent } from '../define';
import type { InstructionKind } from '../services';
import type { HouseState } from '../state';
import type { Instruction, Retiming } from './state';

/** An emergency's decision is kept until its day is over, for what has yet to be instructed when it is taken. */
export const SettlementRetimed = defineEvent<Retiming>({
  type: 'SettlementRetimed',
  summary: "An emergency moved a day's settlement or its deadline.",
  audience: 'confidential',
  evolve({ settlement, day }, retiming) {
    settlement.retimings = [...settlement.retimings.filter(({ date }) => date >= day.businessDate), retiming];
  },
});

export function isWithin(
  scope: Retiming,
  { id, kind = 'derivatives', participant, direction, valueDate }: InstructionOutline,
): boolean {
  return (
    valueDate === scope.date &&
    (scope.kind ?? kind) === kind &&
    (scope.participant ?? participant) === participant &&
    (scope.instruction ?? id) === id &&
    (scope.direction ?? direction) === direction
  );
}

type InstructionOutline = Pick<Instruction, 'id' | 'kind' | 'participant' | 'direction' | 'valueDate'>;

/** SEC-80: the time that the latest decision has set for such an instruction, if any has. */
export function timeDecidedFor(
  { settlement }: HouseState,
  outline: InstructionOutline,
): TimeOfDay | undefined {
  return settlement.retimings.findLast((each) => each.time !== undefined && isWithin(each, outline))?.time;
}

/** SEC-80: the latest time that anybody has been given to deliver today in one kind of settlement. */
export function lastTimeToDeliver(
  { settlement, day }: HouseState,
  kind: InstructionKind,
): TimeOfDay | undefined {
  const decided = settlement.retimings.filter(
    (each) =>
      each.date === day.businessDate &&
      each.time !== undefined &&
      (each.kind ?? kind) === kind &&
      (each.direction ?? 'deliver') === 'deliver',
  );
  // A decision for everybody replaces those before it.
  const general = decided.findLastIndex(
    ({ participant, instruction }) => (participant ?? instruction) === undefined,
  );
  return decided
    .slice(Math.max(general, 0))
    .flatMap(({ time }) => time ?? [])
    .sort()
    .at(-1);
}
