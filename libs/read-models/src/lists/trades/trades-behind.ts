import {
  type Block,
  BOOKS,
  NightTradesCarried,
  PositionMarked,
  PositionRestated,
  readObligationBook,
  type Side,
  SIDES,
  type TradeSide,
  TradesNovated,
  whenIssuedBook,
  YEN,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { entryOf, Field, is, isEvent, type IsoDate, known } from '@seisan/kernel';
import type { BalanceName } from '../../tables/balances';
import { Tables } from '../../tables/tables';
import { closedDays } from '../house/ledger';
import { type Arrival, arrivalsIn, eventsToSearch } from './arrivals';
import { prefixOf, tradeChanges, TradeLink } from './changes';

export class TradeBehind extends TradeLink {
  @Field(is.date) tradeDate!: IsoDate;
  @Field(is.oneOf(SIDES)) side!: Side;
}

/** The sides that one posting to an account sums up. It reads each account's day once. */
export class TradesBehind {
  private readonly days = new Map<string, (Arrival & { readonly position: number })[]>();

  constructor(
    private readonly tables: Tables,
    private readonly asOf: number,
  ) {}

  /** For a mark: the day's trades in the future, and older ones that changed that day. For a night: its trades. */
  of(balance: BalanceName, event: RecordedEvent): TradeBehind[] {
    const account = balance.owner;
    const { position, header } = event;
    if (isEvent(event, PositionRestated)) {
      const { tradeDate, changes } = event.data;
      return changes.map((change) => named({ ...change, tradeDate }));
    }
    if (!isEvent(event, PositionMarked) && !isEvent(event, NightTradesCarried)) {
      const terms = isEvent(event, TradesNovated) ? event.data.terms : [];
      return arrivalsIn(this.tables, event, (row) =>
        isPostedTo(balance, row[1], known(terms[row[7]], 'terms')),
      )
        .filter((side) => side.account === account)
        .map(named);
    }
    const { instrument } = event.data;
    const today = header.businessDate;
    const isBehind = (side: { instrument: string; position: number }): boolean =>
      side.instrument === instrument && side.position < position;
    const arrived = this.arrivalsOf(account, today).filter(isBehind);
    if (isEvent(event, NightTradesCarried)) {
      const { early } = event.data;
      return unique(arrived.filter(({ tradeDate }) => (early ? tradeDate > today : tradeDate === today)));
    }
    const changed = this.tables.rowsOf(tradeChanges).where({ date: today, account }).filter(isBehind);
    return unique([...arrived, ...changed].filter(({ tradeDate }) => tradeDate <= today));
  }

  /** Those of a day and of its evening, by the end of the day or, failing that, by now. */
  private arrivalsOf(account: string, day: IsoDate): (Arrival & { readonly position: number })[] {
    return entryOf(this.days, `${account} ${day}`, () => {
      const asOf = this.tables.rowsOf(closedDays).get(day)?.position ?? this.asOf;
      const events = eventsToSearch(this.tables, {
        streams: [`account:${account}`],
        from: day,
        start: 1,
        asOf,
      });
      return [...events].flatMap((event) =>
        arrivalsIn(this.tables, event)
          .filter((side) => side.account === account && side.tradeDate >= day)
          .map((side) => ({ ...side, position: event.position })),
      );
    });
  }
}

/** Whether a row of a block is part of what the block posts to one of its accounts' balances. */
function isPostedTo(
  { book, asset }: BalanceName,
  instrument: string,
  terms: Block['terms'][number],
): boolean {
  const { method, settlementDate, yen, night } = terms;
  if (!method) return book === BOOKS.accrued && yen === 'premium' && !night;
  if (asset !== YEN && asset !== instrument) return false;
  if (method === 'when-issued') return book === whenIssuedBook(instrument);
  const netted = readObligationBook(book);
  return netted?.netting === method && netted.settlementDate === settlementDate;
}

function named({ tradeId, market, tradeDate, side }: TradeSide): TradeBehind {
  return { tradeId, market, tradeDate, side };
}

function unique(sides: readonly TradeSide[]): TradeBehind[] {
  return [...new Map(sides.map((side) => [prefixOf({ ...side, account: '' }), named(side)])).values()];
}
