import type { Subject } from '@seisan/kernel';
import type { TradeSide } from '../../../house/trades/sides';
import { fileTaker } from '../../../house/trades/trade-register';
import { carryContractValue, type Consideration } from '../consideration';
import { defineEvent, type WithListed } from '../define';
import type { GiveUp } from '../state';
import { buyerAndSeller } from '../transfer/move-position';

export function isSameTradeSide(a: TradeSide, b: TradeSide): boolean {
  return a.tradeId === b.tradeId && a.market === b.market && a.tradeDate === b.tradeDate && a.side === b.side;
}

function subjects({ tradeId, instrument, from, to }: GiveUp): Subject[] {
  return [`trade:${tradeId}`, `instrument:${instrument}`, `account:${from}`, `account:${to}`];
}

function endOffer({ listed }: WithListed, ended: GiveUp): void {
  const others = listed.giveUps.get(ended.tradeId)?.filter((offer) => !isSameTradeSide(offer, ended)) ?? [];
  if (others.length > 0) listed.giveUps.set(ended.tradeId, others);
  else listed.giveUps.delete(ended.tradeId);
}

export const GiveUpOffered = defineEvent<GiveUp>({
  type: 'GiveUpOffered',
  subjects,
  evolve({ listed }, offer) {
    listed.giveUps.set(offer.tradeId, [...(listed.giveUps.get(offer.tradeId) ?? []), offer]);
  },
});

export const GiveUpTaken = defineEvent<GiveUp & Consideration>({
  type: 'GiveUpTaken',
  subjects,
  evolve(state, taken) {
    endOffer(state, taken);
    carryContractValue(state, taken, ...buyerAndSeller(taken));
  },
  memos: (taken) => [fileTaker(taken, taken.to)],
});

export const GiveUpDeclined = defineEvent<GiveUp>({ type: 'GiveUpDeclined', subjects, evolve: endOffer });
export const GiveUpWithdrawn = defineEvent<GiveUp>({ type: 'GiveUpWithdrawn', subjects, evolve: endOffer });
export const GiveUpLapsed = defineEvent<GiveUp>({ type: 'GiveUpLapsed', subjects, evolve: endOffer });
