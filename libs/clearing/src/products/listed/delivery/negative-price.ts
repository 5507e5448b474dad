import { big, type Decimal, negate, type Place, type Posting } from '@seisan/kernel';
import { accrue } from '../../../house/settlement/accruals';
import type { Side } from '../../../house/trades/sides';
import { productOf } from '../series';
import { Series } from '../terms';

/** At a negative price the goods go free, and the seller pays the buyer with the day's differences. */
export function negativePricePostings(
  series: Series,
  value: Decimal,
  { account, side }: { readonly account: string; readonly side: Side },
  against: Place,
): Posting[] {
  if (big(value).gte(0)) return [];
  return accrue(account, productOf(series).qualification, side === 'sell' ? value : negate(value), against);
}
