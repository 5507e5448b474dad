import type { IsoDate, Subject } from '@seisan/kernel';
import type { Judgement } from '../../../fields';
import { defineEvent, type WithCash } from '../define';
import type { SlipOffer } from '../state';

type SlipSides = Pick<SlipOffer, 'id' | 'deliverer' | 'receiver'>;

/** The slip goes to the clearing house and from it to the receiver, so neither side learns who the other is. */
const BETWEEN_SIDES = {
  subjects: ({ id, deliverer, receiver }: SlipSides): Subject[] => [
    `slip:${id}`,
    `participant:${deliverer}`,
    `participant:${receiver}`,
  ],
  redact<T extends SlipSides>(slip: T, owns: (id: string) => boolean): Partial<T> {
    const theirs = owns(slip.deliverer) ? ['receiver', 'collection'] : ['deliverer', 'delivery', 'reason'];
    return { ...slip, ...Object.fromEntries(theirs.map((field) => [field, undefined])) };
  },
};

function endOffer({ cash }: WithCash, { id }: SlipOffer): void {
  cash.slipOffers.delete(id);
}

export const SlipOffered = defineEvent<SlipOffer & { readonly reason: string }>({
  type: 'SlipOffered',
  summary: 'A deliverer offered a delivery slip in place of securities.',
  ...BETWEEN_SIDES,
  evolve({ cash }, { reason, ...offer }) {
    cash.slipOffers.set(offer.id, offer);
  },
});

export const SlipIssued = defineEvent<SlipOffer & { readonly dueDate: IsoDate }>({
  type: 'SlipIssued',
  summary: 'A receiver took a delivery slip.',
  ...BETWEEN_SIDES,
  evolve: endOffer,
});

export const SlipOfferEnded = defineEvent<SlipOffer & { readonly outcome: 'declined' | 'lapsed' }>({
  type: 'SlipOfferEnded',
  summary: 'An offer of a delivery slip ended without one being issued.',
  ...BETWEEN_SIDES,
  evolve: endOffer,
});

export const SlipExtended = defineEvent<SlipSides & Judgement & { readonly dueDate: IsoDate }>({
  type: 'SlipExtended',
  summary: 'A delivery slip is due on a later day.',
  ...BETWEEN_SIDES,
});
