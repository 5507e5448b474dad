import { at, dateOf, is, type IsoDate, isRejection, Optional, reject } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { businessDaysAfter, isOpenOn } from '../../day/business-days';
import { defineCommand } from '../../define';
import { findParticipant } from '../../membership/members';
import {
  qualificationList,
  refuseUnlessAllHeld,
  refuseUnlessBusinessDayFrom,
} from '../../membership/qualifications';
import { MarketsNotified } from '../../notices';
import { defineParameter } from '../../parameters/parameter';
import { COMMODITY_QUALIFICATIONS, type Qualification } from '../../services';
import { impose, Ruling } from './impose';
import { runEmergencyStops } from './lapse';

const emergencyStopHours = defineParameter({
  name: 'emergency-stop-hours',
  summary: 'When an emergency stop begins, and when on the next business day it ends',
  rule: 'COM-11',
  source: 'rulebook',
  type: is.recordOf(['from', 'to'], is.timeOfDay),
  initial: { from: '13:00', to: '09:00' },
});

class EmergencyStop extends Ruling {
  @Optional(
    is.date,
    'The business day on which it begins. Today, or on a closed day the last open one, unless given.',
  )
  date?: IsoDate;

  @Optional(qualificationList, 'The commodity qualifications that it holds unless given.')
  qualifications?: Qualification[];

  @Optional(accountId, 'All that the participant answers for unless given.')
  account?: string;
}

export const emergencyStop = defineCommand({
  name: 'emergency-stop',
  summary: "Stop taking on a participant's trades from 13:00 until 09:00 on the next business day (COM-11)",
  body: EmergencyStop,
  decide(state, body, context) {
    const { participant, account } = body;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    const { qualifications = COMMODITY_QUALIFICATIONS.filter((each) => member.qualifications.has(each)) } =
      body;
    if (qualifications.length === 0) {
      const detail = `${participant} holds no commodity qualification. Name the qualifications to stop.`;
      return reject('not-qualified', 'COM-11', detail, { participant });
    }
    const today = dateOf(context.now);
    const lastOpenDay = businessDaysAfter(state, today, -1);
    const { date = isOpenOn(state, today) ? today : lastOpenDay } = body;
    const hours = emergencyStopHours.in(state, date);
    const [from, to] = [at(date, hours.from), at(businessDaysAfter(state, date, 1), hours.to)];
    const earliest = to > context.now ? date : businessDaysAfter(state, today, 0);
    const toMarkets = MarketsNotified({
      kind: 'emergency-stop',
      rule: 'COM-11',
      text: `Novation is stopped for ${participant} from ${from} until ${to}.`,
      figures: { participant, qualifications, account, from, to },
    });
    return (
      refuseUnlessAllHeld(member, qualifications) ??
      refuseUnlessBusinessDayFrom(state, date, earliest, 'COM-11') ??
      impose(state, context, body, 'COM-11', { kind: 'emergency-stop', qualifications, account, from, to }, [
        toMarkets,
      ])
    );
  },
  // One ordered within its hours begins at once.
  stages: [runEmergencyStops],
});
