import type { Context, DomainEvent } from '@seisan/kernel';
import { balanceOf } from '../../books/balances';
import { BOOKS } from '../../books/chart';
import { defineEvent, planFor, type Stage } from '../../define';
import type { Measure } from '../../membership/measures';
import type { Participant } from '../../membership/state';
import { notify } from '../../notices';
import type { HouseState } from '../../state';
import { MeasureEnded, measureNamed, type MeasureReference, subjectsOfMeasure } from './lift-measure';

function mature(state: HouseState, reference: MeasureReference): void {
  measureNamed(state, reference).matured = true;
}

export const EmergencyStopBegan = defineEvent<MeasureReference>({
  type: 'EmergencyStopBegan',
  summary: "An emergency stop on a participant's commodity trades began.",
  subjects: subjectsOfMeasure,
  evolve: mature,
});

/** `held` is the lots in each series that is over its limit. */
export const PositionOrderMissed = defineEvent<MeasureReference & { held: Record<string, number> }>({
  type: 'PositionOrderMissed',
  summary: 'A participant did not reduce its positions by the day ordered.',
  subjects: subjectsOfMeasure,
  evolve: mature,
});

type Review = (state: HouseState, member: Participant, measure: Measure, context: Context) => DomainEvent[];

function reviewMeasures(name: string, review: Review): Stage {
  return {
    name,
    plan: (state, context) =>
      planFor(
        [...state.membership.participants.values()].flatMap((member) =>
          member.measures.map((measure) => ({ member, measure })),
        ),
        ({ measure }) => measure.id,
        ({ member, measure }) => review(state, member, measure, context),
      ),
  };
}

/** Time turns a stop on and off here, so that the gate that every trade passes needs no clock. */
export const runEmergencyStops = reviewMeasures('run-emergency-stops', (_state, member, measure, { now }) => {
  const { id, terms, matured } = measure;
  if (terms.kind !== 'emergency-stop') return [];
  const reference = { participant: member.id, measure: id };
  if (now >= terms.to) return [MeasureEnded({ ...reference, outcome: 'expired' })];
  return now >= terms.from && !matured ? [EmergencyStopBegan(reference)] : [];
});

/** With them go permissions to wind down. */
export const endSuspensions = reviewMeasures('end-suspensions', ({ day }, member, { id, terms }) =>
  'until' in terms && terms.until !== undefined && terms.until < day.businessDate
    ? [MeasureEnded({ participant: member.id, measure: id, outcome: 'expired' })]
    : [],
);

function grossLotsOf({ balances }: HouseState, { accounts }: Participant, instrument: string): number {
  const lotsIn = (book: string, account: string): number =>
    Number(balanceOf(balances, book, account, instrument));
  return accounts.reduce(
    (lots, account) => lots + lotsIn(BOOKS.long, account) - lotsIn(BOOKS.short, account),
    0,
  );
}

/** SEC-29-3(2). An order that is missed stays in force, and is looked at again each day until it is met. */
export const checkPositionOrders = reviewMeasures('check-position-orders', (state, member, measure) => {
  const { id, terms, matured } = measure;
  if (terms.kind !== 'position-order' || terms.by >= state.day.businessDate) return [];
  const reference = { participant: member.id, measure: id };
  const over = Object.entries(terms.limits).flatMap(([instrument, limit]): [string, number][] => {
    const lots = grossLotsOf(state, member, instrument);
    return lots > limit ? [[instrument, lots]] : [];
  });
  if (over.length === 0) return [MeasureEnded({ ...reference, outcome: 'complied' })];
  if (matured) return [];
  return [
    PositionOrderMissed({ ...reference, held: Object.fromEntries(over) }),
    ...notify([member.id], {
      kind: 'position-order-missed',
      rule: 'SEC-29-3',
      text: `The order ${id} was not met by ${terms.by}.`,
      figures: { measure: id, instruments: over.map(([instrument]) => instrument) },
    }),
  ];
});
