import { type Currency, exchangeRateName, tradesInBlock, TradesNovated, YEN } from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { big, type Decimal, entryOf, isEvent, type IsoDate, OWN_RULE, reject } from '@seisan/kernel';
import type Big from 'big.js';
import type { List } from '../../list';
import { streamOfType } from '../../subjects';
import type { Filters } from '../../tables/rows';
import type { Tables } from '../../tables/tables';
import type { View } from '../../view';
import { closedDays } from './ledger';
import { priceHistory } from './market-data';

/** The read models as they stood at one position, for a report that draws on several lists. */
export class Moment {
  constructor(
    protected readonly tables: Tables,
    readonly position: number,
  ) {}

  all<Item extends object>(list: List<Item>, filters: Filters = {}, owned?: ReadonlySet<string>): Item[] {
    const selection = { filters, owned, asOf: this.position, after: '' };
    return Array.from(list.select(this.tables, selection), ([, item]) => item);
  }

  get<Item extends object>(view: View<Item>, key: string): Item | undefined {
    return this.tables.rowsOf(view).get(key, this.position);
  }

  /** The events of some types after an earlier moment, or from the start, up to this one. */
  *eventsSince(earlier: Moment | undefined, types: readonly string[]): Generator<RecordedEvent> {
    const streams = [...types, TradesNovated.type].map(streamOfType);
    for (const event of this.tables.streams.events([streams], (earlier?.position ?? 0) + 1, this.position)) {
      // A block is read as the events that its trades would have had.
      const each = isEvent(event, TradesNovated) ? tradesInBlock(event.data) : [event];
      for (const { type, data } of each) if (types.includes(type)) yield { ...event, type, data };
    }
  }

  /** Oldest first. */
  closes(): Close[] {
    return this.all(closedDays).map(({ date, position }) => new Close(this.tables, position, date));
  }
}

/** The moment at which a business day ended. */
export class Close extends Moment {
  private readonly rates = new Map<Currency, Decimal | undefined>([[YEN, '1']]);

  constructor(
    tables: Tables,
    position: number,
    readonly date: IsoDate,
  ) {
    super(tables, position);
  }

  /** Such as `2025-Q2`, by the calendar year. */
  get quarter(): string {
    return `${this.date.slice(0, 4)}-Q${Math.ceil(Number(this.date.slice(5, 7)) / 3)}`;
  }

  /** The last recorded up to this day. */
  yenRate(currency: Currency): Decimal | undefined {
    const isKnown = ({ date }: { date: IsoDate }): boolean => date <= this.date;
    return entryOf(
      this.rates,
      currency,
      () => this.all(priceHistory, { underlying: exchangeRateName(currency) }).findLast(isKnown)?.price,
    );
  }

  inYen(amount: Decimal, currency: Currency): Big {
    const rate = this.yenRate(currency);
    if (rate !== undefined) return big(amount).times(rate);
    const detail = `No ${exchangeRateName(currency)} rate had been recorded, with \`record-history\`, by ${this.date}.`;
    throw reject('exchange-rate-missing', OWN_RULE, detail, { currency, date: this.date });
  }
}
