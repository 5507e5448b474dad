import { addBusinessDays } from '@seisan/kernel';
import { admit, amend, closeDay, deposit, order } from './orders';

export const swapClearer = (firm: string) => admit(firm, { qualifications: ['swaps', 'jgb-futures'] });

export const swapCurve =
  (quotes: Record<string, string>, overrides: object = {}) =>
  (date: string) =>
    order('record-swap-curve', { date, quotes, ...overrides });

/** Nothing is discounted and no rate is expected, so a swap is worth its fixed leg. */
export const zeroCurve = swapCurve({ '1Y': '0' });

/** The last business day's, as it is published. */
export const fixing =
  (price: string, underlying = 'TONA') =>
  (today: string) =>
    order('record-history', { underlying, closes: [{ date: addBusinessDays(today, -1), price }] });

export const closeOn = (curve = zeroCurve, rate = '0') => [fixing(rate), curve, closeDay];

/** A year from spot on 1 April 2025. */
export const yearSwap = {
  start: '2025-04-03',
  end: '2026-04-03',
  notional: '100000000000',
  fixedRate: '0',
  paysFixed: true,
};

/**
 * The scan-range margin of that swap on the zero curve, 1 April: 35 times the profit from a basis point, which
 * is a ten-thousandth of the notional, discounted at that rate for the 371 days until it is paid.
 */
export const scanMargin = (notional = 1e11) => Math.ceil(35 * (notional / 1e4) * 1.0001 ** (-371 / 365));

/** The same for a client, whose range is wider by the root of seven days over five. */
export const clientScanMargin = (notional = 1e11) =>
  Math.ceil(35 * Math.sqrt(7 / 5) * (notional / 1e4) * 1.0001 ** (-371 / 365));

const application = (applicationId: string, account: string, counterparty: string, swaps: object[]) => ({
  applicationId,
  account,
  counterparty,
  swaps: (swaps.length > 0 ? swaps : [{}]).map((swap) => ({ ...yearSwap, ...swap })),
});

export const applyFor = (id: string, account: string, counterparty: string, ...swaps: object[]) =>
  order('apply-for-swaps', application(id, account, counterparty, swaps), account.split('-')[0]);

export const clearSwaps = (id: string, account: string, counterparty: string, ...swaps: object[]) =>
  order('novate-swaps', application(id, account, counterparty, swaps));

export const PLENTY = '100000000000';

/** Three swap clearers and a curve. BRAVO's house account can take the other side of anything. */
export const swapMarket = [
  ['ALPHA', 'BRAVO', 'CEDAR'].map(swapClearer),
  zeroCurve,
  deposit('BRAVO-H', PLENTY),
];

/** Closes on the business days before a date, the last of them on the day before. */
export const historyOf = (underlying: string, closes: readonly (number | string)[], before = '2025-04-01') =>
  order('record-history', {
    underlying,
    closes: closes.map((price, index) => ({
      date: addBusinessDays(before, index - closes.length),
      price: String(price),
    })),
  });

/** Ten one-day moves as they were, of which the worst is the margin, and one history for the whole curve. */
export const shortModel = (from = '2025-04-01') => [
  amend('swap-margin-model', { scenarios: 10, horizonDays: 1, worstScenarios: 1, scanRange: '12' }, from),
  amend('swap-rate-histories', { JPY: { '10Y': 'RATE' } }, from),
];
