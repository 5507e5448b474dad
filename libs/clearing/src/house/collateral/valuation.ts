import {
  addDays,
  big,
  type Decimal,
  decimal,
  is,
  type IsoDate,
  SATURDAY,
  SUNDAY,
  weekdayOf,
} from '@seisan/kernel';
import { YEN } from '../books/chart';
import { businessDaysAfter } from '../day/business-days';
import { type MarketQuote, rankedClose } from '../market-data/exchange-prices';
import { yenRate } from '../market-data/prices';
import { inNewShares, priceAsHeld } from '../market-data/share-splits';
import { collateralRateFor, isBarredCollateral } from '../membership/measures-in-force';
import { participantOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import { areAllAtLeast, rating } from '../securities/ratings';
import type { Security, SecurityClass } from '../securities/terms';
import type { HouseState } from '../state';
import type { Pool } from './deposits';
import { exclusionOf } from './exclusions';
import {
  type CollateralClass,
  DOLLAR_CASH,
  FOREIGN_CURRENCY,
  hasMatured,
  scheduledRate,
  scheduleFor,
  SCHEDULES,
  unitValueOf,
} from './schedules';
import type { Impairment, Valuation } from './state';

const lowestRating = defineParameter({
  name: 'collateral-lowest-rating',
  summary: 'The lowest rating that a corporate, special or yen foreign bond may have from any agency',
  rule: 'COM-19',
  source: 'rulebook',
  type: rating,
  initial: 'A-',
});

const staleDays = defineParameter({
  name: 'collateral-stale-price-days',
  summary: 'By how many business days a price or exchange rate may be too old, and still value collateral',
  rule: 'SEC-16',
  source: 'seisan',
  type: is.integer(0, 250),
  initial: 5,
});

const RATED_CLASSES: readonly SecurityClass[] = ['corporate', 'special', 'yen-foreign'];

/** Note 3 of the table to COM-19. */
const UNDERWRITTEN_CLASSES: readonly SecurityClass[] = [
  'supranational',
  'municipal',
  'corporate',
  'yen-foreign',
];

/** SEC-16(4), EXC-C-4: two business days before. */
function priceDayOf(state: HouseState): IsoDate {
  return businessDaysAfter(state, state.day.businessDate, -2);
}

/** COM table 1: a foreign government bond takes the day before's quote at home, where Tokyo's holidays are none. */
function homePriceDayOf(state: HouseState): IsoDate {
  let day = addDays(state.day.businessDate, -1);
  while (weekdayOf(day) === SATURDAY || weekdayOf(day) === SUNDAY) day = addDays(day, -1);
  return day;
}

interface Pricing extends MarketQuote {
  readonly stale: boolean;
}

function ifUsable(state: HouseState, quote: MarketQuote | undefined, day: IsoDate): Pricing | undefined {
  // A history can go below zero if it was recorded before its security was registered.
  if (!quote || big(quote.price).lte(0)) return undefined;
  if (quote.date >= day) return { ...quote, stale: false };
  return quote.date < businessDaysAfter(state, day, -staleDays.in(state))
    ? undefined
    : { ...quote, stale: true };
}

/** A price set under SEC-16(4) holds until the ordinary one is from the day on which it was set. */
function priceOf(state: HouseState, security: Security): Pricing | undefined {
  const day = security.class in FOREIGN_CURRENCY ? homePriceDayOf(state) : priceDayOf(state);
  const { instrument } = security;
  const extraordinary = state.collateral.extraordinaryPrices.get(instrument);
  const close = rankedClose(state, security, day);
  const isSet = extraordinary && extraordinary.date > (close?.date ?? '');
  const quote = ifUsable(state, isSet ? inNewShares(state, instrument, extraordinary) : close, day);
  return quote && { ...quote, price: priceAsHeld(state, instrument, state.day.businessDate, quote.price) };
}

function ineligibilityOf(
  state: HouseState,
  { account, purpose }: Pool,
  security: Security,
): Impairment | undefined {
  const today = state.day.businessDate;
  if (hasMatured(security, today)) return 'matured';
  const needsRating = scheduleFor(purpose) === 'standard' && RATED_CLASSES.includes(security.class);
  if (needsRating && !areAllAtLeast(security.ratings, lowestRating.in(state))) return 'rating-too-low';
  const needsUnderwriter =
    scheduleFor(purpose) === 'standard' && UNDERWRITTEN_CLASSES.includes(security.class);
  if (needsUnderwriter && security.underwritten === false) return 'not-underwritten';
  if (isBarredCollateral(state, participantOf(state, account).id, security)) return 'barred';
  return exclusionOf(state, security, today);
}

const worthless = (impairment: Impairment): Valuation => ({ unitValue: '0', rate: '0', impairment });

/** `quote` is absent for cash. */
function inYen(state: HouseState, kind: CollateralClass, rate: Decimal, quote?: Pricing): Valuation {
  const currency = FOREIGN_CURRENCY[kind] ?? YEN;
  const day = priceDayOf(state);
  const exchange = ifUsable(state, yenRate(state, currency, day), day);
  if (!exchange) return worthless('no-exchange-rate');
  return {
    unitValue: decimal(unitValueOf(kind, big(quote?.price ?? 1).times(exchange.price), rate)),
    rate,
    price: quote?.price,
    priceDate: (quote ?? exchange).date,
    market: quote?.market,
    exchangeRate: currency === YEN ? undefined : exchange.price,
    stale: quote?.stale || exchange.stale ? true : undefined,
  };
}

/** What an asset other than yen counts for in a pool on the open business day. */
export function valuationToday(state: HouseState, pool: Pool, asset: string): Valuation {
  const security = state.securities.get(asset);
  const paper = security ?? (asset === 'USD' ? ({ class: DOLLAR_CASH } as const) : undefined);
  const rates = SCHEDULES[scheduleFor(pool.purpose)].in(state);
  const scheduled = paper && scheduledRate(rates, paper, state.day.businessDate);
  if (scheduled === undefined) return worthless('not-on-schedule');
  if (!security) return inYen(state, DOLLAR_CASH, scheduled);

  const ineligibility = ineligibilityOf(state, pool, security);
  if (ineligibility) return worthless(ineligibility);
  const quote = priceOf(state, security);
  if (!quote) return worthless('no-price');
  const rate = collateralRateFor(state, participantOf(state, pool.account).id, security, scheduled);
  return inYen(state, security.class, rate, quote);
}
