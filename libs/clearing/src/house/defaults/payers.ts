import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  move,
  type StagePlan,
  sumOf,
} from '@seisan/kernel';
import type Big from 'big.js';
import { BANK, CCP, YEN } from '../books/chart';
import { defineEvent, planFor } from '../define';
import { houseAccountOf, participantOf } from '../membership/members';
import { type Tier, WATERFALL_OF } from '../services';
import type { HouseState } from '../state';
import { caseSubjects, LOSS_COVERED } from './case';
import { drawOn, repay, type Reserve, RESERVES } from './reserves';
import type { Charge } from './state';

/** Who answers for a payer today: a participant, or `CCP`. */
export function partyOf(state: HouseState, payer: string): string {
  if (payer === CCP) return CCP;
  // A survivor that has since taken to clearing through an agent still answers for its own share.
  const firm = state.membership.accounts.get(payer)?.heldFor?.firm ?? '';
  const isItsOwn = state.membership.participants.has(firm) && payer === houseAccountOf(firm);
  return isItsOwn ? firm : participantOf(state, payer).id;
}

/** A unit for each party, and for each of `others` though it has no charge. */
export function planByParty<T extends Charge>(
  state: HouseState,
  charges: Iterable<T>,
  run: (party: string, its: readonly T[]) => DomainEvent[],
  others: Iterable<string> = [],
): StagePlan {
  const byParty = new Map<string, T[]>(Array.from(others, (party) => [party, []]));
  for (const charge of charges) entryOf(byParty, partyOf(state, charge.payer), () => []).push(charge);
  return planFor(
    byParty,
    ([party]) => party,
    ([party, its]) => run(party, its),
  );
}

export function totalOf(charges: readonly Pick<Charge, 'amount'>[]): Big {
  return sumOf(charges.map(({ amount }) => amount));
}

/** `amount` is what the exchange or the third party pays in, or if negative gets back. */
export const OutsideCoverMoved = defineEvent<{ defaulter: string; tier: Tier; amount: Decimal }>({
  type: 'OutsideCoverMoved',
  summary: 'An exchange or a third party paid toward a loss, or was paid back.',
  audience: 'confidential',
  subjects: caseSubjects,
});

/** Draws what the clearing house holds or can claim, and for a negative amount gives it back. */
export function moveHeldMoney(
  state: HouseState,
  defaulter: string,
  changes: readonly Charge[],
): DomainEvent[] {
  const byReserve = new Map<Reserve, Big>();
  const outside: DomainEvent[] = [];
  for (const { service, tier, amount } of changes) {
    const reserve = RESERVES[WATERFALL_OF[service]][tier];
    if (reserve) byReserve.set(reserve, big(amount).plus(byReserve.get(reserve) ?? 0));
    else outside.push(OutsideCoverMoved({ defaulter, tier, amount }, move(amount, YEN, BANK, LOSS_COVERED)));
  }
  const reserves = [...byReserve]
    .filter(([, net]) => !net.eq(0))
    .map(([reserve, net]) => (net.gt(0) ? drawOn : repay)(state, reserve, decimal(net.abs())));
  return [...outside, ...reserves];
}
