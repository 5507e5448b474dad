import {
  compareText,
  type DomainEvent,
  Field,
  isRejection,
  known,
  reject,
  type StagePlan,
  type Subject,
} from '@seisan/kernel';
import { participantId, recordId, underlyingId } from '../../../fields';
import { planFor } from '../../../house/define';
import { findParticipant, refuseIfDefaulted } from '../../../house/membership/members';
import { notify } from '../../../house/notices';
import { findSecurity, securityQuantity } from '../../../house/securities/terms';
import { defineCommand, defineEvent, type WithCash } from '../define';
import { refuseUnlessWholeUnits } from '../issues';
import type { BuyIn, Fail } from '../state';
import { failOf } from './ageing';

/** Both sides read these events, and neither learns who the other is. */
export const BETWEEN_BUY_IN_SIDES = {
  subjects: ({ id, requester, failing }: BuyIn): Subject[] => [
    `buy-in:${id}`,
    `participant:${requester}`,
    `participant:${failing}`,
  ],
  redact<T extends BuyIn>(buyIn: T, owns: (id: string) => boolean): Partial<T> {
    return { ...buyIn, [owns(buyIn.requester) ? 'failing' : 'requester']: undefined };
  },
};

export const BuyInRequested = defineEvent<BuyIn>({
  type: 'BuyInRequested',
  summary: 'A waiting receiver asked for a buy-in.',
  ...BETWEEN_BUY_IN_SIDES,
  evolve({ cash }, buyIn) {
    cash.buyIns.set(buyIn.id, { ...buyIn });
  },
});

/** A buy-in as it now stands: in new shares, or after one of its sides has passed to another participant. */
export const BuyInRevised = defineEvent<BuyIn>({
  type: 'BuyInRevised',
  summary: 'A buy-in is now in new shares, or with another participant.',
  ...BETWEEN_BUY_IN_SIDES,
  evolve({ cash }, buyIn) {
    cash.buyIns.set(buyIn.id, { ...buyIn });
  },
});

/** `lapsed`: one side's fail has ended without it. */
export const BuyInEnded = defineEvent<BuyIn & { readonly outcome: 'withdrawn' | 'lapsed' }>({
  type: 'BuyInEnded',
  summary: 'A buy-in was completed, withdrawn or lapsed.',
  ...BETWEEN_BUY_IN_SIDES,
  evolve({ cash }, { id }) {
    cash.buyIns.delete(id);
  },
});

/** Oldest first. */
export function buyInsOf({ cash }: WithCash, instrument: string): BuyIn[] {
  return [...cash.buyIns.values()].filter((buyIn) => buyIn.instrument === instrument);
}

/** The part of a fail that no buy-in covers yet. */
function uncovered(state: WithCash, { instrument, participant, quantity }: Fail): number {
  const covering = buyInsOf(state, instrument).filter(({ requester, failing }) =>
    [requester, failing].includes(participant),
  );
  return Math.max(quantity - covering.reduce((total, buyIn) => total + buyIn.quantity, 0), 0);
}

/** The deliverers that can be made to buy, from the one that has failed longest. */
function failingInTurn(state: WithCash, instrument: string): Fail[] {
  const since = ({ ages, participant }: Fail): string => `${ages[0]?.since ?? ''} ${participant}`;
  return [...(state.cash.fails.get(instrument)?.values() ?? [])]
    .filter(({ direction }) => direction === 'deliver')
    .filter(({ participant }) => state.membership.participants.get(participant)?.status !== 'defaulted')
    .sort((a, b) => compareText(since(a), since(b)));
}

class RequestBuyIn {
  @Field(participantId, 'The receiver that is waiting.')
  participant!: string;

  @Field(underlyingId)
  instrument!: string;

  @Field(securityQuantity)
  quantity!: number;
}

export const requestBuyIn = defineCommand({
  name: 'request-buy-in',
  summary: 'Have those who have failed to deliver buy the securities in, at their own cost (SEC-63)',
  body: RequestBuyIn,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, { participant: requester, instrument, quantity }, { position }) {
    const participant = findParticipant(state, requester);
    if (isRejection(participant)) return participant;
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    const fail = failOf(state, instrument, requester);
    const waiting = fail?.direction === 'collect' ? uncovered(state, fail) : 0;
    // A split or a new trading unit can leave an odd lot, which is bought in whole.
    const refusal =
      refuseIfDefaulted(participant) ??
      (quantity === waiting ? undefined : refuseUnlessWholeUnits(security, quantity));
    if (refusal) return refusal;
    if (quantity > waiting) {
      const detail = `${requester} is waiting for ${waiting} of ${instrument} that it has not asked to be bought in.`;
      return reject('more-than-waited-for', 'SEC-63', detail, { quantity, waiting });
    }

    const events: DomainEvent[] = [];
    let left = quantity;
    for (const deliverer of failingInTurn(state, instrument)) {
      const share = Math.min(left, uncovered(state, deliverer));
      if (share === 0) continue;
      const id = `BI-${position + events.length}`;
      const text = `Buy in ${share} of ${instrument}, which you have failed to deliver.`;
      const figures = { buyIn: id, instrument, quantity: share };
      events.push(
        BuyInRequested({ id, instrument, requester, failing: deliverer.participant, quantity: share }),
        ...notify([deliverer.participant], { kind: 'buy-in-requested', rule: 'SEC-63', text, figures }),
      );
      left -= share;
    }
    if (left === 0) return events;
    const detail = `Only ${quantity - left} of ${instrument} can be bought in now.`;
    return reject('nobody-to-buy-in', 'SEC-63', detail, { quantity, available: quantity - left });
  },
});

class WithdrawBuyIn {
  @Field(recordId, 'An id from /v1/buy-ins.')
  buyIn!: string;
}

export const withdrawBuyIn = defineCommand({
  name: 'withdraw-buy-in',
  summary: 'Take back what is left of a request for a buy-in',
  body: WithdrawBuyIn,
  roles: ['participant'],
  actsFor: ({ buyIn }, { cash }) => cash.buyIns.get(buyIn)?.requester,
  decide({ cash }, { buyIn: id }) {
    const buyIn = cash.buyIns.get(id);
    if (!buyIn) return reject('no-open-buy-in', 'SEC-63', `There is no open buy-in ${id}.`, { buyIn: id });
    return [BuyInEnded({ ...buyIn, outcome: 'withdrawn' })];
  },
});

/** How much of a buy-in both of its fails still stand behind. */
export function stillFailing(state: WithCash, { instrument, requester, failing, quantity }: BuyIn): number {
  const [waiting, owed] = [requester, failing].map((side) => failOf(state, instrument, side));
  if (waiting?.direction !== 'collect' || owed?.direction !== 'deliver') return 0;
  return Math.min(quantity, waiting.quantity, owed.quantity);
}

export function planBuyInLapses(state: WithCash): StagePlan {
  return planFor(
    [...state.cash.buyIns.values()].filter((buyIn) => stillFailing(state, buyIn) === 0),
    ({ id }) => id,
    ({ id }) => [BuyInEnded({ ...known(state.cash.buyIns.get(id), id), outcome: 'lapsed' })],
  );
}
