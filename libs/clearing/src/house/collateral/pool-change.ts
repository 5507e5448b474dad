import { add, type Decimal, decimal, type DomainEvent, sumOf } from '@seisan/kernel';
import { YEN } from '../books/chart';
import { participantOf } from '../membership/members';
import { notify } from '../notices';
import type { HouseState } from '../state';
import { depositOf, holdingsIn, holdingValue, type Pool, poolKey, valuationIn } from './deposits';
import type { PoolChange, ValuedDeposit } from './events';
import { IMPAIRMENTS, type Valuation } from './state';
import { valuationToday } from './valuation';

/** By asset: units going into a pool, or out of it if negative. */
export type Flows = ReadonlyMap<string, Decimal>;

const isSame = (a: Valuation | undefined, b: Valuation | undefined): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

/**
 * A pool as it will be after some flows, valued afresh so that nothing leaves on the strength of a figure that
 * no longer holds. Whatever moves collateral puts this in a `CollateralDeposited` or a `CollateralWithdrawn`.
 */
export function poolAfter(
  state: HouseState,
  { account, purpose }: Pool,
  flows: Flows = new Map(),
): PoolChange {
  const pool = { account, purpose };
  const quantityOf = (asset: string): Decimal =>
    add(depositOf(state, account, purpose, asset), flows.get(asset) ?? '0');
  const valued = state.collateral.valuations.get(poolKey(pool))?.keys() ?? [];
  const assets = new Set([...holdingsIn(state, pool).keys(), ...valued, ...flows.keys()]);
  assets.delete(YEN);

  const holdings = [...assets].sort().map((asset): ValuedDeposit => {
    const quantity = quantityOf(asset);
    const valuation = quantity === '0' ? undefined : valuationToday(state, pool, asset);
    return { asset, quantity, value: decimal(holdingValue(asset, quantity, valuation)), valuation };
  });
  const changed = holdings.filter(
    ({ asset, valuation }) => flows.has(asset) || !isSame(valuation, valuationIn(state, pool, asset)),
  );
  return {
    ...pool,
    collateralValue: decimal(sumOf([quantityOf(YEN), ...holdings.map(({ value }) => value)])),
    ...(changed.length > 0 && { holdings: changed }),
  };
}

/** Tells the participant once when a holding stops counting, or starts to be valued at an old price. */
export function noticesOf(state: HouseState, change: PoolChange): DomainEvent[] {
  const { account, purpose, holdings = [] } = change;
  const to = [participantOf(state, account).id];
  return holdings.flatMap(({ asset, valuation }) => {
    const before = valuationIn(state, change, asset);
    const { impairment, stale, priceDate } = valuation ?? {};
    const holding = `${asset}, deposited by ${account} for ${purpose},`;
    if (impairment !== undefined && impairment !== before?.impairment) {
      const { rule, explanation } = IMPAIRMENTS[impairment];
      const text = `${holding} counts for nothing: ${explanation}.`;
      return notify(to, {
        kind: 'collateral-impaired',
        rule,
        text,
        figures: { account, purpose, asset, impairment },
      });
    }
    if (!stale || before?.stale) return [];
    const text = `${holding} is valued at an earlier day's price or exchange rate, for want of the right day's.`;
    return notify(to, {
      kind: 'collateral-price-stale',
      rule: 'SEC-16',
      text,
      figures: { account, purpose, asset, priceDate },
    });
  });
}
