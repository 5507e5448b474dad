import { type DomainEvent, entryOf, type Posting } from '@seisan/kernel';
import { addHolding, type Balances, type Holdings } from '../../house/books/balances';
import { YEN } from '../../house/books/chart';
import type { Service } from '../../house/services';
import { accrual } from '../../house/settlement/accruals';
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

/** Gathers trades' own events into one. */
export class BlockBuilder {
  /** The postings so far, which the ledger's balances do not yet show. */
  readonly posted: Balances = new Map();
  /** By service: an accrual keeps its service through the netting. */
  private readonly accruals = new Map<string, Map<string, Holdings>>();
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
    for (const [book, owner, asset, amount, service] of postings) {
      const owners = entryOf(
        service === undefined ? this.posted : this.accruals,
        service ?? book,
        () => new Map<string, Holdings>(),
      );
      addHolding(owners, owner, asset, amount);
    }
  }

  /** None if no trade was added. */
  events(): DomainEvent[] {
    const postings: Posting[] = [];
    for (const [book, owners] of this.posted) {
      for (const [owner, holdings] of owners)
        for (const [asset, amount] of holdings) postings.push([book, owner, asset, amount]);
    }
    for (const [service, owners] of this.accruals) {
      for (const [account, holdings] of owners)
        postings.push(accrual(account, service as Service, holdings.get(YEN) ?? '0'));
    }
    return this.trades.length > 0
      ? [TradesNovated({ terms: this.terms, trades: this.trades }, postings)]
      : [];
  }

  private placeOf(terms: SharedTerms): number {
    const { market, tradeDate, yen, setsPrice, method = '', settlementDate = '' } = terms;
    const key = `${market} ${tradeDate} ${yen} ${method}${settlementDate}${setsPrice ? JSON.stringify(setsPrice) : ''}`;
    return entryOf(this.places, key, () => this.terms.push(terms) - 1);
  }
}
