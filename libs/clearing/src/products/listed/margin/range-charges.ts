import { SCAN_STEPS } from '../../../house/margin/model/scenarios';
import type { MonthSum, ProductSum } from './product-sums';
import { SCAN_POINTS } from './range-profile';

/** What a product's ranges ask of the positions in it, in yen. */

/** The point of the scan with the largest loss. */
export function worstPointOf(scan: readonly number[]): number {
  return scan.reduce((worst, profit, point) => (profit < (scan[worst] ?? 0) ? point : worst), 0);
}

export function scanLossOf(scan: readonly number[]): number {
  return Math.max(-Math.min(...scan), 0);
}

/** How much less some products lose when they are scanned in step than when each is scanned alone. */
export function savingInStep(products: readonly ProductSum[]): number {
  if (products.length < 2) return 0;
  const together = Array<number>(SCAN_POINTS).fill(0);
  for (const { scan } of products)
    scan.forEach((profit, point) => (together[point] = (together[point] ?? 0) + profit));
  return products.reduce((sum, { scan }) => sum + scanLossOf(scan), 0) - scanLossOf(together);
}

/** The spread range is for months this far apart. It grows with the root of the distance, to twice itself. */
const SPREAD_DAYS = 90;
const WIDEST_SPREAD = 2;

/**
 * Sets amounts of opposite sign against each other, the nearest months first, and weighs what meets by distance. The
 * months are in order, and the amounts are used up.
 */
function offsetAcross(days: readonly number[], amounts: number[]): number {
  for (let charge = 0; ;) {
    let near = -1;
    let far = -1;
    let gap = Infinity;
    for (let place = 0, last = -1; place < amounts.length; place++) {
      const amount = amounts[place] ?? 0;
      if (amount === 0) continue;
      const apart =
        last >= 0 && amount * (amounts[last] ?? 0) < 0 ? (days[place] ?? 0) - (days[last] ?? 0) : Infinity;
      if (apart < gap) {
        near = last;
        far = place;
        gap = apart;
      }
      last = place;
    }
    if (near < 0) return charge;
    const [one, other] = [amounts[near] ?? 0, amounts[far] ?? 0];
    const met = Math.min(Math.abs(one), Math.abs(other));
    charge += met * Math.min(Math.sqrt(gap / SPREAD_DAYS), WIDEST_SPREAD);
    amounts[near] = one - Math.sign(one) * met;
    amounts[far] = other - Math.sign(other) * met;
  }
}

/** Two months' volatilities are taken to diverge by this much of the volatility range. */
const VOLATILITY_SPREAD = 0.5;

/** For months that offset each other in a scan, or in a history that moves them alike, and need not in life. */
export function spreadChargeOf({ months }: ProductSum): number {
  if (months.size < 2) return 0;
  const days = [...months.keys()].sort((a, b) => a - b);
  const across = (field: keyof MonthSum): number =>
    offsetAcross(
      days,
      days.map((each) => months.get(each)?.[field] ?? 0),
    );
  return across('delta') + VOLATILITY_SPREAD * across('vega');
}

/** The steps within a third of the price range, which is about as far as a simulation's tail goes. */
const NEAR_STEPS = SCAN_STEPS.flatMap((step, place) => (Math.abs(step) < 0.5 ? [place] : []));

/** The most that a move of volatility through its range adds to the loss at any of those steps. */
export function volatilityChargeOf({ scan }: ProductSum): number {
  let most = 0;
  for (const step of NEAR_STEPS) {
    for (let point = step + SCAN_STEPS.length; point < SCAN_POINTS; point += SCAN_STEPS.length) {
      most = Math.max(most, (scan[step] ?? 0) - (scan[point] ?? 0));
    }
  }
  return most;
}
