import { type Decimal, is } from '@seisan/kernel';
import { underlyingId } from '../../../fields';
import { type MarginModel, marginModel } from '../../../house/margin/model/margin-model';
import { defineParameter } from '../../../house/parameters/parameter';
import { SWAP_CURRENCIES, type SwapCurrency } from '../conventions';
import type { WithSwaps } from '../define';
import { ownRateHistory } from '../market/record-swap-curve';
import { swapCurrency } from '../terms';
import { MAX_TENORS, monthsIn, tenor } from '../valuation/par-curve';

export const swapMarginModel = defineParameter<MarginModel>({
  name: 'swap-margin-model',
  summary: 'Historical simulation for swaps and the futures that are margined with them',
  rule: 'IRS-H table 2',
  source: 'rulebook',
  type: marginModel,
  initial: {
    scenarios: 1250,
    horizonDays: 5,
    worstScenarios: 12,
    decay: '0.94',
    onlyScaled: true,
    scanRange: '12',
  },
});

export const swapScanRanges = defineParameter<Record<SwapCurrency, Decimal>>({
  name: 'swap-scan-ranges',
  summary:
    'Percentage points by which each par rate is moved, alone and both ways, when a curve has too little history',
  rule: 'IRS-H table 2',
  source: 'seisan',
  type: is.recordOf(SWAP_CURRENCIES, is.decimalBetween('0.01', '10')),
  initial: { JPY: '0.35', AUD: '0.6', USD: '0.6', EUR: '0.6' },
});

const JGB_TERMS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 25, 30, 40];

export const swapRateHistories = defineParameter<Record<string, Record<string, string>>>({
  name: 'swap-rate-histories',
  summary:
    "By currency and tenor, the histories whose moves stand in for the curve's own. The nearest tenor is taken",
  rule: 'IRS-H table 2',
  source: 'seisan',
  type: is.dictionaryOf(
    swapCurrency,
    is.dictionaryOf(tenor, underlyingId, MAX_TENORS),
    SWAP_CURRENCIES.length,
  ),
  initial: { JPY: Object.fromEntries(JGB_TERMS.map((years) => [`${years}Y`, `JGB-${years}Y`])) },
});

/** The history, and the factor in a stress scenario, that moves one par rate. Of two as near, the longer. */
export function rateHistoryOf(state: WithSwaps, currency: SwapCurrency, term: string): string {
  const distance = (other: string): number => Math.abs(monthsIn(other) - monthsIn(term) - 0.1);
  const [nearest] = Object.entries(swapRateHistories.in(state)[currency] ?? {}).sort(
    ([a], [b]) => distance(a) - distance(b),
  );
  return nearest?.[1] ?? ownRateHistory(currency, term);
}
