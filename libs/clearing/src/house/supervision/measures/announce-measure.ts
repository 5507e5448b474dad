import { Field, isRejection, Optional, reject } from '@seisan/kernel';
import { participantId, recordId } from '../../../fields';
import { defineCommand, defineEvent } from '../../define';
import { findParticipant, participantNamed } from '../../membership/members';
import { holdersOf, qualificationList } from '../../membership/qualifications';
import { circulate } from '../../notices';
import { type Qualification, QUALIFICATIONS } from '../../services';
import { type MeasureReference, subjectsOfMeasure } from './lift-measure';

class AnnounceMeasure {
  @Field(participantId)
  participant!: string;

  @Field(recordId, 'A suspension, or an order to improve or to reduce positions. It may have ended.')
  measure!: string;

  @Optional(qualificationList, 'Tell the holders of these only (SEC-34(6)).')
  qualifications?: Qualification[];
}

export const MeasureAnnounced = defineEvent<MeasureReference>({
  type: 'MeasureAnnounced',
  summary: 'The other participants were told of a measure.',
  subjects: subjectsOfMeasure,
  evolve(state, { participant, measure }) {
    participantNamed(state, participant).unannounced.delete(measure);
  },
});

export const announceMeasure = defineCommand({
  name: 'announce-measure',
  summary: 'Tell the other participants of a measure, as must be done within six months (SEC-34(5))',
  body: AnnounceMeasure,
  decide(state, { participant, measure, qualifications }) {
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    const found = member.unannounced.get(measure);
    if (!found) {
      const detail = `${measure} is not a measure on ${participant} that is waiting to be announced.`;
      return reject('unknown-measure', 'SEC-34(5)', detail, { measure });
    }
    const { terms, imposedOn } = found;
    return [
      MeasureAnnounced({ participant, measure }),
      ...circulate(holdersOf(state, qualifications ?? QUALIFICATIONS), {
        kind: 'measure-announced',
        rule: 'SEC-34(5)',
        text: `A measure (${terms.kind}) was imposed on ${participant} on ${imposedOn}.`,
        figures: { participant, kind: terms.kind, imposedOn },
      }),
    ];
  },
});
