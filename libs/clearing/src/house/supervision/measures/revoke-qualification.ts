import {
  addMonths,
  type Decision,
  type DomainEvent,
  Field,
  is,
  isRejection,
  malformed,
  Optional,
  reject,
} from '@seisan/kernel';
import { recordId } from '../../../fields';
import { defineCommand } from '../../define';
import { findParticipant } from '../../membership/members';
import {
  AgencyScopeRevoked,
  changeOf,
  qualificationList,
  QualificationsLost,
  refuseIfUnqualified,
  refuseUnlessAllHeld,
  tellPeersAndMarkets,
} from '../../membership/qualifications';
import type { Participant } from '../../membership/state';
import { circulate } from '../../notices';
import { defineParameter } from '../../parameters/parameter';
import type { Qualification } from '../../services';
import type { HouseState } from '../../state';
import { contractsOf, firmsContractedFor } from '../agency/contracts';
import { AgencyContractEnded, AgencyContractFiled } from '../agency/events';
import { Ruling } from './impose';
import { findMeasure, MeasureEnded } from './lift-measure';

const monthsToLiftSuspension = defineParameter({
  name: 'months-to-lift-suspension',
  summary: 'How long a suspension with no fixed period may stand before it is a ground for revocation',
  rule: 'SEC-31(3)',
  source: 'rulebook',
  type: is.integer(1, 120),
  initial: 12,
});

const GROUNDS = {
  breach: 'SEC-29(1)',
  'unlifted-suspension': 'SEC-31',
  'ceased-or-dissolved': 'SEC-33',
} as const;

class RevokeQualification extends Ruling {
  @Field(is.oneOf(Object.keys(GROUNDS)))
  ground!: keyof typeof GROUNDS;

  @Optional(qualificationList, 'For a breach only. All unless given.')
  qualifications?: Qualification[];

  @Optional(recordId, 'For an unlifted suspension only, and required: the suspension.')
  measure?: string;
}

/** An agent can no longer clear this business, so its contracts shrink or end. */
function cutContracts(state: HouseState, agent: string, lost: readonly Qualification[]): DomainEvent[] {
  return [...contractsOf(state, agent)].flatMap(([nonClearing, contract]) => {
    const qualifications = contract.qualifications.filter((each) => !lost.includes(each));
    if (qualifications.length === contract.qualifications.length) return [];
    return qualifications.length === 0
      ? AgencyContractEnded({ agent, nonClearing })
      : AgencyContractFiled({ agent, nonClearing, qualifications, endsOn: contract.endsOn });
  });
}

/** SEC-36: its accounts stay, and what is open in them is still marked, margined and settled. */
function revoke(
  state: HouseState,
  member: Participant,
  named: readonly Qualification[],
  { reason, reference }: Ruling,
  rule: string,
  agencyScopeOnly = false,
): DomainEvent[] {
  const participant = member.id;
  const withOptions =
    named.includes('cash') && !agencyScopeOnly && member.qualifications.has('securities-options');
  const lost = [...new Set<Qualification>(withOptions ? [...named, 'securities-options'] : named)];
  const notice = {
    kind: agencyScopeOnly ? 'agency-scope-revoked' : 'qualification-revoked',
    text: `${participant} has lost ${agencyScopeOnly ? 'the agency scope for ' : ''}${lost.join(', ')}.`,
    figures: { participant, qualifications: lost },
  };
  return [
    agencyScopeOnly
      ? AgencyScopeRevoked({ ...changeOf(member, lost, 'own', rule), reason, reference })
      : QualificationsLost({ ...changeOf(member, lost, undefined, rule), reason, reference }),
    ...cutContracts(state, participant, lost),
    ...tellPeersAndMarkets(state, participant, lost, { ...notice, rule: 'SEC-34' }),
    ...circulate(firmsContractedFor(state, participant, lost), { ...notice, rule: 'SEC-34(3)' }),
  ];
}

/** SEC-31(3), (4): a suspension of agency business costs the agency scope, and any other the qualification. */
function revokeAfterSuspension(state: HouseState, member: Participant, ruling: Ruling, id: string): Decision {
  const reference = { participant: member.id, measure: id };
  const measure = findMeasure(state, reference);
  if (isRejection(measure)) return measure;
  const { terms, imposedOn, rule } = measure;
  if (terms.kind !== 'suspension' || terms.until !== undefined || !rule.startsWith('SEC-29')) {
    const detail = `${id} is not a suspension under SEC-29 with no fixed period.`;
    return reject('ground-not-shown', 'SEC-31', detail, { measure: id });
  }
  const lastDay = addMonths(imposedOn, monthsToLiftSuspension.in(state));
  if (state.day.businessDate <= lastDay) {
    const detail = `${member.id} has until ${lastDay} to have it lifted.`;
    return reject('time-to-lift-not-over', 'SEC-31', detail, { measure: id, lastDay });
  }
  const lost = [...member.qualifications]
    .filter(
      ([each, scope]) =>
        (terms.qualifications?.includes(each) ?? true) && (!terms.agencyOnly || scope === 'agency'),
    )
    .map(([each]) => each);
  if (lost.length === 0) {
    return reject('not-qualified', 'SEC-31', `${member.id} holds nothing that ${id} suspends.`, {
      measure: id,
    });
  }
  return [
    ...revoke(state, member, lost, ruling, terms.agencyOnly ? 'SEC-31(4)' : 'SEC-31(3)', terms.agencyOnly),
    MeasureEnded({ ...reference, outcome: 'superseded' }),
  ];
}

export const revokeQualification = defineCommand({
  name: 'revoke-qualification',
  summary: 'Take qualifications, or their agency scope, from a participant at once (SEC-29, 31, 33)',
  body: RevokeQualification,
  decide(state, body) {
    const { ground, measure } = body;
    if ((ground === 'unlifted-suspension') !== (measure !== undefined)) {
      return malformed([{ field: 'measure', message: 'goes with an unlifted suspension, and only with it' }]);
    }
    if (ground !== 'breach' && body.qualifications) {
      return malformed([{ field: 'qualifications', message: 'goes with a breach only' }]);
    }
    const member = findParticipant(state, body.participant);
    if (isRejection(member)) return member;
    if (measure !== undefined) return revokeAfterSuspension(state, member, body, measure);
    const { qualifications = [...member.qualifications.keys()] } = body;
    return (
      refuseIfUnqualified(member) ??
      refuseUnlessAllHeld(member, qualifications) ??
      revoke(state, member, qualifications, body, GROUNDS[ground])
    );
  },
});
