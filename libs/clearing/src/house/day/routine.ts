import type { Rejection } from '@seisan/kernel';
import type { Stage } from '../define';
import type { HouseState } from '../state';

/** One feature's part in the business day. */
export interface Routine<State extends HouseState = HouseState> {
  /** Whether it has anything that only a close of day can deal with. */
  hasBusinessToClose?(state: State): boolean;
  /** A close cannot be refused once it has begun, so all that its stages will need is checked here. */
  refuseToClose?(state: State): Rejection | undefined;
  /** Run as the day closes, with that day still the business date. */
  readonly closing?: readonly Stage<unknown, State>[];
  /** Run once the next day is the business date, also after idle days have passed. */
  readonly opening?: readonly Stage<unknown, State>[];
  /** Run as time passes: each second on a live ledger, and as a simulated clock moves. They must be quick. */
  readonly timers?: readonly Stage<unknown, State>[];
}
