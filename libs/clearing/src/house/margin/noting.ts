import { known } from '@seisan/kernel';
import type { Preparation } from '../day/plans';
import { marginServices } from '../lines';
import type { HouseState } from '../state';
import type { NotedMargin } from './state';

/**
 * A close copies every account's positions, to test their margin later. One event does it, and for millions of them it
 * would hold the thread for seconds. So the close makes the copy in steps just before, and the event finds it done.
 */

const STEPS = 100;

/** Yields after each account. */
function* copy(state: HouseState): Generator<undefined, NotedMargin['held']> {
  const held = new Map<string, Map<string, unknown>>();
  const notes = new Map(
    marginServices().map(({ name, services, review }) => [name, review.note(state, services)]),
  );
  for (const [name, accounts] of notes) {
    const byAccount = new Map<string, unknown>();
    held.set(name, byAccount);
    for (const [account, positions] of accounts) {
      byAccount.set(account, positions);
      yield;
    }
  }
  return held;
}

interface Copying {
  readonly date: string;
  readonly steps: ReturnType<typeof copy>;
  done?: NotedMargin['held'];
}

const underWay = new WeakMap<HouseState, Copying>();

function advance(copying: Copying, accounts: number): void {
  for (let left = accounts; left > 0 && !copying.done; left--) copying.done = copying.steps.next().value;
}

/** Nothing may change the positions between these and `notePositions`. */
export function preparationsForNoting(state: HouseState): Preparation[] {
  const copying = { date: state.day.businessDate, steps: copy(state) };
  const perStep = Math.ceil((state.membership.accounts.size * marginServices().length) / STEPS);
  const step = (): void => advance(copying, perStep);
  return [() => void underWay.set(state, copying), ...Array<Preparation>(STEPS).fill(step)];
}

/** For an event's `evolve`: by service and account, the same with the preparations as without. */
export function notePositions(state: HouseState): NotedMargin['held'] {
  const date = state.day.businessDate;
  const prepared = underWay.get(state);
  underWay.delete(state);
  const copying: Copying = prepared?.date === date && prepared.done ? prepared : { date, steps: copy(state) };
  advance(copying, Infinity);
  return known(copying.done, 'a copy of the positions');
}
