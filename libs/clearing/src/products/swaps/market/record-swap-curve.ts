import { Field, is, type IsoDate, Optional, OWN_RULE } from '@seisan/kernel';
import { refuseUnlessOpenDay } from '../../../house/day/business-days';
import { compareClose } from '../../../house/market-data/price-bands';
import { screenPrices } from '../../../house/market-data/price-check';
import { addClose } from '../../../house/market-data/prices';
import { defineParameter } from '../../../house/parameters/parameter';
import type { SwapCurrency } from '../conventions';
import { defineCommand, defineEvent } from '../define';
import type { RecordedCurve } from '../state';
import { swapCurrency } from '../terms';
import { fitCurve, noCurveFits, parQuotes, type Quotes } from '../valuation/par-curve';
import { calendarOf } from './calendars';

export const CURVE_SNAPSHOTS = ['intraday', 'closing'] as const;

/** The history to which each closing curve adds a tenor's quote. */
export function ownRateHistory(currency: SwapCurrency, tenor: string): string {
  return `${currency}-OIS-${tenor}`;
}

export const SwapCurveRecorded = defineEvent<RecordedCurve>({
  type: 'SwapCurveRecorded',
  summary: "A currency's par swap rates were recorded.",
  audience: 'public',
  evolve(state, curve) {
    const { currency, date, snapshot, quotes } = curve;
    state.swaps.curves.set(currency, curve);
    if (snapshot === 'intraday') return;
    for (const [tenor, price] of Object.entries(quotes)) {
      addClose(state, ownRateHistory(currency, tenor), { date, price });
    }
  },
});

const swapRateBand = defineParameter({
  name: 'swap-rate-band',
  summary: 'Percentage points by which a closing par swap rate may move in a day before it is doubted',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.decimalBetween('0', '100'),
  initial: '0.5',
});

class RecordSwapCurve {
  @Optional(swapCurrency, '`JPY` unless given.')
  currency?: SwapCurrency;

  @Field(is.date, 'The open business day.')
  date!: IsoDate;

  @Optional(is.oneOf(CURVE_SNAPSHOTS), "`closing` unless given: JSCC's are of 11:02 and 15:02.")
  snapshot?: RecordedCurve['snapshot'];

  @Field(parQuotes, 'Percent, for swaps that start at spot.')
  quotes!: Quotes;
}

export const recordSwapCurve = defineCommand({
  name: 'record-swap-curve',
  summary: "Record a currency's par swap rates, on which its swaps are valued from now on",
  body: RecordSwapCurve,
  roles: ['market'],
  decide(state, { currency = 'JPY', date, snapshot = 'closing', quotes }) {
    const wrongDay = refuseUnlessOpenDay(state, date);
    if (wrongDay) return wrongDay;
    if (!fitCurve(date, quotes, calendarOf(state, currency))) return noCurveFits();
    const band = { percent: swapRateBand.in(state), of: '100' };
    const doubts = screenPrices(state, () =>
      Object.entries(snapshot === 'closing' ? quotes : {}).map(([tenor, rate]) =>
        compareClose(state, ownRateHistory(currency, tenor), rate, band),
      ),
    );
    return [SwapCurveRecorded({ currency, date, snapshot, quotes }), ...doubts];
  },
});
