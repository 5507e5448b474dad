import { type Decimal, entryOf } from '@seisan/kernel';
import { defineEvent } from '../define';
import type { HouseState } from '../state';
import { holdingsIn, type Pool, poolKey } from './deposits';
import type { Valuation } from './state';

/** A holding as an event leaves it. One that is gone has no valuation. */
export interface ValuedDeposit {
  readonly asset: string;
  readonly quantity: Decimal;
  /** Yen. */
  readonly value: Decimal;
  readonly valuation?: Valuation;
}

/** Carried by every event that changes what a pool is worth. */
export interface PoolChange extends Pool {
  /** Yen: the whole pool, after the change. */
  readonly collateralValue: Decimal;
  /** The deposits other than yen whose quantity or value changed. It is absent if there were none. */
  readonly holdings?: readonly ValuedDeposit[];
}

/** The earliest journals hold movements of yen without the `PoolChange`. */
export interface CollateralMovement extends Pool, Partial<Omit<PoolChange, keyof Pool>> {
  readonly asset: string;
  /** Units of a currency, shares or face value. */
  readonly amount: Decimal;
  /** The notice that it confirms, and the bank's or the depository's reference, by which a statement is matched. */
  readonly id?: string;
  readonly reference?: string;
}

export function keepValuations(state: HouseState, change: CollateralMovement | PoolChange): void {
  const key = poolKey(change);
  const valuations = entryOf(state.collateral.valuations, key, () => new Map<string, Valuation>());
  for (const { asset, valuation } of change.holdings ?? []) {
    if (valuation && holdingsIn(state, change).has(asset)) valuations.set(asset, valuation);
    else valuations.delete(asset);
  }
  if (valuations.size === 0) state.collateral.valuations.delete(key);
}

export const CollateralDeposited = defineEvent<CollateralMovement>({
  type: 'CollateralDeposited',
  summary: 'Cash or securities were deposited as collateral.',
  evolve: keepValuations,
});

export const CollateralWithdrawn = defineEvent<CollateralMovement>({
  type: 'CollateralWithdrawn',
  summary: 'Collateral was taken back.',
  evolve: keepValuations,
});

export const CollateralRevalued = defineEvent<PoolChange>({
  type: 'CollateralRevalued',
  summary: "An account's collateral was valued at new prices or rates.",
  subjects: ({ account }) => [`account:${account}`],
  evolve: keepValuations,
});
