import {
  type Decimal,
  type DomainEvent,
  type EventDefinition,
  isEvent,
  type IsoDate,
  known,
  type Memo,
  type Subject,
} from '@seisan/kernel';
import { meter } from '../../house/fees/meter';
import type { Activity, Meter } from '../../house/fees/state';
import { type CashTrade, CashTradeNovated } from '../../products/cash/trades/cash-trade';
import { type ListedParticulars, type ListedTrade, TradeNovated } from '../../products/listed/novate-trade';
import type { ClearingState } from '../../state';
import { defineEvent } from '../define';

/** What rows of a block have in common: all of a trade's event that is not in its row. */
export interface SharedTerms extends ListedParticulars {
  readonly market: string;
  readonly tradeDate: IsoDate;
  /** What the row's yen are: an option's premium, a future's contract value, or a security's amount. */
  readonly yen: 'premium' | 'contractValue' | 'amount';
  readonly night?: true;
  readonly method?: CashTrade['method'];
  readonly settlementDate?: IsoDate;
}

/** A participant is shown its own rows only, with an empty string for the other side. */
export type NovatedRow = readonly [
  tradeId: string,
  instrument: string,
  buyer: string,
  seller: string,
  quantity: number,
  price: Decimal,
  yen: Decimal,
  terms: number,
];

export interface Block {
  readonly terms: readonly SharedTerms[];
  /** Each is `[tradeId, instrument, buyer, seller, quantity, price, yen, terms]`, and the last a place in `terms`. */
  readonly trades: readonly NovatedRow[];
}

/** The events that the block's trades would have had one by one, without their postings. */
export function tradesInBlock({ terms, trades }: Block): DomainEvent<ListedTrade | CashTrade>[] {
  return trades.map(([tradeId, instrument, buyer, seller, quantity, price, value, place]) => {
    const {
      market,
      tradeDate,
      yen,
      night,
      setsPrice,
      method,
      settlementDate = '',
    } = known(terms[place], 'terms');
    // Named one by one, which is several times as quick as spreading the terms.
    if (method) {
      return CashTradeNovated({
        tradeId,
        market,
        tradeDate,
        instrument,
        buyer,
        seller,
        quantity,
        price,
        amount: value,
        method,
        settlementDate,
      });
    }
    return TradeNovated({
      tradeId,
      market,
      tradeDate,
      instrument,
      buyer,
      seller,
      quantity,
      price,
      premium: yen === 'premium' ? value : undefined,
      contractValue: yen === 'premium' ? undefined : value,
      night,
      setsPrice,
    });
  });
}

function definitionFor(event: DomainEvent): EventDefinition<ClearingState> {
  return (isEvent(event, TradeNovated) ? TradeNovated : CashTradeNovated) as EventDefinition<ClearingState>;
}

function subjects({ trades }: Block): Subject[] {
  const [instruments, accounts] = [new Set<string>(), new Set<string>()];
  for (const [, instrument, buyer, seller] of trades) {
    instruments.add(instrument);
    accounts.add(buyer).add(seller);
  }
  return [
    ...trades.map(([tradeId]): Subject => `trade:${tradeId}`),
    ...Array.from(instruments, (instrument): Subject => `instrument:${instrument}`),
    ...Array.from(accounts, (account): Subject => `account:${account}`),
  ];
}

function ownPart({ terms, trades }: Block, owns: (id: string) => boolean): Block {
  const own = trades.filter(([, , buyer, seller]) => owns(buyer) || owns(seller));
  const places = [...new Set(own.map((row) => row[7]))];
  const shown = (account: string): string => (owns(account) ? account : '');
  return {
    terms: places.map((place) => known(terms[place], 'terms')),
    trades: own.map(([tradeId, instrument, buyer, seller, quantity, price, yen, place]) => [
      tradeId,
      instrument,
      shown(buyer),
      shown(seller),
      quantity,
      price,
      yen,
      places.indexOf(place),
    ]),
  };
}

/** Its postings are those of its trades, netted by book, account and asset. */
export const TradesNovated = defineEvent<Block>({
  type: 'TradesNovated',
  summary: 'A block of listed and cash trades became contracts with the clearing house.',
  subjects,
  redact: ownPart,
  evolve(state, block) {
    for (const event of tradesInBlock(block)) definitionFor(event).evolve?.(state, event.data, []);
  },
  memos(block) {
    const memos: Memo[] = [];
    for (const event of tradesInBlock(block)) {
      for (const memo of definitionFor(event).memos?.(event.data) ?? []) memos.push(memo);
    }
    return memos;
  },
});

/** A trade counts the same for fees in a block as by itself. */
export function withBlocks(meters: readonly Meter<ClearingState>[]): Meter<ClearingState>[] {
  const read = (state: ClearingState, { type, data }: DomainEvent): Activity[] =>
    meters.flatMap((each) => (each.type === type ? each.read(state, data) : []));
  return [
    ...meters,
    meter(TradesNovated, (state, block) => tradesInBlock(block).flatMap((event) => read(state, event))),
  ];
}
