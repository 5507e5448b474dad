import { type DomainEvent, entryOf, known, NetPostings } from '@seisan/kernel';
import type { CashTrade } from '../../products/cash/trades/cash-trade';
import type { ListedTrade } from '../../products/listed/novate-trade';
import { type NovatedRow, type SharedTerms, TradesNovated } from './block';

type Novated = ListedTrade & Partial<CashTrade>;

function termsOfTrade({
  market,
  tradeDate,
  premium,
  amount,
  night,
  setsPrice,
  method,
  settlementDate,
}: Novated): SharedTerms {
  const yen = amount !== undefined ? 'amount' : premium !== undefined ? 'premium' : 'contractValue';
  return { market, tradeDate, yen, night, setsPrice, method, settlementDate };
}

function areAlike(a: SharedTerms, b: SharedTerms): boolean {
  return (
    a.yen === b.yen &&
    a.market === b.market &&
    a.tradeDate === b.tradeDate &&
    a.method === b.method &&
    a.settlementDate === b.settlementDate
  );
}

/** Gathers trades' own events into one. */
export class BlockBuilder {
  readonly posted = new NetPostings();
  /** Of the terms that set no price, which are few; the others may be as many as the rows, and go by their text. */
  private readonly usualPlaces: number[] = [];
  private readonly places = new Map<string, number>();
  private readonly terms: SharedTerms[] = [];
  private readonly trades: NovatedRow[] = [];

  add({ data, postings = [] }: DomainEvent): void {
    const trade = data as Novated;
    const { tradeId, instrument, buyer, seller, quantity, price } = trade;
    const yen = trade.amount ?? trade.premium ?? trade.contractValue ?? '0';
    this.trades.push([
      tradeId,
      instrument,
      buyer,
      seller,
      quantity,
      price,
      yen,
      this.placeOf(termsOfTrade(trade)),
    ]);
    for (const posting of postings) this.posted.add(posting);
  }

  /** None if no trade was added. */
  events(): DomainEvent[] {
    return this.trades.length > 0
      ? [TradesNovated({ terms: this.terms, trades: this.trades }, this.posted.postings())]
      : [];
  }

  private placeOf(terms: SharedTerms): number {
    const { setsPrice } = terms;
    if (setsPrice) {
      return entryOf(this.places, JSON.stringify(terms), () => this.terms.push(terms) - 1);
    }
    const found = this.usualPlaces.find((place) => areAlike(known(this.terms[place], 'terms'), terms));
    if (found !== undefined) return found;
    this.usualPlaces.push(this.terms.length);
    return this.terms.push(terms) - 1;
  }
}
