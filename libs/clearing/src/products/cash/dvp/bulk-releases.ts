import {
  add,
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  move,
  negate,
  type Posting,
  type Subject,
} from '@seisan/kernel';
import { BOOKS } from '../../../house/books/chart';
import { planUnits, type UnitOfWork } from '../../../house/define';
import { leaveToMove } from '../../../house/settlement/register';
import { depositoryFor, quantityLeft } from '../../../house/settlement/state';
import { defineEvent, type Stage, type WithCash } from '../define';
import type { DvpDay } from '../state';
import { dayOf, type OnDvpDay, partyOf } from './day';
import { mayFitUnder, releasableUnder, takeFromReady } from './release';
import { capOf } from './release-cap';

/** `left` is still to be collected, and `value` is yen at the DVP price. */
type ReleaseRow = readonly [
  instruction: string,
  instrument: string,
  moved: number,
  left: number,
  value: Decimal,
  outsideCap?: true,
];

interface Releases extends OnDvpDay {
  readonly participant: string;
  /** Yen, before the first of them. */
  readonly cap: Decimal;
  /** Each is `[instruction, instrument, moved, left, value]`, and ends with `true` if it went whatever the cap. */
  readonly releases: readonly ReleaseRow[];
}

export const DvpReleasesMade = defineEvent<Releases>({
  type: 'DvpReleasesMade',
  summary: 'Securities of several issues were released to a receiver within its cap.',
  subjects: ({ participant, releases }) => [
    `participant:${participant}`,
    ...releases.map(([id]): Subject => `instruction:${id}`),
  ],
  evolve(state, made) {
    const party = partyOf(dayOf(state, made), made.participant);
    for (const [id, instrument, quantity, left, value, outsideCap] of made.releases) {
      takeFromReady(party, { instrument, quantity, value, outsideCap });
      leaveToMove(state, id, left);
    }
  },
});

/** Takes the issues in order, each under the cap that those before it have left. */
function releaseEach(
  state: WithCash,
  day: DvpDay,
  participant: string,
  instruments: string[],
): DomainEvent[] {
  const { ready } = partyOf(day, participant);
  const cap = decimal(capOf(state, day, participant));
  const releases: ReleaseRow[] = [];
  const postings: Posting[] = [];
  const depository = depositoryFor('dvp');
  let room = cap;
  for (const instrument of instruments.sort()) {
    if (!mayFitUnder(state, day, instrument, ready.get(instrument) ?? 0, Number(room))) continue;
    const releasable = releasableUnder(state, day, participant, instrument, room);
    if (!releasable) continue;
    const { collection, quantity, value, outsideCap } = releasable;
    const row = [collection.id, instrument, quantity, quantityLeft(collection) - quantity, value] as const;
    releases.push(outsideCap ? [...row, outsideCap] : row);
    postings.push(...move(String(quantity), instrument, [BOOKS.due, participant], depository));
    if (!outsideCap) room = add(room, negate(value));
  }
  return releases.length > 0
    ? [DvpReleasesMade({ date: day.date, participant, cap, releases }, postings)]
    : [];
}

/** So many releases fit in a commit, whatever the length of their ids. */
const ISSUES_PER_UNIT = 500;

/** The day's issues are divided, and not those that are ready, so that the units are the same after a crash. */
function* unitsOf(state: WithCash, day: DvpDay): Generator<UnitOfWork> {
  const parts = new Map(
    [...day.issues.keys()].sort().map((issue, place) => [issue, Math.floor(place / ISSUES_PER_UNIT)]),
  );
  for (const [participant, { ready }] of day.parties) {
    const byPart = new Map<number | undefined, string[]>();
    for (const instrument of ready.keys()) entryOf(byPart, parts.get(instrument), () => []).push(instrument);
    for (const [part, instruments] of byPart) {
      yield {
        unit: `${day.date} ${participant} ${String(part).padStart(6, '0')}`,
        run: () => releaseEach(state, day, participant, instruments),
      };
    }
  }
}

/** SEC-53: all that can be released, in an event for each receiver. */
export const releaseInBulk: Stage = {
  name: 'release-in-bulk',
  plan: (state) => planUnits([...state.cash.dvpDays.values()].flatMap((day) => [...unitsOf(state, day)])),
};
