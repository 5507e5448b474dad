import { big, type Decimal, decimal, type Numeric, type Place, sumOf, truncate } from '@seisan/kernel';
import type Big from 'big.js';
import { balanceOf, holdingsOf, ownersIn } from '../books/balances';
import { BANK, CCP, collateralBook, CURRENCIES, YEN } from '../books/chart';
import type { HouseState } from '../state';
import { type Pool, type Purpose, PURPOSES } from './pool';
import type { Valuation } from './state';

export { type Pool, type Purpose, PURPOSES } from './pool';

export function poolKey({ account, purpose }: Pool): string {
  return `${account} ${purpose}`;
}

export function isCash(asset: string): boolean {
  return CURRENCIES.some((currency) => currency === asset);
}

/** The clearing house's side of a deposit: its bank for cash, and its account at a depository for securities. */
export function keptAt(asset: string): Place {
  return isCash(asset) ? BANK : ['depository:collateral', CCP];
}

/** Units of a currency, shares or face value. */
export function depositOf(state: HouseState, account: string, purpose: Purpose, asset: string): Decimal {
  return balanceOf(state.balances, collateralBook(purpose), account, asset);
}

export function holdingsIn(state: HouseState, { account, purpose }: Pool): ReadonlyMap<string, Decimal> {
  return holdingsOf(state.balances, collateralBook(purpose), account);
}

/** With those whose last such holding has left the books, and whose valuation is yet to follow. */
export function poolsHoldingMoreThanYen(state: HouseState): Pool[] {
  const pools = new Map<string, Pool>();
  for (const key of state.collateral.valuations.keys()) {
    const [account, purpose] = key.split(' ') as [string, Purpose];
    pools.set(key, { account, purpose });
  }
  for (const purpose of PURPOSES) {
    for (const [account, holdings] of ownersIn(state.balances, collateralBook(purpose))) {
      if (holdings.size > 1 || !holdings.has(YEN))
        pools.set(poolKey({ account, purpose }), { account, purpose });
    }
  }
  return [...pools.values()];
}

/** As last valued. */
export function valuationIn(state: HouseState, pool: Pool, asset: string): Valuation | undefined {
  return state.collateral.valuations.get(poolKey(pool))?.get(asset);
}

export function countedValue(quantity: Numeric, unitValue: Numeric): Big {
  return truncate(big(quantity).times(unitValue));
}

/** Whole yen. What has never been valued counts for nothing. */
export function holdingValue(asset: string, quantity: Numeric, valuation: Valuation | undefined): Big {
  return asset === YEN ? big(quantity) : countedValue(quantity, valuation?.unitValue ?? 0);
}

/** Yen: cash in full, and everything else as last valued. */
export function collateralValueOf(state: HouseState, account: string, purpose: Purpose): Decimal {
  const pool = { account, purpose };
  const values = Array.from(holdingsIn(state, pool), ([asset, quantity]) =>
    holdingValue(asset, quantity, valuationIn(state, pool, asset)),
  );
  return decimal(sumOf(values));
}

/** Yen. */
export function marginCollateralOf(state: HouseState, account: string): Decimal {
  return collateralValueOf(state, account, 'margin');
}
