import { type Decimal, is, Optional } from '@seisan/kernel';
import { underlyingId } from '../../../fields';
import { blendOf, pointsAround } from '../../../house/margin/model/blends';
import type { RiskFactor } from '../../../house/margin/model/exposure';
import { MarginModel, modelOf } from '../../../house/margin/model/margin-model';
import { defineParameter } from '../../../house/parameters/parameter';
import { SWAP_CURRENCIES, type SwapCurrency } from '../conventions';
import type { WithSwaps } from '../define';
import { ownRateHistory } from '../market/record-swap-curve';
import { swapCurrency } from '../terms';
import { daysIn, MAX_TENORS, tenor } from '../valuation/par-curve';

class SwapModel extends MarginModel {
  @Optional(
    is.integer(1, 20),
    "In place of `horizonDays` for a client's account. Its scan widens by the root of their ratio.",
  )
  clientHorizonDays?: number;
}

export const swapMarginModel = defineParameter<SwapModel>({
  name: 'swap-margin-model',
  summary: 'Historical simulation for swaps and the futures that are margined with them',
  rule: 'IRS-H table 2',
  source: 'rulebook',
  type: modelOf(SwapModel),
  initial: {
    scenarios: 1250,
    horizonDays: 5,
    clientHorizonDays: 7,
    worstScenarios: 12,
    decay: '0.94',
    onlyScaled: true,
    scanRange: '12',
  },
});

const clientModels = new WeakMap<SwapModel, MarginModel>();

/** JSCC allows longer for a client's swaps, which it would first try to port. It is the same object each time. */
export function swapModelFor(state: WithSwaps, account: string): MarginModel {
  const model = swapMarginModel.in(state);
  const { clientHorizonDays: horizonDays = model.horizonDays } = model;
  if (horizonDays === model.horizonDays || state.membership.accounts.get(account)?.kind === 'house')
    return model;
  const forClients = clientModels.get(model) ?? { ...model, horizonDays };
  clientModels.set(model, forClients);
  return forClients;
}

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
    "By currency and tenor, the histories whose moves stand in for the curve's own. A tenor between two takes a share of each",
  rule: 'IRS-H table 2',
  source: 'seisan',
  type: is.dictionaryOf(
    swapCurrency,
    is.dictionaryOf(tenor, underlyingId, MAX_TENORS),
    SWAP_CURRENCIES.length,
  ),
  initial: { JPY: Object.fromEntries(JGB_TERMS.map((years) => [`${years}Y`, `JGB-${years}Y`])) },
});

type NamedHistory = readonly [days: number, history: string];

function historiesOf(state: WithSwaps, currency: SwapCurrency): NamedHistory[] {
  return Object.entries(swapRateHistories.in(state)[currency] ?? {})
    .map(([term, history]): NamedHistory => [daysIn(term), history])
    .sort(([a], [b]) => a - b);
}

/** The history nearest a tenor, under which a stress scenario can move it. Of two as near, the longer. */
export function rateHistoryOf(state: WithSwaps, currency: SwapCurrency, term: string): string {
  const [before, after] = pointsAround(historiesOf(state, currency), ([days]) => days, daysIn(term));
  const nearest = after && after[1] > 0.5 - 1e-9 ? after : before;
  return nearest?.[0][1] ?? ownRateHistory(currency, term);
}

/** Percent. A par rate moves in a straight line between the histories on either side of its tenor. */
export function parRateFactor(
  state: WithSwaps,
  currency: SwapCurrency,
  term: string,
  level: number,
): RiskFactor {
  const around = pointsAround(historiesOf(state, currency), ([days]) => days, daysIn(term));
  const blend =
    around.length > 1 ? blendOf(around.map(([[, history], weight]) => ({ history, weight }))) : undefined;
  return { factor: rateHistoryOf(state, currency, term), movesBy: 'difference', level, blend };
}
