import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  type IsoDate,
  type Numeric,
  roundHalfUp,
} from '@seisan/kernel';
import { defineEvent } from '../define';
import type { HouseState } from '../state';
import { HistoryRecorded } from './record-history';
import type { Quote, ShareSplit } from './state';

type Ratio = Pick<ShareSplit, 'sharesBefore' | 'sharesAfter'>;

/** A price is restated to more places than it is restored to, so that a third of ¥1,000 comes back as ¥1,000. */
const RESTATED_PLACES = 8;
const RESTORED_PLACES = 4;

export const ShareWentEx = defineEvent<ShareSplit>({
  type: 'ShareWentEx',
  summary: 'A split reached its ex-date, so the share is now quoted in new shares.',
  audience: 'public',
  subjects: ({ instrument }) => [`underlying:${instrument}`],
  evolve({ marketData }, split) {
    marketData.shareSplits.set(split.instrument, { ...split, tookEffect: false });
  },
});

/** An old share's price, as that of a new one. */
export function restate(price: Numeric, { sharesBefore, sharesAfter }: Ratio): Decimal {
  return decimal(roundHalfUp(big(price).times(sharesBefore).div(sharesAfter), RESTATED_PLACES));
}

/** The share's closes are recorded again in new shares, or margin would replay the split as a crash. */
export function goEx({ marketData }: HouseState, split: ShareSplit): DomainEvent[] {
  const { dates = [], closes: held = [] } = marketData.histories.get(split.instrument) ?? {};
  const closes = dates
    .filter((date) => date < split.exDate)
    .map((date, place) => ({ date, price: restate(held[place] ?? 0, split) }));
  return [
    ShareWentEx(split),
    ...(closes.length > 0 ? [HistoryRecorded({ underlying: split.instrument, closes })] : []),
  ];
}

/** For a price that is kept as it was given, and so is an old share's if it is from before the ex-date. */
export function inNewShares({ marketData }: HouseState, instrument: string, quote: Quote): Quote {
  const split = marketData.shareSplits.get(instrument);
  return split && quote.date < split.exDate ? { ...quote, price: restate(quote.price, split) } : quote;
}

/** The split that a share held or delivered on a day has yet to go through. */
export function splitAheadOf(
  { marketData }: HouseState,
  instrument: string,
  date: IsoDate,
): ShareSplit | undefined {
  const split = marketData.shareSplits.get(instrument);
  return split && date < split.effectiveDate ? split : undefined;
}

/** From a new share's price, that of a share as the depository holds it on a day. */
export function priceAsHeld(state: HouseState, instrument: string, date: IsoDate, price: Decimal): Decimal {
  const split = splitAheadOf(state, instrument, date);
  if (!split) return price;
  return decimal(roundHalfUp(big(price).times(split.sharesAfter).div(split.sharesBefore), RESTORED_PLACES));
}

/** What shares that are delivered on a day come to in the shares that the market quotes. It may have a fraction. */
export function quantityAsQuoted(
  state: HouseState,
  instrument: string,
  date: IsoDate,
  quantity: number,
): number {
  // From the effective date, what was due before it has been converted.
  const split =
    splitAheadOf(state, instrument, date) && splitAheadOf(state, instrument, state.day.businessDate);
  return split ? (quantity * split.sharesAfter) / split.sharesBefore : quantity;
}

/** For the opening of a day, until the deposits have been converted. */
export function splitsTakingEffect({ marketData, day }: HouseState): ShareSplit[] {
  return [...marketData.shareSplits.values()].filter(
    ({ tookEffect, effectiveDate }) => !tookEffect && effectiveDate <= day.businessDate,
  );
}
