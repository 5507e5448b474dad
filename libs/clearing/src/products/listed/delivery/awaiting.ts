import { type Decimal, entryOf } from '@seisan/kernel';
import { unnettedInstructions } from '../../../house/settlement/open-instructions';
import { isPayment, quantityLeft } from '../../../house/settlement/state';
import type { WithListed } from '../define';
import type { Series } from '../terms';

export interface AwaitedLots {
  /** The instruction. */
  readonly id: string;
  /** The month that it came from, which is no longer listed. */
  readonly series: Series;
  readonly price: Decimal;
  /** To take, or if negative to deliver. */
  readonly lots: number;
}

/** By account: futures that have been matched and not yet delivered, whose price can still move against it. */
export function lotsAwaitingDelivery(state: WithListed): Map<string, AwaitedLots[]> {
  const { listed } = state;
  const awaited = new Map<string, AwaitedLots[]>();
  if (listed.deliverables.size === 0) return awaited;
  for (const { instruction } of unnettedInstructions(state)) {
    if (instruction.kind !== 'gross' || isPayment(instruction)) continue;
    const { id, account, tradeId, instrument, direction } = instruction;
    const deliverable = listed.deliverables.get(instrument);
    const isTrade = tradeId !== undefined || instruction.service !== undefined;
    if (!deliverable || account === undefined || isTrade) continue;
    const { series, price, quantityPerLot } = deliverable;
    const lots = (quantityLeft(instruction) / quantityPerLot) * (direction === 'collect' ? 1 : -1);
    entryOf(awaited, account, () => []).push({ id, series, price, lots });
  }
  return awaited;
}
