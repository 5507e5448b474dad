import type { IsoDate } from '@seisan/kernel';
import { businessDaysAfter } from '../../../house/day/business-days';
import type { SecuritiesDirection } from '../../../house/settlement/state';
import type { WithCash } from '../define';
import type { AgedQuantity, Claim, Fail } from '../state';

export function failOf({ cash }: WithCash, instrument: string, participant: string): Fail | undefined {
  return cash.fails.get(instrument)?.get(participant);
}

export function directionOf(quantity: number): SecuritiesDirection {
  return quantity > 0 ? 'collect' : 'deliver';
}

/** Whatever lessens a fail, be it a delivery, a buy-in or an opposite trade, takes its oldest part first. */
export function newestOf(ages: readonly AgedQuantity[], quantity: number): AgedQuantity[] {
  const kept: AgedQuantity[] = [];
  let left = quantity;
  for (const aged of ages.toReversed()) {
    if (left > 0) kept.unshift({ since: aged.since, quantity: Math.min(aged.quantity, left) });
    left -= aged.quantity;
  }
  return kept;
}

/** How long each part of a claim's unmet quantity has been due, oldest first. */
export function agesOfUnmet(
  state: WithCash,
  date: IsoDate,
  instrument: string,
  participant: string,
  { quantity, met, carried }: Claim,
): AgedQuantity[] {
  const latest = failOf(state, instrument, participant);
  const fail = latest && businessDaysAfter(state, latest.rolledTo, 0) === date ? latest : carried;
  const rolled =
    fail?.direction === directionOf(quantity) ? fail.ages.filter(({ since }) => since < date) : [];
  const fresh = Math.abs(quantity) - rolled.reduce((total, aged) => total + aged.quantity, 0);
  return newestOf(
    fresh > 0 ? [...rolled, { since: date, quantity: fresh }] : rolled,
    Math.abs(quantity) - met,
  );
}
