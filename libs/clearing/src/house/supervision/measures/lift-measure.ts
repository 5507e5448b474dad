import { Field, is, isRejection, known, reject, type Rejection, type Subject } from '@seisan/kernel';
import { participantId, recordId } from '../../../fields';
import { REVALUATION } from '../../collateral/revaluation';
import { defineCommand, defineEvent } from '../../define';
import type { Measure } from '../../membership/measures';
import { findParticipant, participantNamed } from '../../membership/members';
import { notify } from '../../notices';
import type { HouseState } from '../../state';
import { Ruling } from './impose';

export interface MeasureReference {
  readonly participant: string;
  readonly measure: string;
}

export const MEASURE_OUTCOMES = ['lifted', 'expired', 'complied', 'superseded'] as const;

export function subjectsOfMeasure({ measure, participant }: MeasureReference): Subject[] {
  return [`measure:${measure}`, `participant:${participant}`];
}

export function findMeasure(
  state: HouseState,
  { participant, measure }: MeasureReference,
): Measure | Rejection {
  const member = findParticipant(state, participant);
  if (isRejection(member)) return member;
  return (
    member.measures.find(({ id }) => id === measure) ??
    reject('unknown-measure', 'SEC-31', `${participant} is under no measure ${measure}.`, { measure })
  );
}

export function measureNamed(state: HouseState, { participant, measure }: MeasureReference): Measure {
  const { measures } = participantNamed(state, participant);
  return known(
    measures.find(({ id }) => id === measure),
    measure,
  );
}

export const MeasureEnded = defineEvent<
  MeasureReference & { outcome: (typeof MEASURE_OUTCOMES)[number]; reason?: string; reference?: string }
>({
  type: 'MeasureEnded',
  summary: 'A measure was lifted or ran out.',
  subjects: subjectsOfMeasure,
  evolve(state, { participant, measure }) {
    const member = participantNamed(state, participant);
    member.measures = member.measures.filter(({ id }) => id !== measure);
  },
});

class RequestLifting {
  @Field(participantId)
  participant!: string;

  @Field(recordId, 'From /v1/measures.')
  measure!: string;

  @Field(is.text(1000), 'How the cause has been removed.')
  explanation!: string;
}

export const LiftingRequested = defineEvent<RequestLifting>({
  type: 'LiftingRequested',
  summary: 'A participant asked for a measure to be lifted.',
  subjects: subjectsOfMeasure,
});

export const requestLifting = defineCommand({
  name: 'request-lifting',
  summary: 'Ask for a measure with no end date to be lifted, because its cause has gone (SEC-31)',
  body: RequestLifting,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, body) {
    const measure = findMeasure(state, body);
    if (isRejection(measure)) return measure;
    const { terms, id, rule } = measure;
    if (terms.kind === 'emergency-stop' || ('until' in terms && terms.until !== undefined)) {
      return reject('measure-has-fixed-period', 'SEC-31', `${id} ends by itself.`, { measure: id });
    }
    if (participantNamed(state, body.participant).report?.flaggedUnder.includes(rule)) {
      const detail = `The latest financial report is still under the levels of ${rule}.`;
      return reject('cause-not-removed', 'SEC-31', detail, { measure: id });
    }
    return [LiftingRequested(body)];
  },
});

class LiftMeasure extends Ruling {
  @Field(recordId, 'From /v1/measures.')
  measure!: string;
}

export const liftMeasure = defineCommand({
  name: 'lift-measure',
  summary: 'Lift a measure (SEC-31)',
  body: LiftMeasure,
  decide(state, body) {
    const measure = findMeasure(state, body);
    if (isRejection(measure)) return measure;
    return [
      MeasureEnded({ ...body, outcome: 'lifted' }),
      ...notify([body.participant], {
        kind: 'measure-lifted',
        rule: 'SEC-31',
        text: `The measure ${measure.id} (${measure.terms.kind}) is lifted.`,
        figures: { measure: measure.id },
      }),
    ];
  },
  stages: REVALUATION,
});
