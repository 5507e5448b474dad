import {
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  isRejection,
  larger,
  type Numeric,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { type Judgement, participantId } from '../../../fields';
import { businessDaysAfter } from '../../day/business-days';
import { defineCommand } from '../../define';
import { refuseUnlessFinanciallySound } from '../../membership/financial-tests';
import { findParticipant, refuseIfDefaulted } from '../../membership/members';
import { refuseUnlessBusinessDayFrom } from '../../membership/qualifications';
import type { Application, Participant } from '../../membership/state';
import { notify } from '../../notices';
import { defineParameter } from '../../parameters/parameter';
import { FIRST_DEPOSITS, type Qualification, QUALIFICATIONS } from '../../services';
import type { HouseState } from '../../state';
import { DepartureEnded } from '../leaving/events';
import { Ruling } from '../measures/impose';
import { ApplicationApproved, ApplicationEnded, type ApplicationOutcome } from './events';
import { chargeFee, feeFor, refundFee } from './fee';

const initialFundDeposit = defineParameter({
  name: 'initial-fund-deposit',
  summary:
    'What an applicant must have in the clearing fund before a grant: the largest for what it applies for',
  rule: 'SEC-8',
  source: 'seisan',
  type: is.recordOf(QUALIFICATIONS, is.unsignedDecimal),
  initial: FIRST_DEPOSITS,
});

/** Ends an application that has not been granted. A fee is for an acquisition, so it goes back. */
export function dropApplication(
  participant: string,
  { id, qualifications, approval }: Application,
  outcome: Exclude<ApplicationOutcome, 'granted'>,
  judgement?: Partial<Judgement>,
): DomainEvent[] {
  return [
    ApplicationEnded({ id, participant, outcome, ...judgement }),
    ...refundFee(participant, qualifications, approval?.fee),
  ];
}

function noApplication({ id }: Participant): Rejection {
  return reject('no-application', 'SEC-6', `${id} has no application waiting for that.`, { participant: id });
}

class ApproveApplication extends Ruling {
  @Field(is.date, 'The business day of the grant.')
  date!: IsoDate;

  @Optional(
    is.unsignedDecimal,
    'Yen it must have in the clearing fund. From `initial-fund-deposit` unless given.',
  )
  fundDeposit?: Decimal;
}

function usualDeposit(state: HouseState, qualifications: readonly Qualification[]): Numeric {
  return qualifications.map((each) => initialFundDeposit.in(state)[each]).reduce<Numeric>(larger, 0);
}

export const approveApplication = defineCommand({
  name: 'approve-application',
  summary: "Check an applicant's finances, and set the day on which it qualifies (SEC-6, 7)",
  body: ApproveApplication,
  decide(state, body) {
    const { participant, date } = body;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    if (!member.application || member.application.approval) return noApplication(member);
    const { id, scope, qualifications, financials } = member.application;
    const fee = feeFor(state, member, qualifications);
    // The fee is paid on the next business day, which must be before the grant.
    const earliest = businessDaysAfter(state, fee?.dueOn ?? state.day.businessDate, 1);
    const refusal =
      refuseIfDefaulted(member) ??
      refuseUnlessFinanciallySound(state, member.type, scope, financials) ??
      refuseUnlessBusinessDayFrom(state, date, earliest, 'SEC-8');
    if (refusal) return refusal;

    const fundDeposit = decimal(body.fundDeposit ?? usualDeposit(state, qualifications));
    const by = businessDaysAfter(state, date, -1);
    return [
      ApplicationApproved({ ...body, id, fundDeposit, fee }),
      ...chargeFee(participant, qualifications, fee),
      ...notify([participant], {
        kind: 'application-approved',
        rule: 'SEC-8',
        text: `The grant is on ${date}, if ¥${fundDeposit} is in the clearing fund by ${by}.`,
        figures: { application: id, date, fundDeposit, by },
      }),
    ];
  },
});

/** A firm has one application at a time, to acquire or to leave. */
function endApplication(
  state: HouseState,
  { participant, ...judgement }: { participant: string } & Partial<Judgement>,
  outcome: 'refused' | 'withdrawn',
): DomainEvent[] | Rejection {
  const member = findParticipant(state, participant);
  if (isRejection(member)) return member;
  if (member.application) return dropApplication(participant, member.application, outcome, judgement);
  if (member.departure)
    return [DepartureEnded({ id: member.departure.id, participant, outcome, ...judgement })];
  return noApplication(member);
}

export const refuseApplication = defineCommand({
  name: 'refuse-application',
  summary: 'Turn down an application to acquire qualifications or to leave',
  body: Ruling,
  decide(state, ruling) {
    const events = endApplication(state, ruling, 'refused');
    if (isRejection(events)) return events;
    const text = `The application is refused: ${ruling.reason}`;
    return [...events, ...notify([ruling.participant], { kind: 'application-refused', rule: 'SEC-6', text })];
  },
});

class WithdrawApplication {
  @Field(participantId)
  participant!: string;
}

export const withdrawApplication = defineCommand({
  name: 'withdraw-application',
  summary: 'Take back an application to acquire qualifications or to leave',
  body: WithdrawApplication,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, body) {
    const { id, date } = state.membership.participants.get(body.participant)?.departure ?? {};
    if (date === undefined) return endApplication(state, body, 'withdrawn');
    const detail = `${id} is approved and announced, so only the clearing house can undo it.`;
    return reject('leaving-approved', 'SEC-26', detail, { application: id, date });
  },
});
