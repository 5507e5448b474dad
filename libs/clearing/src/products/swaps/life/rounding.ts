import { big, type Decimal, decimal, type Numeric, roundTogether } from '@seisan/kernel';
import { SWAP_CONVENTIONS, type SwapCurrency } from '../conventions';

/** Rounds amounts by account to the yen or the cent, so that what is paid still equals what is received. */
export function roundToPayable(
  currency: SwapCurrency,
  amounts: Iterable<readonly [string, Numeric]>,
): Map<string, Decimal> {
  const { decimals } = SWAP_CONVENTIONS[currency];
  const inUnits = new Map(
    Array.from(amounts, ([account, amount]) => [account, big(amount).times(`1e${decimals}`)]),
  );
  return new Map(
    Array.from(roundTogether(inUnits), ([account, units]) => [
      account,
      decimal(units.times(`1e-${decimals}`)),
    ]),
  );
}
