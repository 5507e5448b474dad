import { type IsoDate, known } from '@seisan/kernel';
import type { Judgement } from '../../../fields';
import { defineEvent } from '../../define';
import { participantNamed } from '../../membership/members';
import type { Departure } from '../../membership/state';
import { type RequestReference, subjectsOfRequest } from '../applications/events';

export const DepartureAppliedFor = defineEvent<RequestReference & Omit<Departure, 'date'>>({
  type: 'DepartureAppliedFor',
  summary: 'A participant applied to give up qualifications.',
  subjects: subjectsOfRequest,
  evolve(state, { participant, ...departure }) {
    participantNamed(state, participant).departure = departure;
  },
});

export const DepartureApproved = defineEvent<RequestReference & Judgement & { date: IsoDate }>({
  type: 'DepartureApproved',
  summary: "A participant's departure was approved for a date.",
  subjects: subjectsOfRequest,
  evolve(state, { id, participant, date }) {
    known(participantNamed(state, participant).departure, id).date = date;
  },
});

/** `lapsed`: it could no longer be carried out when its day came. */
export const DEPARTURE_OUTCOMES = ['completed', 'refused', 'withdrawn', 'lapsed'] as const;

export const DepartureEnded = defineEvent<
  RequestReference & { outcome: (typeof DEPARTURE_OUTCOMES)[number] } & Partial<Judgement>
>({
  type: 'DepartureEnded',
  summary: 'An application to leave took effect, or was dropped.',
  subjects: subjectsOfRequest,
  evolve(state, { participant }) {
    participantNamed(state, participant).departure = undefined;
  },
});

/** The successor takes over what is still in the merged firm's name, and in those of firms that it had absorbed. */
export const ParticipantMerged = defineEvent<{ participant: string; successor: string }>({
  type: 'ParticipantMerged',
  summary: 'A participant merged into another, which takes over its business.',
  subjects: ({ participant, successor }) => [`participant:${participant}`, `participant:${successor}`],
  evolve(state, { participant, successor }) {
    participantNamed(state, participant).status = 'merged';
    for (const member of state.membership.participants.values()) {
      if (member.id === participant || member.successor === participant) member.successor = successor;
    }
  },
});
