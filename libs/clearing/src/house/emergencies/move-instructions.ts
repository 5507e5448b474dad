import {
  at,
  type DomainEvent,
  Field,
  hasPassed,
  is,
  type IsoDate,
  Optional,
  reject,
  type Rejection,
  type StagePlan,
  type TimeOfDay,
} from '@seisan/kernel';
import { Judgement, participantId } from '../../fields';
import { businessDaysAfter } from '../day/business-days';
import { defineCommand, planFor } from '../define';
import { refuseUnlessBusinessDayFrom } from '../membership/qualifications';
import { INSTRUCTION_KINDS, type InstructionKind } from '../services';
import { InstructionRevised } from '../settlement/events';
import {
  DIRECTIONS,
  type Instruction,
  instructionId,
  type OpenInstruction,
  SECURITIES_DIRECTIONS,
} from '../settlement/state';
import type { HouseState } from '../state';
import { allParticipants, declare } from './declaration';

class InstructionsDue extends Judgement {
  @Field(is.date, 'The value date of the open instructions. The optional fields narrow them.')
  date!: IsoDate;

  @Optional(is.oneOf(INSTRUCTION_KINDS))
  kind?: InstructionKind;

  @Optional(participantId)
  participant?: string;

  @Optional(instructionId)
  instruction?: string;
}

type Scope = InstructionsDue & { readonly direction?: Instruction['direction'] };

/** The two legs of a gross delivery settle together, so they move together: each group is one instruction or a pair. */
function instructionsIn({ settlement: { instructions } }: HouseState, scope: Scope): OpenInstruction[][] {
  const groups = new Map<string, OpenInstruction[]>();
  for (const open of instructions.values()) {
    const { id, kind = 'derivatives', participant, direction, valueDate, against } = open.instruction;
    const isMeant =
      valueDate === scope.date &&
      (scope.kind ?? kind) === kind &&
      (scope.participant ?? participant) === participant &&
      (scope.instruction ?? id) === id &&
      (scope.direction ?? direction) === direction;
    const otherLeg = against === undefined ? undefined : instructions.get(against);
    const group = otherLeg ? [open, otherLeg] : [open];
    if (isMeant) groups.set(unitOf(group), group);
  }
  return [...groups.values()];
}

function unitOf(group: readonly OpenInstruction[]): string {
  return group
    .map(({ instruction }) => instruction.id)
    .sort()
    .join(' ');
}

function refuseIfNone(found: readonly unknown[], { date }: Scope, rule: string): Rejection | undefined {
  if (found.length > 0) return undefined;
  return reject('no-open-instruction', rule, `No such instruction is open for ${date}.`, { date });
}

/** A decision about one firm's instructions is that firm's business. */
function toBeTold(state: HouseState, scope: Scope, found: readonly OpenInstruction[]): string[] {
  const isGeneral = scope.participant === undefined && scope.instruction === undefined;
  return [
    ...(isGeneral ? allParticipants(state) : []),
    ...found.map(({ instruction }) => instruction.participant),
  ];
}

/** What was overdue has time again. What is withheld from a defaulter stays withheld. */
function planRevisions(
  state: HouseState,
  scope: Scope,
  change: (instruction: Instruction) => Pick<Instruction, 'valueDate' | 'deadline'>,
): StagePlan {
  const revise = ({ instruction, status }: OpenInstruction): DomainEvent =>
    InstructionRevised({
      ...instruction,
      ...change(instruction),
      status: status === 'withheld' ? status : 'pending',
    });
  return planFor(instructionsIn(state, scope), unitOf, (group) => group.map(revise));
}

export function refuseIfPassed(deadline: string, now: string): Rejection | undefined {
  if (!hasPassed(deadline, now)) return undefined;
  const detail = `Participants are told of a deadline beforehand, and ${deadline} has passed.`;
  return reject('deadline-has-passed', 'SEC-80', detail, { deadline, now });
}

class ChangeDeadline extends InstructionsDue {
  @Optional(is.oneOf([...DIRECTIONS, ...SECURITIES_DIRECTIONS]))
  direction?: Instruction['direction'];

  @Field(is.timeOfDay, 'The new deadline, on the same day.')
  time!: TimeOfDay;
}

export const changeDeadline = defineCommand({
  name: 'change-deadline',
  summary: 'In an emergency, move the time by which open instructions must settle (SEC-80)',
  body: ChangeDeadline,
  decide(state, body, context) {
    const deadline = at(body.date, body.time);
    const found = instructionsIn(state, body).flat();
    return (
      refuseIfPassed(deadline, context.now) ??
      refuseIfNone(found, body, 'SEC-80') ??
      declare(
        context,
        'deadline-changed',
        body,
        toBeTold(state, body, found),
        `A settlement deadline is now ${deadline}.`,
      )
    );
  },
  stages: [
    {
      name: 'change-instruction-deadlines',
      plan: (state, _context, body) =>
        planRevisions(state, body, ({ valueDate }) => ({ valueDate, deadline: at(valueDate, body.time) })),
    },
  ],
});

class PostponeSettlement extends InstructionsDue {
  @Field(is.date, 'The new value date. Each instruction keeps its id and its time of day.')
  to!: IsoDate;
}

export const postponeSettlement = defineCommand({
  name: 'postpone-settlement',
  summary: "In an outage, put all or part of a day's open instructions off to a later day (SEC-81)",
  body: PostponeSettlement,
  decide(state, body, context) {
    const { date, to } = body;
    const found = instructionsIn(state, body).flat();
    if (
      (body.participant ?? body.instruction) !== undefined &&
      found.some(({ instruction }) => instruction.kind === 'dvp')
    ) {
      const detail =
        "A day's DVP is one netting, and is postponed for everyone or for no one. Name another kind.";
      return reject('dvp-postponed-whole', 'SEC-81', detail, { date });
    }
    const { businessDate } = state.day;
    const earliest = date < businessDate ? businessDate : businessDaysAfter(state, date, 1);
    const text = `Settlement due on ${date} is postponed to ${to}.`;
    return (
      refuseIfNone(found, body, 'SEC-81') ??
      refuseUnlessBusinessDayFrom(state, to, earliest, 'SEC-81') ??
      declare(context, 'settlement-postponed', body, toBeTold(state, body, found), text)
    );
  },
  stages: [
    {
      name: 'postpone-instructions',
      plan: (state, _context, body) =>
        planRevisions(state, body, ({ deadline }) => ({
          valueDate: body.to,
          deadline: body.to + deadline.slice(body.to.length),
        })),
    },
  ],
});
