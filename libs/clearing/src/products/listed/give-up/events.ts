import type { Subject } from '@seisan/kernel';
import { fileSide, fileTaker } from '../../../house/trades/side-register';
import { carryContractValue } from '../consideration';
import { defineEvent, type WithListed } from '../define';
import { type Passed, passingSubjects } from '../sides/passing';
import { isSameTradeSide } from '../sides/trade-reference';
import type { GiveUp } from '../state';
import { buyerAndSeller } from '../transfer/move-position';

export function isSameOffer(a: GiveUp, b: GiveUp): boolean {
  return isSameTradeSide(a, b) && a.from === b.from && a.to === b.to;
}

const subjects = (offer: GiveUp): Subject[] => passingSubjects(offer);

function endOffer({ listed }: WithListed, ended: GiveUp): void {
  const others = listed.giveUps.get(ended.tradeId)?.filter((offer) => !isSameOffer(offer, ended)) ?? [];
  if (others.length > 0) listed.giveUps.set(ended.tradeId, others);
  else listed.giveUps.delete(ended.tradeId);
}

export const GiveUpOffered = defineEvent<GiveUp>({
  type: 'GiveUpOffered',
  summary: 'Lots of one side of a trade were offered to another account.',
  subjects,
  evolve({ listed }, offer) {
    listed.giveUps.set(offer.tradeId, [...(listed.giveUps.get(offer.tradeId) ?? []), offer]);
  },
});

export const GiveUpTaken = defineEvent<GiveUp & Passed>({
  type: 'GiveUpTaken',
  summary: "A give-up was taken up, and its lots passed at the trade's price.",
  subjects,
  redact: ({ holders, ...taken }) => taken,
  evolve(state, taken) {
    endOffer(state, taken);
    carryContractValue(state, taken, ...buyerAndSeller(taken));
  },
  memos: ({ holders, ...taken }) => [holders ? fileSide({ ...taken, holders }) : fileTaker(taken, taken.to)],
});

export const GiveUpDeclined = defineEvent<GiveUp>({
  type: 'GiveUpDeclined',
  summary: 'A give-up was declined.',
  subjects,
  evolve: endOffer,
});
export const GiveUpWithdrawn = defineEvent<GiveUp>({
  type: 'GiveUpWithdrawn',
  summary: 'A give-up was taken back.',
  subjects,
  evolve: endOffer,
});
export const GiveUpLapsed = defineEvent<GiveUp>({
  type: 'GiveUpLapsed',
  summary: 'A give-up ended unanswered.',
  subjects,
  evolve: endOffer,
});
