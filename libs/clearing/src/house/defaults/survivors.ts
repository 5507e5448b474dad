import { participantNamed } from '../membership/members';
import { holdersOf } from '../membership/qualifications';
import type { Qualification } from '../services';
import type { HouseState } from '../state';

/** The participants that hold a qualification and are not in default. */
export function survivorsIn(state: HouseState, service: Qualification): string[] {
  return holdersOf(state, [service]).filter((id) => participantNamed(state, id).status === 'active');
}
