import { type Decimal, move } from '@seisan/kernel';
import { balanceOf, holdingsOf } from '../books/balances';
import { BOOKS, CCP, TRANSIT } from '../books/chart';
import { defineEvent, planFor, type Stage } from '../define';

export const TransitSuspended = defineEvent<{ asset: string; amount: Decimal }>({
  type: 'TransitSuspended',
  summary: 'Amounts that were left unmatched by skipped work were moved to the suspense book.',
  audience: 'confidential',
});

/**
 * A unit that is set aside leaves its side of the day's work in transit. The clearing house carries that in suspense,
 * until a later close catches the unit up and so leaves the opposite.
 */
export const suspendTransit: Stage = {
  name: 'suspend-transit',
  plan({ balances, day, stalls }) {
    const isSetAsideToday = stalls.setAside.some(({ date }) => date === day.businessDate);
    return planFor(
      [...holdingsOf(balances, ...TRANSIT)].filter(
        ([asset]) => isSetAsideToday || balanceOf(balances, BOOKS.suspense, CCP, asset) !== '0',
      ),
      ([asset]) => asset,
      ([asset, amount]) => [
        TransitSuspended({ asset, amount }, move(amount, asset, TRANSIT, [BOOKS.suspense, CCP])),
      ],
    );
  },
};
