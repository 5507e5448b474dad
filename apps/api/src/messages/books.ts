import {
  type Caller,
  type EventDefinition,
  type IsoDate,
  known,
  OWN_RULE,
  reject,
  SYSTEM,
} from '@seisan/kernel';
import { type EventItem, type Filters, type List, lists, type Reader } from '@seisan/read-models';

const PAGE_ITEMS = 50_000;

/** Of one list, in one message. */
const MAX_MESSAGE_ITEMS = 500_000;

export type ItemOf<L> = L extends List<infer Item> ? Item : never;

/** The lists at one position, as one caller may see them: so a message can hold nothing that they would hide. */
export class Books {
  constructor(
    private readonly reader: Reader,
    private readonly caller: Caller,
    readonly position: number,
  ) {}

  all<Item extends object>({ name }: List<Item>, filters: Filters = {}): Item[] {
    let items: object[] = [];
    let cursor: string | undefined;
    do {
      const { caller, position: asOf } = this;
      const page = this.reader.list({ list: name, caller, filters, limit: PAGE_ITEMS, cursor, asOf });
      items = items.concat(page.items);
      cursor = page.next ?? undefined;
      if (items.length > MAX_MESSAGE_ITEMS) {
        const detail = `A message draws on at most ${MAX_MESSAGE_ITEMS} items of /v1/${name}.`;
        throw reject('too-large-for-message', OWN_RULE, detail, { list: name, limit: MAX_MESSAGE_ITEMS });
      }
    } while (cursor !== undefined);
    return items as Item[];
  }

  one<Item extends object>(list: List<Item>, filters: Filters = {}): Item | undefined {
    return this.all(list, filters)[0];
  }

  /** On the ledger's clock, so that a message asked for again is the same to the byte. */
  get time(): string {
    const everything = new Books(this.reader, SYSTEM, this.position);
    const last = known(everything.one(lists.events, { from: this.position }), 'the last event');
    return this.one(lists.ledger)?.simulatedTime ?? last.at;
  }

  get ledgerId(): string {
    return known(this.one(lists.ledger), 'the ledger').ledgerId;
  }

  /** The business day that the position is in, or ends, and its first position. */
  get day(): { readonly date: IsoDate; readonly from: number } {
    const closed = this.all(lists.closedDays);
    const ending = closed.find(({ position }) => position === this.position);
    const before = closed.findLast(({ position }) => position < this.position);
    const date = ending?.date ?? known(this.one(lists.ledger), 'the ledger').businessDate;
    return { date, from: (before?.position ?? 0) + 1 };
  }

  /** That day's events of one type, so far. */
  eventsOfDay<State, Data>({ type }: EventDefinition<State, Data>): (EventItem & { readonly data: Data })[] {
    return this.all(lists.events, { type, from: this.day.from }) as (EventItem & { data: Data })[];
  }

  atLastClose(): Books {
    const last = this.all(lists.closedDays).at(-1);
    if (last) return new Books(this.reader, this.caller, last.position);
    throw reject('nothing-to-report', OWN_RULE, 'This message reports a close, and no day has been closed.');
  }
}
