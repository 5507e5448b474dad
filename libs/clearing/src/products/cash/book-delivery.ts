import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  type IsoDate,
  type Numeric,
  truncate,
} from '@seisan/kernel';
import { TRANSIT } from '../../house/books/chart';
import { businessDaysAfter } from '../../house/day/business-days';
import { Security } from '../../house/securities/terms';
import { defineEvent, type WithCash } from './define';
import { obligationBook, purchase, sale } from './obligations';
import { settlementCycle } from './trades/novate-cash-trade';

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
  /** The series exercised, or the market and its notice. */
  readonly origin: string;
}

export const DeliveryBooked = defineEvent<ShareDelivery>({
  type: 'DeliveryBooked',
  summary: 'A delivery of securities that arose outside a cash trade was added to a settlement day.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
});

/**
 * SEC-55: books one side into the netting of its settlement day, shares through DVP and money alone outside it.
 * It posts against the clearing house's `transit`, so by the close the purchases must equal the sales.
 */
function bookDelivery(delivery: ShareDelivery): DomainEvent[] {
  const { account, side, instrument, quantity, amount, settlementDate } = delivery;
  const book = obligationBook(quantity === 0 ? 'non-dvp' : 'dvp', settlementDate);
  const [own, other] = side === 'buy' ? [purchase, sale] : [sale, purchase];
  const postings = [
    ...own([book, account], instrument, quantity, amount),
    ...other(TRANSIT, instrument, quantity, amount),
  ];
  return [DeliveryBooked(delivery, postings)];
}

/** The part of a contract that is less than a trading unit, and is settled in cash (SEC-55). */
export interface OddLot {
  readonly shares: number;
  /** Yen, at the strike. */
  readonly buyerPays: Decimal;
  /** Yen, at the share's price, in place of the shares. */
  readonly sellerPays: Decimal;
}

interface ExercisedSide extends Pick<ShareDelivery, 'account' | 'side' | 'origin'> {
  readonly contracts: number;
  readonly sharesPerContract: number;
  readonly strike: Decimal;
  readonly settlementPrice: Decimal;
  /** The regular-way day, unless a correction gives that of the exercise which it replaces. */
  readonly settlementDate?: IsoDate;
}

/** SEC-55: the sale that exercise brings about. Whole trading units are delivered, and the rest is paid for. */
export function bookExercise(
  state: WithCash,
  { instrument, tradingUnit = 1 }: Security,
  {
    account,
    side,
    origin,
    contracts,
    sharesPerContract,
    strike,
    settlementPrice,
    settlementDate: given,
  }: ExercisedSide,
): { events: DomainEvent[]; oddLot?: OddLot } {
  const odd = sharesPerContract % tradingUnit;
  const whole = sharesPerContract - odd;
  // Each contract is truncated by itself, so the holders' total is the writers' however they are assigned.
  const cost = (shares: number, price: Numeric): Big => truncate(big(price).times(shares)).times(contracts);
  const settlementDate = given ?? businessDaysAfter(state, state.day.businessDate, settlementCycle.in(state));
  const book = (quantity: number, amount: Big): DomainEvent[] =>
    quantity === 0 && amount.eq(0)
      ? []
      : bookDelivery({
          account,
          side,
          instrument,
          quantity,
          amount: decimal(amount),
          settlementDate,
          origin,
        });

  const [buyerPays, sellerPays] = [cost(odd, strike), cost(odd, settlementPrice)];
  const oddLot = { shares: odd * contracts, buyerPays: decimal(buyerPays), sellerPays: decimal(sellerPays) };
  return {
    events: [...book(whole * contracts, cost(whole, strike)), ...book(0, buyerPays.minus(sellerPays))],
    oddLot: odd > 0 ? oddLot : undefined,
  };
}
