import { type DomainEvent, is, type IsoDate, reject, type Rejection, type Subject } from '@seisan/kernel';
import { isOpenOn } from '../day/business-days';
import { defineEvent } from '../define';
import { circulate, MarketsNotified, type Message } from '../notices';
import { type Qualification, QUALIFICATIONS } from '../services';
import type { HouseState } from '../state';
import { participantNamed, refuseUnlessQualified } from './members';
import type { Participant, ParticipantStatus, Scope } from './state';
import type { FirmType } from './terms';

export const qualificationList = is.where(
  is.listOf(is.oneOf(QUALIFICATIONS), 1, QUALIFICATIONS.length),
  `a list of 1 to ${QUALIFICATIONS.length} qualifications, each named once`,
  (list) => new Set(list).size === list.length,
);

export type QualificationsHeld = Partial<Record<Qualification, Scope>>;

export interface QualificationChange {
  readonly participant: string;
  /** Those that changed. */
  readonly qualifications: readonly Qualification[];
  /** All that it now holds. */
  readonly holds: QualificationsHeld;
  readonly status: ParticipantStatus;
  readonly rule: string;
  readonly reason?: string;
  readonly reference?: string;
}

/** The result of giving some qualifications a scope or, with none, of taking them away. */
export function changeOf(
  member: Participant,
  qualifications: readonly Qualification[],
  scope: Scope | undefined,
  rule: string,
): QualificationChange {
  const holds = new Map(member.qualifications);
  for (const each of qualifications) {
    if (scope) holds.set(each, scope);
    else holds.delete(each);
  }
  const status = member.status === 'defaulted' ? 'defaulted' : holds.size > 0 ? 'active' : 'left';
  return { participant: member.id, qualifications, holds: Object.fromEntries(holds), status, rule };
}

const subjects = ({ participant }: QualificationChange): Subject[] => [`participant:${participant}`];

function evolve(state: HouseState, { participant, holds, status }: QualificationChange): void {
  const member = participantNamed(state, participant);
  member.status = status;
  member.qualifications.clear();
  for (const [each, scope] of Object.entries(holds)) member.qualifications.set(each as Qualification, scope);
  if (member.qualifications.size === 0) member.ceasing = undefined;
}

export const QualificationsGranted = defineEvent({
  type: 'QualificationsGranted',
  summary: 'A participant was granted qualifications.',
  subjects,
  evolve,
});
export const QualificationsLost = defineEvent({
  type: 'QualificationsLost',
  summary: 'A participant lost qualifications.',
  subjects,
  evolve,
});
export const AgencyScopeRevoked = defineEvent({
  type: 'AgencyScopeRevoked',
  summary: 'A participant may no longer clear for other firms.',
  subjects,
  evolve,
});

/** The participants that hold any of these qualifications. */
export function holdersOf({ membership }: HouseState, qualifications: readonly Qualification[]): string[] {
  return [...membership.participants.values()]
    .filter((member) => qualifications.some((each) => member.qualifications.has(each)))
    .map(({ id }) => id);
}

/** SEC-9(2), 26(2), 34: the firm, those that share a qualification with it, and the markets. */
export function tellPeersAndMarkets(
  state: HouseState,
  participant: string,
  qualifications: readonly Qualification[],
  notice: Message,
): DomainEvent[] {
  const message = { ...notice, figures: { participant, qualifications, ...notice.figures } };
  return [
    ...circulate([participant, ...holdersOf(state, qualifications)], message),
    MarketsNotified(message),
  ];
}

export function refuseUnlessAllHeld(
  member: Participant,
  qualifications: readonly Qualification[],
): Rejection | undefined {
  return qualifications.map((each) => refuseUnlessQualified(member, each)).find(Boolean);
}

/** SEC-6. `held` is what the firm has already. */
export function refuseUnlessOpenToFirm(
  type: FirmType,
  scope: Scope,
  qualifications: readonly Qualification[],
  held: readonly Qualification[] = [],
): Rejection | undefined {
  if (qualifications.includes('securities-options') && ![...held, ...qualifications].includes('cash')) {
    const detail = 'The securities-options qualification needs the cash qualification.';
    return reject('cash-qualification-required', 'SEC-6', detail, { qualifications });
  }
  if (
    type === 'securities-finance-company' &&
    (scope !== 'own' || qualifications.some((each) => each !== 'cash'))
  ) {
    const detail = 'A securities finance company can hold the cash qualification only, for its own business.';
    return reject('qualification-not-open-to-firm', 'SEC-6', detail, { scope, qualifications });
  }
  return undefined;
}

export function refuseIfBefore(
  date: IsoDate | undefined,
  earliest: IsoDate,
  rule: string,
): Rejection | undefined {
  if (date === undefined || date >= earliest) return undefined;
  return reject('date-too-early', rule, `The earliest date is ${earliest}.`, { date, earliest });
}

/** For a day that an article has the clearing house or a participant appoint. */
export function refuseUnlessBusinessDayFrom(
  state: HouseState,
  date: IsoDate,
  earliest: IsoDate,
  rule: string,
): Rejection | undefined {
  if (date < earliest || isOpenOn(state, date)) return refuseIfBefore(date, earliest, rule);
  return reject('not-a-business-day', rule, `${date} is not a business day.`, { date });
}

export function refuseIfUnqualified({ id, qualifications }: Participant): Rejection | undefined {
  if (qualifications.size > 0) return undefined;
  return reject('not-qualified', 'SEC-5', `${id} holds no qualification.`, { participant: id });
}
