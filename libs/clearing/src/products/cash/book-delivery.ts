import type { Decimal, DomainEvent, IsoDate } from '@seisan/kernel';
import { TRANSIT } from '../../house/books/chart';
import { defineEvent } from './define';
import { obligationBook, purchase, sale } from './obligations';

/** One account's side of a sale of shares that an option's exercise has brought about. */
export interface ShareDelivery {
  readonly account: string;
  readonly side: 'buy' | 'sell';
  /** A registered security. */
  readonly instrument: string;
  /** Shares. It is 0 for the odd lots that are settled in cash. */
  readonly quantity: number;
  /** Whole yen that the buyer pays the seller. For odd lots it may be negative. */
  readonly amount: Decimal;
  /** After the open business day. */
  readonly settlementDate: IsoDate;
  /** The series exercised. */
  readonly origin: string;
}

export const DeliveryBooked = defineEvent<ShareDelivery>({
  type: 'DeliveryBooked',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
});

/**
 * SEC-55: books one side into the netting of its settlement day, shares through DVP and money alone outside it.
 * It posts against the clearing house's `transit`, so by the close the purchases must equal the sales.
 */
export function bookDelivery(delivery: ShareDelivery): DomainEvent[] {
  const { account, side, instrument, quantity, amount, settlementDate } = delivery;
  const book = obligationBook(quantity === 0 ? 'non-dvp' : 'dvp', settlementDate);
  const [own, other] = side === 'buy' ? [purchase, sale] : [sale, purchase];
  const postings = [
    ...own([book, account], instrument, quantity, amount),
    ...other(TRANSIT, instrument, quantity, amount),
  ];
  return [DeliveryBooked(delivery, postings)];
}
