import {
  type Decision,
  Field,
  is,
  isRejection,
  malformed,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { name, participantId } from '../../../fields';
import { defineCommand } from '../../define';
import { refuseIfLedgerFull, refuseIfNamesTaken } from '../../membership/firms';
import { refuseIfDefaulted, refuseIfMerged } from '../../membership/members';
import { openFirstAccounts } from '../../membership/open-account';
import { qualificationList, refuseUnlessOpenToFirm } from '../../membership/qualifications';
import { type Participant, type Scope, SCOPES } from '../../membership/state';
import { Financials, FIRM_TYPES, type FirmType } from '../../membership/terms';
import type { Qualification } from '../../services';
import type { HouseState } from '../../state';
import { refuseIfContractsStand } from '../agency/contracts';
import { ApplicantRegistered, QualificationAppliedFor } from './events';

class ApplyForQualification {
  @Field(participantId, 'A new firm, a non-clearing participant or a participant.')
  participant!: string;

  @Optional(name, "Required for a firm's first application, and ignored after it.")
  name?: string;

  @Optional(is.oneOf(FIRM_TYPES), "Required for a firm's first application, and ignored after it.")
  type?: FirmType;

  @Field(is.oneOf(SCOPES))
  scope!: Scope;

  @Field(qualificationList)
  qualifications!: Qualification[];

  @Field(is.objectOf(Financials))
  financials!: Financials;
}

/** A new firm gets its accounts at once, to take its fund deposit. A non-clearing participant has them. */
function register(state: HouseState, body: ApplyForQualification): Decision {
  const { participant, name, type, scope, qualifications } = body;
  if (name === undefined || type === undefined) {
    const missing = (['name', 'type'] as const).filter((field) => body[field] === undefined);
    return malformed(missing.map((field) => ({ field, message: 'is required for a first application' })));
  }
  const hasAccounts = state.membership.nonClearing.has(participant);
  return (
    refuseIfLedgerFull(state) ??
    refuseUnlessOpenToFirm(type, scope, qualifications) ??
    (hasAccounts ? undefined : refuseIfNamesTaken(state, participant)) ?? [
      ApplicantRegistered({ participant, name, type }),
      ...(hasAccounts ? [] : openFirstAccounts(participant)),
    ]
  );
}

/** Acquiring and leaving each move accounts on an appointed day, so a firm does one at a time. */
export function refuseIfApplying({ id, application, departure }: Participant): Rejection | undefined {
  const pending = application ?? departure;
  if (!pending) return undefined;
  const detail = `The application ${pending.id} of ${id} has yet to be dealt with.`;
  return reject('application-pending', 'SEC-6', detail, { application: pending.id });
}

function refuseUnlessAbleToApply(
  state: HouseState,
  member: Participant,
  { participant, scope, qualifications }: ApplyForQualification,
): Rejection | undefined {
  const held = qualifications.filter((each) => member.qualifications.get(each) === scope);
  if (held.length > 0) {
    const detail = `${participant} holds ${held.join(', ')} with that scope already.`;
    return reject('already-qualified', 'SEC-6', detail, { qualifications: held, scope });
  }
  return (
    refuseIfMerged(member) ??
    refuseIfDefaulted(member) ??
    refuseIfApplying(member) ??
    refuseUnlessOpenToFirm(member.type, scope, qualifications, [...member.qualifications.keys()]) ??
    (scope === 'own' ? refuseIfContractsStand(state, participant, qualifications) : undefined)
  );
}

/** SEC-10: its accounts come over whole, so it must be able to carry on all the business in them. */
function refuseUnlessAllBusinessCovered(
  { membership }: HouseState,
  { participant, qualifications }: ApplyForQualification,
): Rejection | undefined {
  const firm = membership.nonClearing.get(participant);
  const missing = firm?.contracts
    .get(firm.agent)
    ?.qualifications.filter((each) => !qualifications.includes(each));
  if (!missing?.length) return undefined;
  const detail = `${participant} clears ${missing.join(', ')} through its agent, and must apply for that too.`;
  return reject('business-not-covered', 'SEC-10', detail, { missing });
}

export const applyForQualification = defineCommand({
  name: 'apply-for-qualification',
  summary: 'Apply for qualifications, or for another scope in those held (SEC-6)',
  body: ApplyForQualification,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, body, { position }) {
    const { participant, scope, qualifications, financials } = body;
    const member = state.membership.participants.get(participant);
    const first: Decision = member
      ? (refuseUnlessAbleToApply(state, member, body) ?? [])
      : register(state, body);
    if (isRejection(first)) return first;
    const applied = QualificationAppliedFor({
      id: `A-${position}`,
      participant,
      scope,
      qualifications,
      financials,
    });
    return refuseUnlessAllBusinessCovered(state, body) ?? [...first, applied];
  },
});
