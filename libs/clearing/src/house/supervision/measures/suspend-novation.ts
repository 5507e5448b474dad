import { Field, is, type IsoDate, isRejection, Optional, reject } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { defineCommand } from '../../define';
import { findParticipant } from '../../membership/members';
import {
  qualificationList,
  refuseIfBefore,
  refuseIfUnqualified,
  refuseUnlessAllHeld,
} from '../../membership/qualifications';
import type { Participant } from '../../membership/state';
import { circulate, MarketsNotified } from '../../notices';
import type { Qualification } from '../../services';
import { firmsContractedFor } from '../agency/contracts';
import { impose, Ruling } from './impose';

interface Ground {
  readonly rule: string;
  /** The article allows only the business cleared for others to be suspended. */
  readonly agencyOnly?: boolean;
  /** What the ledger must already know, where the ground is more than a judgement. */
  readonly evidence?: { readonly is: string; readonly found: (member: Participant) => boolean };
}

const flaggedUnder = (rule: string): Ground => ({
  rule,
  evidence: {
    is: `a latest financial report that is under the levels of ${rule}`,
    found: ({ report }) => report?.flaggedUnder.includes(rule) ?? false,
  },
});

const GROUNDS = {
  breach: { rule: 'SEC-29(1)' },
  'unsuitable-control': { rule: 'SEC-29(2)' },
  finances: flaggedUnder('SEC-29(3)'),
  'agency-finances': { ...flaggedUnder('SEC-29(4)'), agencyOnly: true },
  'ceasing-business': {
    rule: 'SEC-29(5)',
    evidence: {
      is: 'a filing that it is ceasing its business, with no application to leave',
      found: ({ ceasing, departure }) => ceasing === 'business' && !departure,
    },
  },
  'ceasing-agency-business': {
    rule: 'SEC-29(6)',
    agencyOnly: true,
    evidence: {
      is: 'a filing that it is ceasing its agency business, with no application to give that up',
      found: ({ ceasing, departure, application }) =>
        ceasing !== undefined && !departure && application?.scope !== 'own',
    },
  },
  'market-measure-on-firm': { rule: 'SEC-44', agencyOnly: true },
  'market-measure': { rule: 'SEC-45' },
} satisfies Record<string, Ground>;

class SuspendNovation extends Ruling {
  @Field(is.oneOf(Object.keys(GROUNDS)))
  ground!: keyof typeof GROUNDS;

  @Optional(qualificationList, 'All unless given.')
  qualifications?: Qualification[];

  @Optional(accountId, 'All that the participant answers for unless given.')
  account?: string;

  @Optional(is.flag, 'Only what it clears for non-clearing participants. Some grounds allow no more.')
  agencyOnly?: boolean;

  @Optional(is.date, 'Its last day. Without one it lasts until it is lifted.')
  until?: IsoDate;
}

export const suspendNovation = defineCommand({
  name: 'suspend-novation',
  summary: "Stop taking on a participant's trades and take-ups, in whole or in part (SEC-29)",
  body: SuspendNovation,
  decide(state, body, context) {
    const { participant, qualifications, account, until } = body;
    const member = findParticipant(state, participant);
    if (isRejection(member)) return member;
    const refusal = refuseIfUnqualified(member) ?? refuseUnlessAllHeld(member, qualifications ?? []);
    if (refusal) return refusal;
    const { rule, evidence, agencyOnly = body.agencyOnly }: Ground = GROUNDS[body.ground];
    if (evidence && !evidence.found(member)) {
      return reject('ground-not-shown', rule, `That ground needs ${evidence.is}.`, { ground: body.ground });
    }
    const tooEarly = refuseIfBefore(until, state.day.businessDate, rule);
    if (tooEarly) return tooEarly;

    const reached = qualifications ?? [...member.qualifications.keys()];
    const firms = firmsContractedFor(state, participant, reached).filter(
      (firm) => account === undefined || state.membership.accounts.get(account)?.heldFor?.firm === firm,
    );
    const notice = {
      kind: 'novation-suspended',
      text: `Novation is suspended for ${participant}, under ${reached.join(', ')}.`,
      figures: { participant, qualifications: reached, account, agencyOnly, until },
    };
    return impose(
      state,
      context,
      body,
      rule,
      { kind: 'suspension', qualifications, account, agencyOnly, until },
      [
        MarketsNotified({ ...notice, rule: 'SEC-34(1)' }),
        ...circulate(firms, { ...notice, rule: 'SEC-34(3)' }),
      ],
    );
  },
});
