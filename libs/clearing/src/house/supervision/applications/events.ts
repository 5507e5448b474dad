import { known, type Subject } from '@seisan/kernel';
import type { Judgement } from '../../../fields';
import { defineEvent } from '../../define';
import { applicantFrom, type Firm } from '../../membership/firms';
import { participantNamed } from '../../membership/members';
import type { Application, Approval } from '../../membership/state';

export interface RequestReference {
  readonly id: string;
  readonly participant: string;
}

export function subjectsOfRequest({ id, participant }: RequestReference): Subject[] {
  return [`application:${id}`, `participant:${participant}`];
}

export const ApplicantRegistered = defineEvent<Firm>({
  type: 'ApplicantRegistered',
  summary: 'A firm that is applying for its first qualification was registered.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve({ membership }, firm) {
    membership.participants.set(firm.participant, applicantFrom(firm));
  },
});

export const QualificationAppliedFor = defineEvent<RequestReference & Omit<Application, 'approval'>>({
  type: 'QualificationAppliedFor',
  summary: 'A firm applied for qualifications.',
  subjects: subjectsOfRequest,
  evolve(state, { participant, ...application }) {
    const member = participantNamed(state, participant);
    member.application = application;
    if (member.status === 'withdrawn') member.status = 'applicant';
  },
});

export const ApplicationApproved = defineEvent<RequestReference & Approval & Judgement>({
  type: 'ApplicationApproved',
  summary: 'An application was approved, to be granted on a date.',
  subjects: subjectsOfRequest,
  evolve(state, { id, participant, date, fundDeposit, fee }) {
    known(participantNamed(state, participant).application, id).approval = { date, fundDeposit, fee };
  },
});

export const APPLICATION_OUTCOMES = ['granted', 'refused', 'withdrawn', 'deemed-withdrawn'] as const;
export type ApplicationOutcome = (typeof APPLICATION_OUTCOMES)[number];

/** A grant's `QualificationsGranted` comes before it, so a firm that is still an applicant here got nothing. */
export const ApplicationEnded = defineEvent<
  RequestReference & { outcome: ApplicationOutcome } & Partial<Judgement>
>({
  type: 'ApplicationEnded',
  summary: 'An application was granted, refused or withdrawn.',
  subjects: subjectsOfRequest,
  evolve(state, { participant }) {
    const member = participantNamed(state, participant);
    member.application = undefined;
    if (member.status === 'applicant') member.status = 'withdrawn';
  },
});
