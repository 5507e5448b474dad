import { add, type Decimal, decimal, type DomainEvent, negate, type StagePlan } from '@seisan/kernel';
import type Big from 'big.js';
import { planFor } from '../../../house/define';
import { participantOf } from '../../../house/membership/members';
import { securitiesMoved } from '../../../house/settlement/movements';
import { openSecurities } from '../../../house/settlement/open-instructions';
import { defineEvent, type Stage, type WithCash } from '../define';
import { isOutsideCap } from '../issue-calendar';
import type { DvpDay, DvpPrice } from '../state';
import { dayOf, dayOfInstruction, dvpInstructionId, dvpValue, issueOf, type OnDvpDay, partyOf } from './day';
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

export const SecuritiesReleased = defineEvent<Release>({
  type: 'SecuritiesReleased',
  summary: 'Securities were released to a receiver within its cap.',
  subjects: (release) => [
    `instruction:${dvpInstructionId(release, release.participant, release.instrument)}`,
    `participant:${release.participant}`,
  ],
  evolve(state, release) {
    const { participant, instrument, quantity, value } = release;
    const party = partyOf(dayOf(state, release), participant);
    if (!release.outsideCap) party.cover = add(party.cover, negate(value));
    const left = (party.ready.get(instrument) ?? 0) - quantity;
    if (left > 0) party.ready.set(instrument, left);
    else party.ready.delete(instrument);
  },
});

/** All that is ready, or else as many whole trading units as fit. */
function quantityUnder(cap: Big, price: DvpPrice, ready: number): number {
  if (dvpValue(price, ready).lte(cap)) return ready;
  if (cap.lte(0)) return 0;
  return cap.minus(cap.mod(price.unitValue)).div(price.unitValue).toNumber() * price.tradingUnit;
}

function release(state: WithCash, day: DvpDay, participant: string, instrument: string): DomainEvent[] {
  const collection = openSecurities(state, dvpInstructionId(day, participant, instrument));
  if (!collection || collection.status === 'withheld') return [];
  const price = issueOf(day, instrument);
  const cap = capOf(state, day, participant);
  const ready = partyOf(day, participant).ready.get(instrument) ?? 0;
  const outsideCap = isOutsideCap(state, instrument) || undefined;
  const quantity = outsideCap ? ready : quantityUnder(cap, price, ready);
  if (quantity === 0) return [];
  const value = decimal(dvpValue(price, quantity));
  return [
    SecuritiesReleased({
      date: day.date,
      participant,
      instrument,
      quantity,
      value,
      cap: decimal(cap),
      outsideCap,
    }),
    securitiesMoved(state, collection.instruction, quantity),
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
      // This follows every delivery, so floats weed out what is plainly too dear. `release` is exact.
      const roughCap = capOf(state, day, participant).toNumber() * 1.000001 + 1;
      for (const instrument of affected) {
        const { unitValue, tradingUnit } = issueOf(day, instrument);
        const units = Math.min((ready.get(instrument) ?? 0) / tradingUnit, 1);
        if (Number(unitValue) * units <= roughCap || isOutsideCap(state, instrument))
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
