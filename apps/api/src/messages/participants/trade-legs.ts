import {
  CashTradeNovated,
  CashTradeRestated,
  JgbOtcTradeNovated,
  JgbOtcTradeRestated,
  type Side,
  SIDES,
  TradeNovated,
  tradesInBlock,
  TradesNovated,
  type Block,
} from '@seisan/clearing';
import { big, type Decimal, type IsoDate } from '@seisan/kernel';
import { type EventItem, lists } from '@seisan/read-models';
import type { Books, ItemOf } from '../books';

/** A repo is two trades in opposite directions. Any other trade has only a start. */
export const REPO_LEGS = ['start', 'end'] as const;

/** As a participant sees it: without the other side. */
interface Trade {
  readonly tradeId: string;
  readonly market: string;
  readonly tradeDate: IsoDate;
  readonly instrument: string;
  readonly buyer?: string;
  readonly seller?: string;
  readonly quantity: number;
  /** For a repo, its rate in percent a year. */
  readonly price: Decimal;
  /** A cash trade's or an OTC one's. */
  readonly amount?: Decimal;
  readonly settlementDate?: IsoDate;
  readonly method?: string;
  /** An option's. */
  readonly premium?: Decimal;
  /** Set in a block: its place among the rows that the reader sees. */
  readonly row?: number;
  /** Set for OTC JGBs. */
  readonly isOtc?: true;
  /** Set for a repo. */
  readonly leg?: (typeof REPO_LEGS)[number];
}

export interface Leg extends Trade {
  readonly side: Side;
  readonly account: ItemOf<typeof lists.accounts>;
  readonly event: EventItem;
}

type OtcTrade = Omit<ItemOf<typeof lists.jgbOtcTrades>, 'account' | 'side'> &
  Pick<Trade, 'buyer' | 'seller'> & { readonly cancelled?: true };

/** A basket has no face value until issues are allocated to it, so it is counted in the yen that it secures. */
function otcTradesIn(otc: OtcTrade): Trade[] {
  const { tradeId, tradeDate, buyer, seller, amount, settlementDate, endDate, endAmount } = otc;
  const start: Trade = {
    ...{ tradeId, tradeDate, buyer, seller, amount, settlementDate },
    market: 'OTC',
    isOtc: true,
    instrument: otc.instrument ?? otc.basket ?? '',
    quantity: otc.cancelled ? 0 : (otc.face ?? Number(amount)),
    price: otc.rate ?? otc.price ?? '0',
  };
  if (endDate === undefined) return [start];
  return [
    { ...start, leg: 'start' },
    { ...start, leg: 'end', buyer: seller, seller: buyer, amount: endAmount, settlementDate: endDate },
  ];
}

function tradesIn({ type, data }: EventItem): Trade[] {
  if (type === JgbOtcTradeNovated.type || type === JgbOtcTradeRestated.type)
    return otcTradesIn(data as OtcTrade);
  if (type !== TradesNovated.type) return [data as Trade];
  return tradesInBlock(data as Block).map((trade, row) => ({ ...trade.data, row }));
}

/** The sides that the reader holds of the trades that these events novated. */
function legsIn(books: Books, events: readonly EventItem[]): Leg[] {
  const accounts = new Map(books.all(lists.accounts).map((each) => [each.account, each]));
  return events.flatMap((event) => {
    const trades = tradesIn(event);
    return trades.flatMap((trade) =>
      SIDES.flatMap((side) => {
        const account = accounts.get((side === 'buy' ? trade.buyer : trade.seller) ?? '');
        return account ? { ...trade, side, account, event } : [];
      }),
    );
  });
}

export function legsOfTrade(books: Books, tradeId: string): Leg[] {
  const novations = [
    { type: TradeNovated.type, subject: `trade:${tradeId}` },
    { type: CashTradeNovated.type, subject: `trade:${tradeId}` },
    { type: TradesNovated.type, subject: `trade:${tradeId}` },
    { type: JgbOtcTradeNovated.type, subject: `jgb-otc-trade:${tradeId}` },
  ];
  return legsIn(
    books,
    novations.flatMap((filters) => books.all(lists.events, filters)),
  ).filter((leg) => leg.tradeId === tradeId);
}

/** Of the day's trades that end in a delivery of securities, on the terms that now stand. */
export function legsOfDay(books: Books): Leg[] {
  const events = [
    ...books.eventsOfDay(CashTradeNovated),
    ...books.eventsOfDay(TradesNovated),
    ...books.eventsOfDay(JgbOtcTradeNovated),
  ];
  const keyOf = ({ tradeId, market, tradeDate, side, leg }: Leg): string =>
    [tradeId, market, tradeDate, side, leg].join(' ');
  const restatements = [...books.eventsOfDay(CashTradeRestated), ...books.eventsOfDay(JgbOtcTradeRestated)];
  const restated = new Map(legsIn(books, restatements).map((leg) => [keyOf(leg), leg]));
  return legsIn(books, events)
    .filter(({ amount }) => amount !== undefined)
    .map((leg) => {
      const { quantity, price, amount } = restated.get(keyOf(leg)) ?? leg;
      return { ...leg, quantity, price, amount };
    })
    .filter(({ quantity }) => quantity > 0);
}

/** To receive, or if negative to pay. Nothing is paid for a future as it is traded. */
export function moneyOf({ side, amount, premium }: Leg): Decimal {
  return big(amount ?? premium ?? 0)
    .times(side === 'buy' ? -1 : 1)
    .toFixed();
}
