import {
  at,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  Optional,
  reject,
  type Rejection,
  type TimeOfDay,
} from '@seisan/kernel';
import { Judgement, participantId } from '../../fields';
import { businessDaysAfter } from '../day/business-days';
import { defineCommand } from '../define';
import { refuseUnlessBusinessDayFrom } from '../membership/qualifications';
import { dateOfBook } from '../open-business/open-items';
import { INSTRUCTION_KINDS, type InstructionKind } from '../services';
import { SettlementRetimed } from '../settlement/retimings';
import {
  DIRECTIONS,
  type Instruction,
  instructionId,
  type OpenInstruction,
  type Retiming,
  SECURITIES_DIRECTIONS,
} from '../settlement/state';
import type { HouseState } from '../state';
import { allParticipants, declare, refuseIfPassed } from './declaration';
import { instructionsIn, isGeneral, planCallPostponements, planRevisions, type Scope } from './retiming';

class InstructionsDue extends Judgement {
  @Field(is.date, 'The value date, which may be still to come. The optional fields narrow its instructions.')
  date!: IsoDate;

  @Optional(is.oneOf(INSTRUCTION_KINDS))
  kind?: InstructionKind;

  @Optional(participantId)
  participant?: string;

  @Optional(instructionId)
  instruction?: string;
}

/** A later day's trades are still in the books, and the decision will reach them as they are instructed. */
function isBookedFor(state: HouseState, scope: Scope): boolean {
  const isAhead = isGeneral(scope) && scope.date > state.day.businessDate;
  return isAhead && [...state.balances.keys()].some((book) => dateOfBook(book) === scope.date);
}

function refuseIfNone(
  state: HouseState,
  found: readonly unknown[],
  scope: Scope,
  rule: string,
): Rejection | undefined {
  const { date } = scope;
  if (found.length > 0 || isBookedFor(state, scope)) return undefined;
  return reject('no-open-instruction', rule, `No such instruction is open for ${date}.`, { date });
}

/** A decision about one firm's instructions is that firm's business. */
function toBeTold(state: HouseState, scope: Scope, found: readonly OpenInstruction[]): string[] {
  return [
    ...(isGeneral(scope) ? allParticipants(state) : []),
    ...found.map(({ instruction }) => instruction.participant),
  ];
}

function retimed({ reason, reference, ...retiming }: Retiming & Judgement): DomainEvent {
  return SettlementRetimed(retiming);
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
    // A DVP cut-off may yet ask for payments, though all that were open have been made.
    const inTheDay = body.kind === 'dvp' ? instructionsIn(state, { ...body, direction: undefined }) : found;
    return (
      refuseIfPassed(deadline, context.now) ??
      refuseIfNone(state, inTheDay, body, 'SEC-80') ?? [
        ...declare(
          context,
          'deadline-changed',
          body,
          toBeTold(state, body, found),
          `A settlement deadline is now ${deadline}.`,
        ),
        retimed(body),
      ]
    );
  },
  stages: [
    { name: 'change-instruction-deadlines', plan: (state, _context, body) => planRevisions(state, body) },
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
      refuseIfNone(state, found, body, 'SEC-81') ??
      refuseUnlessBusinessDayFrom(state, to, earliest, 'SEC-81') ?? [
        ...declare(context, 'settlement-postponed', body, toBeTold(state, body, found), text),
        retimed(body),
      ]
    );
  },
  stages: [
    { name: 'postpone-instructions', plan: (state, _context, body) => planRevisions(state, body) },
    { name: 'postpone-calls', plan: (state, _context, body) => planCallPostponements(state, [body]) },
  ],
});
