import { Field, is, type IsoDate, isRejection, malformed, Optional, reject } from '@seisan/kernel';
import { participantId } from '../../../fields';
import { nextBusinessDay } from '../../day/business-days';
import { defineCommand } from '../../define';
import { findParticipant, refuseIfDefaulted } from '../../membership/members';
import {
  qualificationList,
  refuseIfUnqualified,
  refuseUnlessAllHeld,
  refuseUnlessBusinessDayFrom,
  tellPeersAndMarkets,
} from '../../membership/qualifications';
import type { Qualification } from '../../services';
import { refuseIfApplying } from '../applications/apply';
import { Ruling } from '../measures/impose';
import { refuseUnlessAbleToTakeOver, refuseUnlessWoundDown } from './conditions';
import { DepartureAppliedFor, DepartureApproved } from './events';

class ApplyToLeave {
  @Field(participantId)
  participant!: string;

  @Optional(qualificationList, 'All that it holds unless given.')
  qualifications?: Qualification[];

  @Optional(participantId, 'The participant that it merges into, which takes over all its business.')
  successor?: string;

  @Optional(participantId, 'The agent through which it goes on as a non-clearing participant.')
  agent?: string;
}

export const applyToLeave = defineCommand({
  name: 'apply-to-leave',
  summary:
    'Apply to give up qualifications: outright, in a merger, or to clear through an agent (SEC-22 to 25)',
  body: ApplyToLeave,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, body, { position }) {
    const { participant, successor, agent } = body;
    const [, clashing] = (['qualifications', 'successor', 'agent'] as const).filter(
      (field) => body[field] !== undefined,
    );
    if (clashing) {
      return malformed([
        { field: clashing, message: 'excludes the others of qualifications, successor and agent' },
      ]);
    }
    if ((successor ?? agent) === participant) {
      return malformed([
        { field: successor ? 'successor' : 'agent', message: 'must be another participant' },
      ]);
    }
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    const held = [...member.qualifications.keys()];
    const { qualifications = held } = body;
    const kept = held.filter((each) => !qualifications.includes(each));
    if (kept.includes('securities-options') && !kept.includes('cash')) {
      const detail = 'The securities-options qualification must be given up with the cash qualification.';
      return reject('cash-qualification-required', 'SEC-22(2)', detail, { qualifications });
    }
    const departure = {
      id: `A-${position}`,
      qualifications,
      appliedOn: state.day.businessDate,
      successor,
      agent,
    };
    // Whether another can take its business over is for the clearing house to find, and not for it to learn here.
    return (
      refuseIfUnqualified(member) ??
      refuseUnlessAllHeld(member, qualifications) ??
      refuseIfDefaulted(member) ??
      refuseIfApplying(member) ??
      refuseUnlessWoundDown(state, member, departure) ?? [DepartureAppliedFor({ participant, ...departure })]
    );
  },
});

class ApproveLeaving extends Ruling {
  @Field(is.date, 'The business day on which the qualifications are lost.')
  date!: IsoDate;
}

export const approveLeaving = defineCommand({
  name: 'approve-leaving',
  summary: 'Approve an application to leave, and appoint the day (SEC-24, 26)',
  body: ApproveLeaving,
  decide(state, body) {
    const { participant, date } = body;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    const { departure } = member;
    if (!departure || departure.date !== undefined) {
      const detail = `${participant} has no application to leave waiting for approval.`;
      return reject('no-application', 'SEC-26', detail, { participant });
    }
    const { id, qualifications } = departure;
    return (
      refuseIfDefaulted(member) ??
      refuseUnlessBusinessDayFrom(state, date, nextBusinessDay(state), 'SEC-26') ??
      refuseUnlessWoundDown(state, member, departure) ??
      refuseUnlessAbleToTakeOver(state, member, departure, date) ?? [
        DepartureApproved({ ...body, id }),
        ...tellPeersAndMarkets(state, participant, qualifications, {
          kind: 'leaving-approved',
          rule: 'SEC-26(2)',
          text: `${participant} gives up ${qualifications.join(', ')} on ${date}.`,
          figures: { date },
        }),
      ]
    );
  },
});
