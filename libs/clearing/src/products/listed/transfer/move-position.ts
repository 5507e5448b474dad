import type { Decimal, DomainEvent } from '@seisan/kernel';
import { noteStep } from '../../../house/defaults/case';
import { participantOf } from '../../../house/membership/members';
import { carryContractValue, type Consideration, considerationFor, premiumPostings } from '../consideration';
import { defineEvent, type WithListed } from '../define';
import { lotsPosting, positionOf } from '../positions';
import { seriesOf } from '../series';
import type { Movement } from '../state';
import type { Series } from '../terms';

export interface PricedMovement extends Movement {
  /** A future is marked from it in its new account. An option is paid for at it, so "0" moves one free. */
  readonly price: Decimal;
  /** The article under which it moves. */
  readonly rule: string;
}

/** Taking over a purchase is buying it from its holder; taking over a sale is the reverse. */
export function buyerAndSeller({ side, from, to }: Movement): [buyer: string, seller: string] {
  return side === 'buy' ? [to, from] : [from, to];
}

/** A declaration of exercise or waiver does not follow lots that are taken away from under it. */
function trimDeclarations(state: WithListed, { instrument, from }: Movement): void {
  const byAccount = state.listed.declarations.get(instrument);
  const declared = byAccount?.get(from);
  if (!byAccount || !declared) return;
  const { long } = positionOf(state, from, seriesOf(state, instrument));
  declared.exercised = Math.min(declared.exercised, long);
  declared.waived = Math.min(declared.waived, long - declared.exercised);
  if (long === 0) byAccount.delete(from);
  if (byAccount.size === 0) state.listed.declarations.delete(instrument);
}

export const PositionMoved = defineEvent<PricedMovement & Consideration>({
  type: 'PositionMoved',
  summary: 'Lots moved from one account to another at a price.',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  redact: ({ from, to, ...moved }, owns) => ({
    ...moved,
    ...(owns(from) && { from }),
    ...(owns(to) && { to }),
  }),
  evolve(state, moved) {
    carryContractValue(state, moved, ...buyerAndSeller(moved));
    trimDeclarations(state, moved);
    noteStep(state, participantOf(state, moved.from).id, `positions of ${moved.from} have been closed out`);
  },
});

/** Moves lots to another account at a price. The caller has checked that `from` holds them and `to` may. */
export function movePosition(series: Series, movement: PricedMovement): DomainEvent {
  const { instrument, side, quantity, from, to, price, rule } = movement;
  const consideration = considerationFor(series, price, quantity);
  return PositionMoved({ instrument, side, quantity, from, to, price, rule, ...consideration }, [
    lotsPosting(from, instrument, side, -quantity),
    lotsPosting(to, instrument, side, quantity),
    ...premiumPostings(series, consideration, ...buyerAndSeller(movement)),
  ]);
}
