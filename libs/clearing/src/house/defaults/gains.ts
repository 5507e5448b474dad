import { add, big, type Decimal, entryOf, type IsoDate, sumOf } from '@seisan/kernel';
import { productLines } from '../lines';
import { type Service, WATERFALL_OF, type WaterfallName } from '../services';
import type { HouseState } from '../state';
import type { DefaultCase } from './state';

/** The last tier charges those who gained while a default was being dealt with (COM-27(2), JGB-28). */

/** For the `evolve` of an event that marks an account. A default's period includes its first day and its last. */
export function countGain(
  { day, defaults }: HouseState,
  account: string,
  service: Service,
  yen: Decimal,
): void {
  const today = day.businessDate;
  for (const { gains, finalOn = today } of defaults.cases.values()) {
    if (finalOn < today) continue;
    const accounts = entryOf(gains, WATERFALL_OF[service], () => new Map<string, Map<IsoDate, Decimal>>());
    const days = entryOf(accounts, account, () => new Map<IsoDate, Decimal>());
    days.set(today, add(days.get(today) ?? '0', yen));
  }
}

/** Yen by bearer: what its accounts gained in one default's period, leaving out the days of `besides`. */
export function gainsIn(
  state: HouseState,
  found: DefaultCase,
  name: WaterfallName,
  bearerOf: (account: string) => string,
  besides?: DefaultCase,
): Map<string, Big> {
  const isLeftOut = (date: IsoDate): boolean =>
    besides !== undefined && besides.declaredOn <= date && date <= (besides.finalOn ?? date);
  const marked = Array.from(found.gains.get(name) ?? [], ([account, days]) => ({
    account,
    gain: sumOf([...days].flatMap(([date, yen]) => (isLeftOut(date) ? [] : yen))),
  }));
  const unmarked = productLines()
    .flatMap(({ closeOut }) => closeOut.furtherGains(state, found))
    .filter(({ service }) => WATERFALL_OF[service] === name);
  const gains = new Map<string, Big>();
  for (const { account, gain } of [...marked, ...unmarked]) {
    const bearer = bearerOf(account);
    gains.set(bearer, big(gain).plus(gains.get(bearer) ?? 0));
  }
  return gains;
}
