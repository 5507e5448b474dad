import { big, type Decimal, move, negate, type Place, type Posting } from '@seisan/kernel';
import { BOOKS, YEN } from '../../../house/books/chart';
import type { Side } from '../../../house/trades/sides';

/** At a negative price the goods go free, and the seller pays the buyer with the day's differences. */
export function negativePricePostings(
  value: Decimal,
  { account, side }: { readonly account: string; readonly side: Side },
  against: Place,
): Posting[] {
  if (big(value).gte(0)) return [];
  return move(side === 'sell' ? value : negate(value), YEN, against, [BOOKS.accrued, account]);
}
