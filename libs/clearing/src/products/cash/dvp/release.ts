import { add, big, type Decimal, decimal, type DomainEvent, negate, type StagePlan } from '@seisan/kernel';
import { planFor } from '../../../house/define';
import { participantOf } from '../../../house/membership/members';
import { securitiesMoved } from '../../../house/settlement/movements';
import { openSecurities } from '../../../house/settlement/open-instructions';
import type { SecuritiesInstruction } from '../../../house/settlement/state';
import { defineEvent, type Stage, type WithCash } from '../define';
import { isOutsideCap } from '../issue-calendar';
import type { DvpDay, DvpParty, DvpPrice } from '../state';
import { dayOf, dayOfInstruction, dvpInstructionId, dvpYen, issueOf, type OnDvpDay, partyOf } from './day';
import { capOf } from './release-cap';

interface Release extends OnDvpDay {
  readonly participant: string;
  readonly instrument: string;
  readonly quantity: number;
  /** Yen at the DVP price, and the cap that it was released under. */
  readonly value: Decimal;
  readonly cap: Decimal;
  /** SEC-53(2): it went whatever the cap, and does not count against it. */
  readonly outsideCap?: true;
}

/** For an event's `evolve`. */
export function takeFromReady(
  party: DvpParty,
  {
    instrument,
    quantity,
    value,
    outsideCap,
  }: Pick<Release, 'instrument' | 'quantity' | 'value' | 'outsideCap'>,
): void {
  if (!outsideCap) party.cover = add(party.cover, negate(value));
  const left = (party.ready.get(instrument) ?? 0) - quantity;
  if (left > 0) party.ready.set(instrument, left);
  else party.ready.delete(instrument);
}

export const SecuritiesReleased = defineEvent<Release>({
  type: 'SecuritiesReleased',
  summary: 'Securities were released to a receiver within its cap.',
  subjects: (release) => [
    `instruction:${dvpInstructionId(release, release.participant, release.instrument)}`,
    `participant:${release.participant}`,
  ],
  evolve: (state, release) => takeFromReady(partyOf(dayOf(state, release), release.participant), release),
});

/** All that is ready, or else as many whole trading units as fit. */
function quantityUnder(cap: Decimal, price: DvpPrice, ready: number): number {
  if (!add(cap, negate(dvpYen(price, ready))).startsWith('-')) return ready;
  const room = big(cap);
  if (room.lte(0)) return 0;
  return room.minus(room.mod(price.unitValue)).div(price.unitValue).toNumber() * price.tradingUnit;
}

interface Releasable extends Pick<Release, 'quantity' | 'value' | 'outsideCap'> {
  readonly collection: SecuritiesInstruction;
}

/** SEC-53: what of an issue can go to a participant under a cap, if any can. */
export function releasableUnder(
  state: WithCash,
  day: DvpDay,
  participant: string,
  instrument: string,
  cap: Decimal,
): Releasable | undefined {
  const open = openSecurities(state, dvpInstructionId(day, participant, instrument));
  if (!open || open.status === 'withheld') return undefined;
  const price = issueOf(day, instrument);
  const ready = partyOf(day, participant).ready.get(instrument) ?? 0;
  const outsideCap = isOutsideCap(state, instrument) || undefined;
  const quantity = outsideCap ? ready : quantityUnder(cap, price, ready);
  if (quantity === 0) return undefined;
  return { collection: open.instruction, quantity, value: dvpYen(price, quantity), outsideCap };
}

/** Much may be waiting after every delivery, so floats weed out what is plainly too dear. The release is exact. */
export function mayFitUnder(
  state: WithCash,
  day: DvpDay,
  instrument: string,
  ready: number,
  cap: number,
): boolean {
  const { unitValue, tradingUnit } = issueOf(day, instrument);
  const least = Number(unitValue) * Math.min(ready / tradingUnit, 1);
  return least <= cap * 1.000001 + 1 || isOutsideCap(state, instrument);
}

function release(state: WithCash, day: DvpDay, participant: string, instrument: string): DomainEvent[] {
  const cap = decimal(capOf(state, day, participant));
  const releasable = releasableUnder(state, day, participant, instrument, cap);
  if (!releasable) return [];
  const { collection, quantity, value, outsideCap } = releasable;
  return [
    SecuritiesReleased({ date: day.date, participant, instrument, quantity, value, cap, outsideCap }),
    securitiesMoved(state, collection, quantity),
  ];
}

/** What has just changed: a participant's cap, and perhaps what is ready in an issue. */
interface Change {
  readonly participant?: string;
  readonly instrument?: string;
}

/** SEC-53: whatever a change allows, or without one all that can be released. */
export function planReleases(state: WithCash, change?: Change): StagePlan {
  const candidates: [DvpDay, participant: string, instrument: string][] = [];
  for (const day of state.cash.dvpDays.values()) {
    for (const [participant, { ready }] of day.parties) {
      const { instrument: delivered = '' } = change ?? {};
      const affected =
        !change || change.participant === participant
          ? [...ready.keys()]
          : [delivered].filter((each) => ready.has(each));
      if (affected.length === 0) continue;
      const cap = capOf(state, day, participant).toNumber();
      for (const instrument of affected) {
        if (mayFitUnder(state, day, instrument, ready.get(instrument) ?? 0, cap))
          candidates.push([day, participant, instrument]);
      }
    }
  }
  return planFor(
    candidates,
    ([day, participant, instrument]) => `${day.date} ${participant} ${instrument}`,
    (candidate) => release(state, ...candidate),
  );
}

/** The instruction may have settled and gone, so its id has to say whose it was. */
export const releaseOnConfirmation: Stage<{ instruction: string }> = {
  name: 'release-securities',
  plan(state, _context, { instruction: id }) {
    const day = dayOfInstruction(state, id);
    const [participant, instrument] = day ? id.slice(dvpInstructionId(day, '').length).split(':') : [];
    return planReleases(state, { participant, instrument });
  },
};

export const releaseOnDeposit: Stage<{ account: string }> = {
  name: 'release-securities',
  plan: (state, _context, { account }) =>
    planReleases(state, { participant: participantOf(state, account).id }),
};
