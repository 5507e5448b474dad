import Big from 'big.js';
import { language } from './language';

/** Works on the digits, so that no amount passes through a float. */
export function grouped(figure: string | number): string {
  const [whole = '', fraction] = String(figure).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',').replace('-', '−') + (fraction ? `.${fraction}` : '');
}

export function yen(amount: string): string {
  return grouped(amount).replace(/^−?/, '$&¥');
}

export function total(amounts: readonly (string | undefined)[]): string {
  return amounts.reduce((sum, amount) => sum.plus(amount ?? 0), new Big(0)).toFixed();
}

export function negated(amount: string): string {
  return new Big(0).minus(amount).toFixed();
}

/** Currencies are never added together. */
export function inCurrencies(
  sums: readonly { readonly amount?: string; readonly currency?: string }[],
): string {
  const totals = [...new Set(sums.map(({ currency = 'JPY' }) => currency))].map((each) => {
    const sum = total(sums.filter(({ currency = 'JPY' }) => currency === each).map(({ amount }) => amount));
    return each === 'JPY' ? yen(sum) : `${each} ${grouped(sum)}`;
  });
  return totals.join(' + ') || yen('0');
}

export function percentOf(part: string, whole: string): string {
  return new Big(whole).eq(0) ? '–' : `${new Big(part).times(100).div(whole).toFixed(1)}%`;
}

/** For an axis: 1.2B, or 12億. */
export function roughly(figure: number): string {
  return new Intl.NumberFormat(language(), { notation: 'compact', maximumSignificantDigits: 3 }).format(
    figure,
  );
}

const TOKYO = new Intl.DateTimeFormat('sv', {
  timeZone: 'Asia/Tokyo',
  dateStyle: 'short',
  timeStyle: 'short',
});

export function tokyoTime(instant: string): string {
  return TOKYO.format(new Date(instant));
}
