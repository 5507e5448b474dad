import { is, type IsoDate, isRejection, Optional, reject } from '@seisan/kernel';
import { accountId } from '../../fields';
import { findParticipant, refuseIfDefaulted, refuseUnlessAbleToClear } from '../../house/membership/members';
import { qualificationList, refuseIfBefore } from '../../house/membership/qualifications';
import type { Participant } from '../../house/membership/state';
import { MarketsNotified } from '../../house/notices';
import type { Qualification } from '../../house/services';
import { impose, Ruling } from '../../house/supervision/measures/impose';
import { defineCommand, type WithListed } from './define';
import { positionsOf } from './positions';
import { productOf } from './series';

const RULE = 'SEC-30(2)';

class AllowWindDown extends Ruling {
  @Optional(qualificationList, 'All unless given, those that it has lost among them.')
  qualifications?: Qualification[];

  @Optional(accountId, 'All that the participant answers for unless given.')
  account?: string;

  @Optional(is.date, 'Its last day. Without one it lasts until it is lifted.')
  until?: IsoDate;
}

function hasPositionItCannotClose(
  state: WithListed,
  member: Participant,
  { account: named, qualifications }: AllowWindDown,
): boolean {
  return member.accounts
    .filter((account) => (named ?? account) === account)
    .flatMap((account) => positionsOf(state, account))
    .some(({ account, series, long, short }) => {
      const { qualification } = productOf(series);
      const isMeant = long !== short && (qualifications?.includes(qualification) ?? true);
      return isMeant && refuseUnlessAbleToClear(state, account, qualification) !== undefined;
    });
}

export const allowWindDown = defineCommand({
  name: 'allow-wind-down',
  summary: 'Let a suspended or revoked firm make trades that reduce its futures and options (SEC-30, 36)',
  body: AllowWindDown,
  decide(state, body, context) {
    const { participant, qualifications, account, until } = body;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    const refusal = refuseIfDefaulted(member) ?? refuseIfBefore(until, state.day.businessDate, RULE);
    if (refusal) return refusal;
    if (!hasPositionItCannotClose(state, member, body)) {
      const detail = `${participant} has no such position that it is kept from closing.`;
      return reject('nothing-to-wind-down', RULE, detail, { participant });
    }
    return impose(state, context, body, RULE, { kind: 'wind-down', qualifications, account, until }, [
      MarketsNotified({
        kind: 'wind-down-allowed',
        rule: RULE,
        text: `Trades that reduce the positions of ${participant} are taken on.`,
        figures: { participant, qualifications, account, until },
      }),
    ]);
  },
});
