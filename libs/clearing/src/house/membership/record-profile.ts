import { Field, isRejection } from '@seisan/kernel';
import { participantId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { findParticipant, participantNamed } from './members';
import { Profile } from './profile';

class RecordProfile extends Profile {
  @Field(participantId)
  participant!: string;
}

/** Carries the whole profile as it now stands. */
export const ProfileRecorded = defineEvent<{ participant: string; profile: Profile }>({
  type: 'ProfileRecorded',
  summary: "A participant's name, group or identifiers changed.",
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve(state, { participant, profile }) {
    participantNamed(state, participant).profile = profile;
  },
});

export const recordProfile = defineCommand({
  name: 'record-profile',
  summary: "Replace a participant's BIC, LEI, corporate group and group issuers. What is left out is cleared",
  body: RecordProfile,
  decide(state, { participant, ...profile }) {
    const member = findParticipant(state, participant);
    return isRejection(member) ? member : [ProfileRecorded({ participant, profile })];
  },
});
