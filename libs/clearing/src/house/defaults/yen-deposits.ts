import { big, decimal, type DomainEvent, move, type Numeric, type Place } from '@seisan/kernel';
import { collateralBook, YEN } from '../books/chart';
import type { Pool } from '../collateral/deposits';
import { CollateralDeposited, CollateralWithdrawn } from '../collateral/events';
import { poolAfter } from '../collateral/pool-change';
import type { HouseState } from '../state';

/** Takes yen out of a deposit and into a book, or if `yen` is negative puts it back. */
export function takeFromDeposit(state: HouseState, pool: Pool, yen: Numeric, to: Place): DomainEvent[] {
  if (big(yen).eq(0)) return [];
  const after = poolAfter(state, pool, new Map([[YEN, decimal(big(yen).neg())]]));
  const movement = { ...after, asset: YEN, amount: decimal(big(yen).abs()) };
  const postings = move(decimal(yen), YEN, [collateralBook(pool.purpose), pool.account], to);
  return [(big(yen).gt(0) ? CollateralWithdrawn : CollateralDeposited)(movement, postings)];
}
