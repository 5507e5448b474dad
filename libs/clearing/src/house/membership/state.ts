import type { Decimal, IsoDate } from '@seisan/kernel';
import type { Qualification } from '../services';
import type { Measure } from './measures';
import type { Profile } from './profile';
import type { Financials, FirmType, Scope } from './terms';

export * from './terms';

export const ACCOUNT_KINDS = ['house', 'customer'] as const;
export type AccountKind = (typeof ACCOUNT_KINDS)[number];

/** Only an `active` or `defaulted` participant can hold a qualification. `withdrawn` never got its first. */
export const PARTICIPANT_STATUSES = [
  'applicant',
  'withdrawn',
  'active',
  'defaulted',
  'left',
  'merged',
] as const;
export type ParticipantStatus = (typeof PARTICIPANT_STATUSES)[number];

export interface Approval {
  /** The day of the grant. */
  readonly date: IsoDate;
  /** Yen that the clearing fund deposit must be worth by the day before. */
  readonly fundDeposit: Decimal;
  /** COM-4, in yen. */
  readonly fee?: { readonly amount: Decimal; readonly tax: Decimal; readonly dueOn: IsoDate };
}

export interface Application {
  readonly id: string;
  readonly scope: Scope;
  readonly qualifications: readonly Qualification[];
  readonly financials: Financials;
  approval?: Approval;
}

export interface Departure {
  readonly id: string;
  readonly qualifications: readonly Qualification[];
  readonly appliedOn: IsoDate;
  /** SEC-24: the participant that it merges into. */
  readonly successor?: string;
  /** SEC-43(2): the participant that it will clear through. */
  readonly agent?: string;
  /** The day of the loss, once approved. */
  date?: IsoDate;
}

export interface Participant {
  readonly id: string;
  readonly type: FirmType;
  readonly qualifications: Map<Qualification, Scope>;
  /** All that it answers for, its non-clearing participants' included. */
  accounts: string[];
  status: ParticipantStatus;
  profile: Profile;
  /** Those in force, oldest first. */
  measures: Measure[];
  /** SEC-34(5): by id, the measures that the other participants have yet to be told of. */
  readonly unannounced: Map<string, Measure>;
  /** Its latest financial report, and the articles whose levels that fell under. */
  report?: { readonly date: IsoDate; readonly flaggedUnder: readonly string[] };
  /** SEC-29(5), (6): it has given notice that it is ceasing its business, or its agency business. */
  ceasing?: 'business' | 'agency';
  application?: Application;
  departure?: Departure;
  /** The participant that has taken over what is still in a merged one's name. */
  successor?: string;
}

export interface AgencyContract {
  readonly qualifications: readonly Qualification[];
  /** The first day without it, once its termination is filed. */
  endsOn?: IsoDate;
}

/** SEC-10: a firm that trades on a market and clears through a participant. */
export interface NonClearingParticipant {
  readonly id: string;
  /** Its designated participant, which answers for its accounts until another does, even with no contract left. */
  agent: string;
  readonly accounts: string[];
  /** By agent. */
  readonly contracts: Map<string, AgencyContract>;
}

export interface Account {
  readonly id: string;
  /** Who answers to the clearing house for it. */
  readonly participant: string;
  /** As the participant that answers for it sees it, so `customer` for all of a non-clearing participant's. */
  readonly kind: AccountKind;
  /** The non-clearing participant whose account it is, and what kind of account it is to that firm. */
  readonly heldFor?: { readonly firm: string; readonly kind: AccountKind };
}

export interface MembershipState {
  readonly participants: Map<string, Participant>;
  readonly nonClearing: Map<string, NonClearingParticipant>;
  readonly accounts: Map<string, Account>;
}

export function noMembers(): MembershipState {
  return { participants: new Map(), nonClearing: new Map(), accounts: new Map() };
}
