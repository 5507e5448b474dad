import type { DailyClose } from '@seisan/formats';
import { big, decimal, roundHalfUp } from '@seisan/kernel';

const PLACES = 8;
const MAX_JUMPS_NAMED = 5;

/** A little under three shares for two, the smallest common split. */
const SMALLEST_JUMP = 1.4;

/**
 * A vendor adjusts to the file's last day, and the ledger may stand before a split that the file has been through.
 * So the closes are put in the shares of the last day recorded, which leaves every day's move as it was.
 */
export function inSharesOfLastDay(closes: readonly DailyClose[]): DailyClose[] {
  const { price: adjusted = '0', unadjusted = adjusted } = closes.at(-1) ?? {};
  if (unadjusted === adjusted || big(adjusted).lte(0)) return [...closes];
  return closes.map((close) => ({
    ...close,
    price: decimal(roundHalfUp(big(close.price).times(unadjusted).div(adjusted), PLACES)),
  }));
}

function ratioOf(jump: number): string {
  const times = Math.max(jump, 1 / jump);
  const [many, few] = times < 1.75 ? [3, 2] : [Math.round(times), 1];
  return jump > 1 ? `a split of about ${many} for ${few}` : `a consolidation of about ${many} into ${few}`;
}

/** A warning for each move so large that it is likelier a split than a market's. */
export function warningsOfSplits(closes: readonly DailyClose[]): string[] {
  const warnings = closes.flatMap(({ date, price }, place) => {
    const before = closes[place - 1]?.price ?? price;
    const jump = Number(before) / Number(price);
    if (!(jump > 0 && Number.isFinite(jump)) || Math.max(jump, 1 / jump) < SMALLEST_JUMP) return [];
    return [`Warning: the move from ${before} to ${price} on ${date} looks like ${ratioOf(jump)}.`];
  });
  if (warnings.length === 0) return [];
  const earlier = warnings.length - MAX_JUMPS_NAMED;
  return [
    ...(earlier > 0 ? [`Warning: ${earlier} earlier moves also look like splits.`] : []),
    ...warnings.slice(-MAX_JUMPS_NAMED),
    'Margin takes such a move as real. If it was a split, import closes that are adjusted for it.',
  ];
}
