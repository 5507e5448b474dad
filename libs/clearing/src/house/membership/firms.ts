import { Field, is, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { name, participantId } from '../../fields';
import type { HouseState } from '../state';
import { houseAccountOf, refuseIfIdTaken } from './members';
import { Profile, profileIn } from './profile';
import type { Participant } from './state';
import { FIRM_TYPES, type FirmType } from './terms';

/** Rounding to whole yen looks at every participant at once, and has to fit in one commit. */
const MAX_PARTICIPANTS = 1000;

export class Firm extends Profile {
  @Field(participantId)
  participant!: string;

  @Field(name)
  name!: string;

  @Field(is.oneOf(FIRM_TYPES))
  type!: FirmType;
}

export function applicantFrom(firm: Firm): Participant {
  return {
    id: firm.participant,
    type: firm.type,
    qualifications: new Map(),
    accounts: [],
    status: 'applicant',
    profile: profileIn(firm),
    measures: [],
    unannounced: new Map(),
  };
}

export function firstAccountsOf(firm: string): [house: string, customer: string] {
  return [houseAccountOf(firm), `${firm}-C`];
}

export function refuseIfNamesTaken(state: HouseState, firm: string): Rejection | undefined {
  return refuseIfIdTaken(state, [firm, ...firstAccountsOf(firm)]);
}

export function refuseIfLedgerFull({ membership }: HouseState): Rejection | undefined {
  if (membership.participants.size < MAX_PARTICIPANTS) return undefined;
  const detail = `A ledger has at most ${MAX_PARTICIPANTS} participants.`;
  return reject('too-many-participants', OWN_RULE, detail, { limit: MAX_PARTICIPANTS });
}
