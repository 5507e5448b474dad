import { big, type Decimal, decimal, type IsoDate, known, multiply } from '@seisan/kernel';
import type Big from 'big.js';
import type { WithCash } from '../define';
import { netInstructionId } from '../netting';
import type { Claim, DvpDay, DvpIssue, DvpParty, DvpPrice } from '../state';

/** What every event of a DVP day says of where it belongs. */
export interface OnDvpDay {
  readonly date: IsoDate;
}

export function dvpInstructionId({ date }: OnDvpDay, participant: string, instrument?: string): string {
  return netInstructionId({ netting: 'dvp', date }, participant, instrument);
}

export function dayOf({ cash }: WithCash, { date }: OnDvpDay): DvpDay {
  return known(cash.dvpDays.get(date), 'a DVP day');
}

/** By its id, since an emergency may have moved its value date. */
export function dayOfInstruction({ cash }: WithCash, id: string): DvpDay | undefined {
  return [...cash.dvpDays.values()].find((day) => id.startsWith(dvpInstructionId(day, '')));
}

export function partyOf(day: DvpDay, participant: string): DvpParty {
  return known(day.parties.get(participant), 'a party to a DVP day');
}

export function issueOf(day: DvpDay, instrument: string): DvpIssue {
  return known(day.issues.get(instrument), 'an issue of a DVP day');
}

/** SEC-50(1)1a: yen at the DVP price, exact, with the quantity's sign. */
export function dvpValue({ unitValue, tradingUnit }: DvpPrice, quantity: number): Big {
  // Division is slow, and only an odd lot needs it.
  if (quantity % tradingUnit === 0) return big(unitValue).times(quantity / tradingUnit);
  return big(unitValue).times(quantity).div(tradingUnit);
}

/** The same as a decimal, which for whole units at a whole price needs no long arithmetic. */
export function dvpYen(price: DvpPrice, quantity: number): Decimal {
  const units = quantity / price.tradingUnit;
  return quantity % price.tradingUnit === 0
    ? multiply(price.unitValue, String(units))
    : decimal(dvpValue(price, quantity));
}

/** With the claim's sign. */
export function unmet({ quantity, met }: Claim): number {
  return quantity - Math.sign(quantity) * met;
}
