import { Field, is, reject } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';
import { type Qualification, QUALIFICATIONS } from '../services';
import { refuseUnlessFinanciallySound } from './financial-tests';
import { applicantFrom, Firm, refuseIfLedgerFull, refuseIfNamesTaken } from './firms';
import { openFirstAccounts } from './open-account';
import { refuseUnlessOpenToFirm } from './qualifications';
import { Financials, type Scope, SCOPES } from './terms';

class AdmitParticipant extends Firm {
  @Field(is.oneOf(SCOPES))
  scope!: Scope;

  @Field(is.listOf(is.oneOf(QUALIFICATIONS), 1, QUALIFICATIONS.length))
  qualifications!: Qualification[];

  @Field(is.objectOf(Financials))
  financials!: Financials;
}

export const ParticipantAdmitted = defineEvent<AdmitParticipant>({
  type: 'ParticipantAdmitted',
  summary: 'A firm became a clearing participant.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve({ membership }, admitted) {
    membership.participants.set(admitted.participant, {
      ...applicantFrom(admitted),
      qualifications: new Map(admitted.qualifications.map((each) => [each, admitted.scope])),
      status: 'active',
    });
  },
});

export const admitParticipant = defineCommand({
  name: 'admit-participant',
  summary: 'Admit a clearing participant in one step, with a house and a customer account',
  body: AdmitParticipant,
  decide(state, body) {
    const { participant, type, scope, financials } = body;
    const qualifications = [...new Set(body.qualifications)];
    if (state.membership.participants.has(participant)) {
      const detail = `${participant} is, was or has applied to be a participant. Use apply-for-qualification.`;
      return reject('already-admitted', 'SEC-5', detail, { participant });
    }
    return (
      refuseIfLedgerFull(state) ??
      refuseUnlessOpenToFirm(type, scope, qualifications) ??
      refuseIfNamesTaken(state, participant) ??
      refuseUnlessFinanciallySound(state, type, scope, financials) ?? [
        ParticipantAdmitted({ ...body, qualifications }),
        ...openFirstAccounts(participant),
      ]
    );
  },
});
