import {
  add,
  big,
  compareText,
  type Decimal,
  decimal,
  type IsoDate,
  known,
  negate,
  type Place,
  proRata,
  truncate,
} from '@seisan/kernel';
import { houseAccountOf } from '../../../house/membership/members';
import type { WithCash } from '../define';
import { obligationBook } from '../obligations';
import type { AgedQuantity, Fail } from '../state';
import { newestOf } from './ageing';

/** Positive for one who waits. */
export function signedQuantity({ direction, quantity }: Fail): number {
  return direction === 'collect' ? quantity : -quantity;
}

/** Whether it still lies in the books, as against having gone into the netting of a DVP day. */
export function isBooked({ cash }: WithCash, { rolledTo }: Fail): boolean {
  return !cash.dvpDays.has(rolledTo);
}

/** Where the books carry it. */
export function placeOfFail({ rolledTo, participant }: Fail): Place {
  return [obligationBook('dvp', rolledTo), houseAccountOf(participant)];
}

export function allFails({ cash }: WithCash): Fail[] {
  return [...cash.fails.values()].flatMap((fails) => [...fails.values()]);
}

export function valueOfPart({ value, quantity }: Fail, part: number): Decimal {
  return decimal(truncate(big(value).times(part).div(quantity)));
}

/** By account, the house account included. */
export function partsOf({ participant, quantity, accounts = {} }: Fail): Map<string, number> {
  const parts = new Map(Object.entries(accounts));
  const own = [...parts.values()].reduce((left, part) => left - part, quantity);
  return own > 0 ? parts.set(houseAccountOf(participant), own) : parts;
}

/** As a fail holds them: without the house account, which has the rest. */
export function accountsAmong(
  participant: string,
  parts: Iterable<readonly [string, number]>,
): Fail['accounts'] {
  const others = [...parts].filter(([account, part]) => part > 0 && account !== houseAccountOf(participant));
  return others.length > 0 ? Object.fromEntries(others) : undefined;
}

function sharedOut(quantity: number, weights: ReadonlyMap<string, number>): [string, number][] {
  return Array.from(proRata(quantity, weights), ([name, share]) => [name, share.toNumber()]);
}

/** What is left of a fail once its oldest part has been met. */
export function lessened(fail: Fail, quantity: number): Fail {
  return {
    ...fail,
    quantity,
    value: valueOfPart(fail, quantity),
    ages: newestOf(fail.ages, quantity),
    accounts: accountsAmong(fail.participant, sharedOut(quantity, partsOf(fail))),
  };
}

/** The same fail, at the same value, counted in other shares. */
export function recounted(fail: Fail, quantity: number): Fail {
  const ages = sharedOut(quantity, new Map(fail.ages.map((aged) => [aged.since, aged.quantity])));
  return {
    ...fail,
    quantity,
    ages: agesInOrder(ages),
    accounts: accountsAmong(fail.participant, sharedOut(quantity, partsOf(fail))),
  };
}

function totals(entries: Iterable<readonly [string, number]>): Map<string, number> {
  const sums = new Map<string, number>();
  for (const [name, quantity] of entries) sums.set(name, (sums.get(name) ?? 0) + quantity);
  return sums;
}

function agesInOrder(entries: Iterable<readonly [IsoDate, number]>): AgedQuantity[] {
  return Array.from(totals(entries), ([since, quantity]) => ({ since, quantity }))
    .filter(({ quantity }) => quantity > 0)
    .sort((a, b) => compareText(a.since, b.since));
}

/** Two of one participant's fails in an issue, for the same day. Those that run opposite ways net, perhaps to nothing. */
export function combined(one: Fail, other: Fail): Fail | undefined {
  if (one.direction !== other.direction) {
    const [greater, lesser] = one.quantity > other.quantity ? [one, other] : [other, one];
    const left = greater.quantity - lesser.quantity;
    return left > 0 ? lessened(greater, left) : undefined;
  }
  return {
    ...one,
    quantity: one.quantity + other.quantity,
    value: add(one.value, other.value),
    ages: agesInOrder([...one.ages, ...other.ages].map(({ since, quantity }) => [since, quantity])),
    accounts: accountsAmong(one.participant, totals([...partsOf(one), ...partsOf(other)])),
  };
}

/** One account's part of a fail, which is as old as the whole, and what is left without it. */
export function divided(fail: Fail, account: string, to: string): [part: Fail, rest: Fail | undefined] {
  const parts = partsOf(fail);
  const quantity = known(parts.get(account), account);
  const { ages } = recounted(fail, quantity);
  const value = valueOfPart(fail, quantity);
  const part = {
    ...fail,
    participant: to,
    quantity,
    value,
    ages,
    accounts: accountsAmong(to, [[account, quantity]]),
  };
  if (quantity === fail.quantity) return [part, undefined];
  parts.delete(account);
  const rest = {
    ...fail,
    quantity: fail.quantity - quantity,
    value: add(fail.value, negate(value)),
    ages: agesInOrder([
      ...fail.ages.map(({ since, quantity: all }) => [since, all] as const),
      ...ages.map(({ since, quantity: gone }) => [since, -gone] as const),
    ]),
    accounts: accountsAmong(fail.participant, parts),
  };
  return [part, rest];
}
